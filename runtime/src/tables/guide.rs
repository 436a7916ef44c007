//! What messages know of a grammar beyond the names of its tokens.
//!
//! It is a list of entries. Each is a byte for its kind, a byte for the length of its head, the head, and a set with a
//! bit for each token. A token in a head takes four bytes. Entries of unknown kinds are passed over.

use super::TokenKind;

/// A set of tokens.
#[derive(Clone, Copy)]
pub(crate) struct TokenBits(pub &'static [u8]);

impl TokenBits {
    pub fn len(self) -> usize {
        self.0.iter().map(|byte| byte.count_ones() as usize).sum()
    }

    pub fn contains(self, token: TokenKind) -> bool {
        self.0.get(token.index() / 8).is_some_and(|byte| byte >> (token.index() % 8) & 1 == 1)
    }
}

pub(crate) enum Entry {
    /// Words that stand for the set. If it is not firm, a short list of tokens is better.
    Phrase {
        text: &'static str,
        is_firm: bool,
    },
    /// The set continues one kind of expression.
    Operators,
    /// The set has the keywords between the two.
    Pair {
        opener: TokenKind,
        closer: TokenKind,
    },
    /// After a token of the set, this one neither opens nor closes.
    PlainAfter(TokenKind),
    /// The keywords that start no rule.
    Inner,
    Unknown,
}

/// The entries that are yet to be read.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Guide {
    bytes: &'static [u8],
    set_length: usize,
}

impl Guide {
    pub fn new(bytes: &'static [u8], tokens: usize) -> Self {
        Self { bytes, set_length: tokens.div_ceil(8) }
    }
}

impl Iterator for Guide {
    type Item = (Entry, TokenBits);

    fn next(&mut self) -> Option<Self::Item> {
        let (&[kind, length], rest) = self.bytes.split_first_chunk()?;
        let (head, rest) = rest.split_at_checked(length.into())?;
        let (set, rest) = rest.split_at_checked(self.set_length)?;
        self.bytes = rest;
        let token = |bytes: &[u8; 4]| TokenKind(u32::from_le_bytes(*bytes));
        let entry = match (kind, head.as_chunks().0) {
            (0 | 1, _) => Entry::Phrase { text: str::from_utf8(head).ok()?, is_firm: kind == 0 },
            (2, _) => Entry::Operators,
            (3, [opener, closer]) => Entry::Pair { opener: token(opener), closer: token(closer) },
            (4, [only]) => Entry::PlainAfter(token(only)),
            (5, _) => Entry::Inner,
            _ => Entry::Unknown,
        };
        Some((entry, TokenBits(set)))
    }
}
