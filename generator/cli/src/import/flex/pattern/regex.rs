//! Regular expressions over bytes.

use std::rc::Rc;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, Repetition};

use super::byte_set::ByteSet;

/// The constructors keep [`Regex::NOTHING`] and [`Regex::EMPTY`] out of the parts, as a pattern cannot spell them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Regex {
    Set(ByteSet),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat { part: Box<Regex>, min: u32, max: Option<u32> },
    Named(Rc<Named>),
}

/// A definition, by the name of its `%pattern`.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Named {
    pub name: String,
    pub regex: Regex,
}

/// Whether a fixed text matches in any letter case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Exact,
    Any,
}

impl Regex {
    pub const NOTHING: Self = Self::Choice(Vec::new());
    pub const EMPTY: Self = Self::Sequence(Vec::new());

    pub fn set(set: ByteSet) -> Self {
        if set.count() == 0 { Self::NOTHING } else { Self::Set(set) }
    }

    pub fn text(text: &[u8], case: Case) -> Self {
        let sets = text.iter().map(|&byte| ByteSet::of(byte));
        Self::sequence(sets.map(|set| Self::Set(if case == Case::Any { set.folded() } else { set })))
    }

    pub fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Self::Sequence(inner) => flat.extend(inner),
                _ if part == Self::NOTHING => return part,
                _ => flat.push(part),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Self::Sequence(flat) }
    }

    pub fn choice(branches: impl IntoIterator<Item = Self>) -> Self {
        let (mut flat, mut is_optional) = (Vec::new(), false);
        for branch in branches {
            match branch {
                Self::Choice(inner) => flat.extend(inner),
                _ if branch == Self::EMPTY => is_optional = true,
                _ => flat.push(branch),
            }
        }
        let choice = if flat.len() == 1 { flat.remove(0) } else { Self::Choice(flat) };
        if is_optional { choice.repeat(0, Some(1)) } else { choice }
    }

    pub fn repeat(self, min: u32, max: Option<u32>) -> Self {
        match (min, max) {
            (_, Some(0)) => Self::EMPTY,
            (0, _) if self == Self::NOTHING => Self::EMPTY,
            _ if (min, max) == (1, Some(1)) || self.is_trivial() => self,
            _ => Self::Repeat { part: Box::new(self), min, max },
        }
    }

    pub fn is_trivial(&self) -> bool {
        *self == Self::NOTHING || *self == Self::EMPTY
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Set(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat { part, .. } => std::slice::from_ref(part),
            Self::Named(named) => std::slice::from_ref(&named.regex),
        }
    }

    /// Its nodes, with the definitions put in.
    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Self::size).sum::<usize>()
    }

    pub fn depth(&self) -> usize {
        1 + self.parts().iter().map(Self::depth).max().unwrap_or(0)
    }

    pub fn is_nullable(&self) -> bool {
        match self {
            Self::Set(_) => false,
            Self::Repeat { min: 0, .. } => true,
            Self::Choice(branches) => branches.iter().any(Self::is_nullable),
            _ => self.parts().iter().all(Self::is_nullable),
        }
    }

    /// The same texts, less the empty one: `a*b?` gives `a+b?|b`.
    pub fn non_empty(&self) -> Self {
        match self {
            _ if !self.is_nullable() => self.clone(),
            Self::Repeat { part, max, .. } => part.non_empty().repeat(1, *max),
            // By halves, or the result would grow with the square of the length.
            Self::Sequence(parts) if parts.len() > 1 => {
                let (front, back) = parts.split_at(parts.len() / 2);
                let (front, back) = (Self::sequence(front.to_vec()), Self::sequence(back.to_vec()));
                let back_alone = back.non_empty();
                Self::choice([Self::sequence([front.non_empty(), back]), back_alone])
            }
            _ => Self::choice(self.parts().iter().map(Self::non_empty)),
        }
    }

    /// Its text, if it has just one, apart from what `case` allows.
    pub fn fixed_text(&self, case: Case) -> Option<Vec<u8>> {
        match self {
            Self::Set(set) if case == Case::Exact => Some(vec![set.as_byte()?]),
            Self::Set(set) => {
                let has_no_case = |byte: &u8| byte.is_ascii() && !byte.is_ascii_alphabetic();
                Some(vec![set.as_letter().or(set.as_byte().filter(has_no_case))?])
            }
            Self::Choice(_) | Self::Repeat { .. } => None,
            _ => Some(self.parts().iter().map(|part| part.fixed_text(case)).collect::<Option<Vec<_>>>()?.concat()),
        }
    }

    /// As the lexer's automata take it: each byte is the character with its number.
    pub fn expression(&self) -> Hir {
        let parts = || self.parts().iter().map(Self::expression).collect();
        match self {
            Self::Set(set) => {
                let ranges = set.ranges().into_iter();
                let ranges = ranges.map(|(first, last)| ClassUnicodeRange::new(first.into(), last.into()));
                Hir::class(Class::Unicode(ClassUnicode::new(ranges)))
            }
            Self::Choice(_) => Hir::alternation(parts()),
            Self::Sequence(_) | Self::Named(_) => Hir::concat(parts()),
            Self::Repeat { part, min, max } => {
                Hir::repetition(Repetition { min: *min, max: *max, greedy: true, sub: Box::new(part.expression()) })
            }
        }
    }
}

/// `^head/ahead`.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub starts_line: bool,
    pub head: Regex,
    /// The trailing context. It is [`Regex::EMPTY`] if there is none.
    pub ahead: Regex,
}

impl Pattern {
    pub fn plain(head: Regex) -> Self {
        Self { starts_line: false, head, ahead: Regex::EMPTY }
    }

    /// All the text that counts when matches compete.
    pub fn whole(&self) -> Regex {
        Regex::sequence([self.head.clone(), self.ahead.clone()])
    }
}
