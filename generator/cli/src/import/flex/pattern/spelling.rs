//! Writes patterns in a grammar's syntax, for `%input bytes`.

use super::byte_set::ByteSet;
use super::regex::{Pattern, Regex};

/// How tightly a place binds what stands in it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Alone,
    InSequence,
    Repeated,
}

/// With its slashes.
pub fn spell(pattern: &Pattern) -> String {
    let (whole, has_ahead) = (pattern.whole(), pattern.ahead != Regex::EMPTY);
    // `(?i)` reaches into named patterns, so those must not mind it either.
    let ignores_case = letters(&whole) > 1 && is_blind_to_case(&whole);
    let mut speller = Speller { text: String::from(if ignores_case { "/(?i)" } else { "/" }), ignores_case };
    speller.text.extend(pattern.starts_line.then_some('^'));
    speller.regex(&pattern.head, if pattern.starts_line || has_ahead { Place::InSequence } else { Place::Alone });
    if has_ahead {
        speller.text += "(?=";
        speller.regex(&pattern.ahead, Place::Alone);
        speller.text += ")";
    }
    speller.text + "/"
}

/// How many classes such as `[Aa]` it has, outside named patterns.
fn letters(regex: &Regex) -> usize {
    match regex {
        Regex::Set(set) => usize::from(set.as_letter().is_some()),
        Regex::Named(_) => 0,
        _ => regex.parts().iter().map(letters).sum(),
    }
}

fn is_blind_to_case(regex: &Regex) -> bool {
    match regex {
        Regex::Set(set) => *set == set.folded(),
        _ => regex.parts().iter().all(is_blind_to_case),
    }
}

struct Speller {
    text: String,
    ignores_case: bool,
}

impl Speller {
    fn regex(&mut self, regex: &Regex, place: Place) {
        let needs_group = match regex {
            Regex::Set(_) | Regex::Named(_) => false,
            Regex::Choice(_) => place > Place::Alone,
            Regex::Sequence(_) | Regex::Repeat { .. } => place == Place::Repeated,
        };
        self.text.extend(needs_group.then_some('('));
        match regex {
            Regex::Set(set) => self.set(*set),
            Regex::Named(named) => self.text += &format!("{{{}}}", named.name),
            Regex::Sequence(parts) => parts.iter().for_each(|part| self.regex(part, Place::InSequence)),
            Regex::Choice(branches) => {
                for (index, branch) in branches.iter().enumerate() {
                    self.text.extend((index > 0).then_some('|'));
                    self.regex(branch, Place::Alone);
                }
            }
            Regex::Repeat { part, min, max } => {
                self.regex(part, Place::Repeated);
                self.text += &match (*min, *max) {
                    (0, None) => "*".to_owned(),
                    (1, None) => "+".to_owned(),
                    (0, Some(1)) => "?".to_owned(),
                    (min, None) => format!("{{{min},}}"),
                    (min, Some(max)) if min == max => format!("{{{min}}}"),
                    (min, Some(max)) => format!("{{{min},{max}}}"),
                };
            }
        }
        self.text.extend(needs_group.then_some(')'));
    }

    fn set(&mut self, set: ByteSet) {
        if let Some(byte) = set.as_byte().or(set.as_letter().filter(|_| self.ignores_case)) {
            return self.byte(byte, br"\.+*?()|[]{}^$/");
        }
        let others = set.complement();
        if others.count() == 0 || others.as_byte() == Some(b'\n') {
            return self.text += if others.count() == 0 { "(?s:.)" } else { "." };
        }
        let is_negated = set.contains(0) && others.ranges().len() < set.ranges().len();
        self.text += if is_negated { "[^" } else { "[" };
        for (first, last) in if is_negated { others } else { set }.ranges() {
            // `\t-\r` would hide what it holds.
            let is_range = last - first > 2 && (first, last) != (b'\t', b'\r');
            for byte in (first..=last).filter(|&byte| !is_range || byte == first || byte == last) {
                self.text.extend((is_range && byte == last).then_some('-'));
                self.byte(byte, br"\[]^-");
            }
        }
        self.text += "]";
    }

    fn byte(&mut self, byte: u8, special: &[u8]) {
        match byte {
            b'\t'..=b'\r' => self.text.extend(['\\', b"tnvfr"[usize::from(byte - b'\t')].into()]),
            _ if special.contains(&byte) => self.text.extend(['\\', byte.into()]),
            b' '..=b'~' => self.text.push(byte.into()),
            _ => self.text += &format!(r"\x{byte:02x}"),
        }
    }
}
