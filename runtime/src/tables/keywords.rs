//! The keywords that a lexer's automaton leaves out, since a pattern for names matches them too.
//!
//! They are in alphabetical order, so those that start alike are neighbours. Among `else`, `end`, `ends` and `if`,
//! the text `en` leaves the second and third. Such a range does the work of a state of the automaton, which would
//! need a state and a row for each letter of each keyword.

use super::{Column, TokenKind};

/// The keywords of all modes, in order of mode and then of text.
#[derive(Debug)]
pub struct Keywords {
    /// If so, `letters` are in lower case.
    ignores_case: bool,
    /// The texts, one after another. They are ASCII.
    letters: Column,
    /// By keyword, and one more: where its text begins.
    starts: Column,
    tokens: Column,
    /// By mode, and one more: its first keyword.
    mode_starts: Column,
}

/// A text that some keywords start with.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Prefix {
    /// Those keywords are `first..end`.
    first: usize,
    end: usize,
    length: usize,
}

impl Keywords {
    pub(crate) const NONE: Self = Self::new(false, [Column::U8(&[]); 4]);

    /// The columns are the fields, in their order.
    pub const fn new(ignores_case: bool, [letters, starts, tokens, mode_starts]: [Column; 4]) -> Self {
        Self { ignores_case, letters, starts, tokens, mode_starts }
    }

    /// `None` if no keyword of the mode starts with `text`.
    pub(crate) fn prefix(&self, mode: u32, text: &[u8]) -> Option<Prefix> {
        let mode = Some(mode as usize).filter(|&mode| mode < self.mode_starts.len())?;
        let all = Prefix { first: self.mode_starts.get(mode), end: self.mode_starts.get(mode + 1), length: 0 };
        text.iter().try_fold(all, |prefix, &byte| self.extend(prefix, byte)).filter(|prefix| prefix.first < prefix.end)
    }

    /// With one byte more, if a keyword goes on so.
    pub(crate) fn extend(&self, prefix: Prefix, byte: u8) -> Option<Prefix> {
        let letter = usize::from(if self.ignores_case { byte.to_ascii_lowercase() } else { byte });
        let first_from = |letter: usize| {
            let (mut low, mut high) = (prefix.first, prefix.end);
            while low < high {
                let middle = low.midpoint(high);
                if self.letter(middle, prefix.length) < Some(letter) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            low
        };
        let (first, end) = (first_from(letter), first_from(letter + 1));
        (first < end).then_some(Prefix { first, end, length: prefix.length + 1 })
    }

    /// The keyword that the prefix is the whole of.
    pub(crate) fn token(&self, prefix: Prefix) -> Option<TokenKind> {
        self.letter(prefix.first, prefix.length).is_none().then(|| TokenKind(self.tokens.get(prefix.first) as u32))
    }

    /// `None` past the keyword's end.
    fn letter(&self, keyword: usize, at: usize) -> Option<usize> {
        let place = self.starts.get(keyword) + at;
        (place < self.starts.get(keyword + 1)).then(|| self.letters.get(place))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_whole_keyword_of_the_mode_has_a_token() {
        let columns =
            [&b"elseendendsifend"[..], &[0, 4, 7, 11, 13, 16], &[3, 4, 5, 6, 7], &[0, 4, 4, 5]].map(Column::U8);
        let find = |ignores_case, mode, text: &str| {
            let keywords = Keywords::new(ignores_case, columns);
            keywords.prefix(mode, text.as_bytes()).map(|prefix| keywords.token(prefix).map(|kind| kind.0))
        };
        let found = ["", "e", "else", "end", "ends", "if", "endss", "f", "END", "é"].map(|text| find(false, 0, text));
        assert_eq!(found[..6], [None, None, Some(3), Some(4), Some(5), Some(6)].map(Some));
        assert_eq!(found[6..], [None; 4]);
        assert_eq!([find(true, 0, "eND"), find(true, 2, "END")], [Some(Some(4)), Some(Some(7))]);
        assert_eq!([find(false, 1, ""), find(false, 1, "end"), find(false, 2, "if")], [None; 3]);
    }
}
