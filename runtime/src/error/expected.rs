//! The tokens that could have come next.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use super::summary::{literal_text, summarise};
use crate::order::sort_few;
use crate::tables::{Guide, Spec, TokenKind};

/// A set of tokens. Bits rather than names, as a recovering parse may keep a great many.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Expected {
    names: &'static [&'static str],
    guide: Guide,
    bits: Box<[u8]>,
}

impl Expected {
    pub fn collect(spec: &'static Spec, fits: impl FnMut(TokenKind) -> bool) -> Self {
        Self::among(spec.tokens, spec.guide(), fits)
    }

    pub fn among(names: &'static [&'static str], guide: Guide, mut fits: impl FnMut(TokenKind) -> bool) -> Self {
        let mut bits = vec![0; names.len().div_ceil(8)];
        for token in TokenKind::real(names.len()).filter(|&token| fits(token)) {
            bits[token.index() / 8] |= 1 << (token.index() % 8);
        }
        Self { names, guide, bits: bits.into() }
    }

    pub fn name(&self, token: TokenKind) -> &'static str {
        self.names[token.index()]
    }

    /// The names of all tokens, and what else is known of them.
    pub fn vocabulary(&self) -> (&'static [&'static str], Guide) {
        (self.names, self.guide)
    }

    pub fn contains(&self, token: TokenKind) -> bool {
        self.bits[token.index() / 8] >> (token.index() % 8) & 1 == 1
    }

    pub fn is_empty(&self) -> bool {
        self.bits.iter().all(|&byte| byte == 0)
    }

    pub fn tokens(&self) -> impl Iterator<Item = TokenKind> {
        (0..self.names.len() as u32).map(TokenKind).filter(|&token| self.contains(token))
    }

    /// Literals, then other tokens, then the end; each group sorted.
    pub fn names(&self) -> Vec<&'static str> {
        let mut keys: Vec<_> = self
            .tokens()
            .map(|token| (token == TokenKind::END, literal_text(self.name(token)).is_none(), self.name(token)))
            .collect();
        sort_few(&mut keys);
        keys.dedup();
        keys.into_iter().map(|(_, _, name)| name).collect()
    }
}

/// In a few words.
impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match summarise(self.names, self.guide, &self.tokens().collect::<Vec<_>>()).as_slice() {
            [] => Ok(()),
            [only] => f.write_str(only),
            [most @ .., last] => write!(f, "{} or {last}", most.join(", ")),
        }
    }
}
