//! Spells repairs as edits to the text.
//!
//! A repair is made of tokens, and written out they may be read otherwise: `do` before `x` runs into it, `-` after `-`
//! can start a comment, and in some modes a space is a token. So the whole text is edited and parsed again by the
//! tables. Where that fails, the last edit before the fault is spelt another way, or else given up with all later ones.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::recheck;
use super::repair::Edit;
use crate::error::{TextEdit, literal_text};
use crate::input::LexedText;
use crate::tables::{Spec, TokenKind};

/// So that time stays linear, the text is parsed again this often, or until this many bytes were read.
const FREE_ROUNDS: usize = 8;
const FREE_BYTES: usize = 1 << 20;

/// Edits that touch.
struct Patch {
    /// The number of the error that it mends.
    error: usize,
    /// The tokens that it removes; if none, the space between the two that it goes between.
    span: Range<usize>,
    removes: bool,
    inserted: Vec<TokenKind>,
    /// Whether an insertion goes with the token after it. A missing `;` or `)` does not.
    leans_right: bool,
    spacing: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Spacing {
    /// Spaces where a person would put them.
    Natural,
    Spaced,
    /// An insertion stands at the other end of its gap.
    OtherEnd,
    Tight,
}

const SPACINGS: [Spacing; 4] = [Spacing::Natural, Spacing::Spaced, Spacing::OtherEnd, Spacing::Tight];

/// The first error that has no fix. What comes after it cannot be checked.
#[derive(Clone, Copy)]
struct End {
    error: usize,
    /// The edited text has to parse up to here.
    offset: usize,
}

/// The repairs of one parse.
pub(super) struct Patches<'input> {
    spec: &'static Spec,
    start: usize,
    text: Option<LexedText<'input>>,
    all: Vec<Patch>,
    end: Option<End>,
    /// By token, as they are needed.
    spellings: Vec<Option<Option<String>>>,
}

impl<'input> Patches<'input> {
    pub fn new(spec: &'static Spec, start: usize, text: Option<LexedText<'input>>) -> Self {
        Self { spec, start, text, all: Vec::new(), end: None, spellings: Vec::new() }
    }

    /// Notes an edit at the token with that span. The last token that was kept ends at `after`.
    pub fn add(&mut self, error: usize, edit: Edit, after: usize, token: Range<usize>, is_earlier: bool) {
        let removes = !matches!(edit, Edit::Insert(_));
        // The spans of a user's tokens may be in any order.
        let floor = self.all.last().map_or(0, |last| if last.removes { last.span.end } else { last.span.start });
        let start = if removes { token.start } else { after }.max(floor);
        let span = start..if removes { token.end } else { token.start }.max(start);
        match self.all.last_mut().filter(|last| last.error == error) {
            Some(last) if last.removes && (last.span.end == start) => {
                last.span.end = if removes { span.end } else { start };
                last.inserted.extend(edit.inserted());
            }
            Some(last) if !removes && last.span == span => last.inserted.extend(edit.inserted()),
            _ => {
                let (inserted, leans_right) = (Vec::from_iter(edit.inserted()), is_earlier || after == 0);
                self.all.push(Patch { error, span, removes, inserted, leans_right, spacing: 0 });
            }
        }
    }

    /// Notes that an error is not repaired, or not wholly, after a token that ends at `offset`.
    pub fn end_at(&mut self, error: usize, offset: usize) {
        if self.end.is_none_or(|end| error < end.error) {
            let offset = self.all.get(self.count_before(error)).map_or(offset, |first| first.span.start.min(offset));
            self.end = Some(End { error, offset });
        }
    }

    fn count_before(&self, error: usize) -> usize {
        self.all.partition_point(|patch| patch.error < error)
    }

    /// Whether any repair is inside that span, and not just beside it.
    pub fn lie_in(&self, Range { start, end }: Range<usize>) -> bool {
        self.all.iter().any(|Patch { span, removes, .. }| match removes {
            true => span.start < end && start < span.end,
            false => start < span.end && span.start < end,
        })
    }

    /// The edits, each with the number of its error.
    pub fn spell(&mut self) -> Vec<(usize, TextEdit)> {
        let source = self.text.map(LexedText::bytes);
        let mut rounds = FREE_ROUNDS + FREE_BYTES / (1 + source.map_or(0, <[u8]>::len));
        loop {
            let count = self.count_before(self.end.map_or(usize::MAX, |end| end.error));
            let (mut edits, mut edited, mut starts, mut copied) = (Vec::new(), Vec::new(), Vec::new(), 0);
            for index in 0..count {
                let Some(mut edit) = self.edit(index, source.unwrap_or_default()) else { break };
                edit.span = edit.span.start.max(copied)..edit.span.end.max(copied);
                edited.extend(source.map_or(&[][..], |source| &source[copied..edit.span.start]));
                starts.push(edited.len());
                edited.extend(edit.text.bytes());
                copied = edit.span.end;
                edits.push((self.all[index].error, edit));
            }
            if let Some(unspelt) = self.all[..count].get(edits.len()) {
                self.end_at(unspelt.error, unspelt.span.start);
                continue;
            }
            let (Some(text), Some(source), false) = (self.text, source, edits.is_empty()) else { return edits };
            let end = self.end.map(|end| edited.len() + end.offset.saturating_sub(copied));
            edited.extend(&source[copied..]);
            let fault = recheck::first_error(self.spec, self.start, text, &edited);
            let Some(fault) = fault.filter(|fault| end.is_none_or(|end| fault.start < end)) else { return edits };
            let blamed = starts.partition_point(|&start| start < fault.end.max(fault.start + 1)).saturating_sub(1);
            let spacing = self.all[blamed].spacing + 1;
            if spacing == SPACINGS.len() || rounds == 0 {
                edits.truncate(self.count_before(self.all[blamed].error));
                return edits;
            }
            (self.all[blamed].spacing, rounds) = (spacing, rounds - 1);
        }
    }

    /// A token's text, if it has one that the lexer knows or that its name shows.
    fn spelling(&mut self, kind: TokenKind) -> Option<&str> {
        if self.spellings.is_empty() {
            self.spellings = vec![None; self.spec.tokens.len()];
        }
        let literal = literal_text(self.spec.tokens[kind.index()]);
        let matched = || String::from_utf8(recheck::shortest_match(self.text?.dfa(), kind)?).ok();
        // A name shows escapes for what cannot be seen.
        let spell = || match literal {
            Some(literal) if !literal.contains('\\') => Some(literal.into()),
            _ => matched().or(literal.filter(|&text| text == "\\").map(String::from)),
        };
        self.spellings[kind.index()].get_or_insert_with(spell).as_deref()
    }

    /// `source` is empty if the text is not known.
    fn edit(&mut self, index: usize, source: &[u8]) -> Option<TextEdit> {
        let Patch { ref span, removes, leans_right, spacing, .. } = self.all[index];
        let (gap, spacing) = (span.clone(), if self.text.is_some() { SPACINGS[spacing] } else { Spacing::Spaced });
        let mut span = match leans_right != (spacing == Spacing::OtherEnd) {
            _ if removes => gap.clone(),
            true => gap.end..gap.end,
            false => gap.start..gap.start,
        };
        let (mut text, mut has_placeholder) = (String::new(), false);
        let before = span.start.checked_sub(1).and_then(|at| source.get(at).copied());
        let separate = |text: &mut String, right: Option<u8>| {
            let is_spaced = match (spacing, text.bytes().last().or(before), right) {
                (Spacing::Spaced, left, right) => ![left, right].iter().flatten().any(u8::is_ascii_whitespace),
                (Spacing::Natural | Spacing::OtherEnd, Some(left), Some(right)) => wants_space(left, right),
                _ => false,
            };
            text.extend(is_spaced.then_some(' '));
        };
        for kind in self.all[index].inserted.clone() {
            let is_named = literal_text(self.spec.tokens[kind.index()]).is_none();
            let word = self.spelling(kind)?;
            has_placeholder |= is_named && !word.trim().is_empty();
            separate(&mut text, word.bytes().next());
            text.push_str(word);
        }
        let is_blank = |byte: &u8| matches!(byte, b' ' | b'\t');
        let blanks = source.get(span.end..).map_or(0, |rest| rest.iter().take_while(|&byte| is_blank(byte)).count());
        let is_natural = spacing == Spacing::Natural
            && self.all.get(index + 1).is_none_or(|next| next.span.start >= span.end + blanks);
        if is_natural && text.ends_with('\n') && span.end + blanks < source.len() {
            // The rest of the line stays in its block.
            let line = source[..span.start].rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
            text.extend(line.iter().take_while(|&byte| is_blank(byte)).map(|&byte| char::from(byte)));
            span.end += blanks;
        } else if is_natural && text.is_empty() && before.is_none_or(|byte| byte.is_ascii_whitespace()) {
            span.end += blanks;
        } else {
            separate(&mut text, source.get(span.end).copied());
        }
        Some(TextEdit { span, text, has_placeholder })
    }
}

fn wants_space(left: u8, right: u8) -> bool {
    !(left.is_ascii_whitespace()
        || right.is_ascii_whitespace()
        || b"([.".contains(&left)
        || b"()[],;:.".contains(&right))
}
