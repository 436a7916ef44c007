//! Reads the parts of a pattern that stand for bytes: characters, escapes, strings and classes.

use std::collections::VecDeque;

use super::cursor::{Cursor, Parsed};
use crate::import::flex::pattern::{ByteSet, Case};

#[derive(Clone, Copy)]
pub struct Spelling {
    pub case: Case,
    /// Whether a character beyond ASCII is one byte, and not its bytes in UTF-8.
    pub is_bytewise: bool,
}

impl Spelling {
    /// A character or an escape.
    pub fn bytes(self, cursor: &mut Cursor) -> Parsed<Vec<u8>> {
        let start = cursor.at;
        if cursor.eat("\\")
            && let Some(byte) = escape(cursor)
        {
            return Ok(vec![byte]);
        }
        match cursor.peek().filter(|&next| next != '\n').and_then(|_| cursor.bump()) {
            Some(character) if self.is_bytewise => Ok(vec![character as u8]),
            Some(character) => Ok(character.to_string().into_bytes()),
            None => cursor.fail(start, "expected a character after this backslash"),
        }
    }

    pub fn string(self, cursor: &mut Cursor) -> Parsed<Vec<u8>> {
        let (start, mut text) = (cursor.at, Vec::new());
        cursor.eat("\"");
        while !cursor.eat("\"") {
            if cursor.at_line_end() {
                return cursor.fail(start, "this string has no closing `\"` on its line");
            }
            text.extend(self.bytes(cursor)?);
        }
        Ok(text)
    }

    pub fn class(self, cursor: &mut Cursor) -> Parsed<ByteSet> {
        let start = cursor.at;
        cursor.eat("[");
        let is_negated = cursor.eat("^");
        let (first_member, mut set) = (cursor.at, ByteSet::default());
        while cursor.at == first_member || !cursor.eat("]") {
            if cursor.at_line_end() {
                return cursor.fail(start, "this class has no closing `]` on its line");
            }
            set = set.union(match self.named_class(cursor)? {
                Some(named) => named,
                None => self.member(cursor)?,
            });
        }
        Ok(if is_negated { set.complement() } else { set })
    }

    fn fold(self, set: ByteSet) -> ByteSet {
        if self.case == Case::Any { set.folded() } else { set }
    }

    /// A character or a range. Of a character with several bytes, only the one beside the `-` belongs to the range.
    fn member(self, cursor: &mut Cursor) -> Parsed<ByteSet> {
        let start = cursor.at;
        let (mut singles, mut range) = (self.bytes(cursor)?, ByteSet::default());
        let mut ahead = *cursor;
        if ahead.eat("-") && !ahead.sees("]") && !ahead.at_line_end() {
            *cursor = ahead;
            let mut after = VecDeque::from(self.bytes(cursor)?);
            let (first, last) = singles.pop().zip(after.pop_front()).expect("a character has bytes");
            if first > last {
                return cursor.fail(start, "this range ends before it starts");
            }
            singles.extend(after);
            range = (first..=last).collect();
            // flex folds a range only if its ends are letters of one case.
            if [u8::is_ascii_lowercase, u8::is_ascii_uppercase]
                .iter()
                .any(|has_case| has_case(&first) && has_case(&last))
            {
                range = self.fold(range);
            }
        }
        Ok(self.fold(singles.into_iter().collect()).union(range))
    }

    /// `[:alpha:]` or `[:^alpha:]`, if one is next.
    fn named_class(self, cursor: &mut Cursor) -> Parsed<Option<ByteSet>> {
        let (start, mut ahead) = (cursor.at, *cursor);
        if !ahead.eat("[:") {
            return Ok(None);
        }
        let is_negated = ahead.eat("^");
        let name = ahead.take_while(|next| next.is_ascii_alphabetic()).to_ascii_lowercase();
        if name.is_empty() || !ahead.eat(":]") {
            return Ok(None);
        }
        *cursor = ahead;
        let set = ByteSet::matching(match name.as_str() {
            "alnum" => u8::is_ascii_alphanumeric,
            "alpha" => u8::is_ascii_alphabetic,
            "blank" => |byte: &u8| matches!(byte, b' ' | b'\t'),
            "cntrl" => u8::is_ascii_control,
            "digit" => u8::is_ascii_digit,
            "graph" => u8::is_ascii_graphic,
            "lower" => u8::is_ascii_lowercase,
            "print" => |byte: &u8| matches!(byte, b' '..=b'~'),
            "punct" => u8::is_ascii_punctuation,
            "space" => |byte: &u8| matches!(byte, b' ' | b'\t'..=b'\r'),
            "upper" => u8::is_ascii_uppercase,
            "xdigit" => u8::is_ascii_hexdigit,
            _ => return cursor.fail(start, format!("there is no class `[:{name}:]`")),
        });
        Ok(Some(match is_negated {
            false => self.fold(set),
            // Where case is ignored, flex drops `[:^lower:]` and `[:^upper:]`.
            true if self.fold(set) != set => ByteSet::default(),
            true => set.complement(),
        }))
    }
}

/// After a backslash. `None` if the next character stands for itself.
fn escape(cursor: &mut Cursor) -> Option<u8> {
    let rest = cursor.rest();
    let (prefix, radix, most_digits) = if rest.starts_with('x') { (1, 16, 2) } else { (0, 8, 3) };
    let digits = rest[prefix..].chars().take(most_digits).take_while(|digit| digit.is_digit(radix)).count();
    if let Ok(value) = u32::from_str_radix(&rest[prefix..prefix + digits], radix) {
        cursor.at += prefix + digits;
        // As in flex, `\777` wraps around.
        return Some(value as u8);
    }
    let position = "abtnvfr".find(cursor.peek()?)?;
    cursor.bump();
    Some(b"\x07\x08\t\n\x0b\x0c\r"[position])
}
