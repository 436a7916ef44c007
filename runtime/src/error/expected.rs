//! The tokens that could have come next.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use crate::tables::{Spec, TokenKind};

/// A set of tokens. Bits rather than names, as a recovering parse may keep a great many.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Expected {
    names: &'static [&'static str],
    bits: Box<[u8]>,
}

/// The text of a literal token, given its display name.
pub(crate) fn literal_text(name: &str) -> Option<&str> {
    name.strip_prefix('`')?.strip_suffix('`')
}

impl Expected {
    /// More names than this make a message harder to read, not easier.
    const MOST_SHOWN: usize = 12;

    pub fn collect(spec: &'static Spec, fits: impl FnMut(TokenKind) -> bool) -> Self {
        Self::among(spec.tokens, fits)
    }

    pub fn among(names: &'static [&'static str], mut fits: impl FnMut(TokenKind) -> bool) -> Self {
        let mut bits = vec![0; names.len().div_ceil(8)];
        for token in TokenKind::real(names.len()).filter(|&token| fits(token)) {
            bits[token.index() / 8] |= 1 << (token.index() % 8);
        }
        Self { names, bits: bits.into() }
    }

    pub fn name(&self, token: TokenKind) -> &'static str {
        self.names[token.index()]
    }

    pub fn is_empty(&self) -> bool {
        self.bits.iter().all(|&byte| byte == 0)
    }

    pub fn tokens(&self) -> impl Iterator<Item = TokenKind> {
        (0..self.names.len() as u32)
            .map(TokenKind)
            .filter(|token| self.bits[token.index() / 8] >> (token.index() % 8) & 1 == 1)
    }

    /// Literals, then other tokens, then the end; each group sorted.
    pub fn names(&self) -> Vec<&'static str> {
        let mut keys: Vec<_> = self
            .tokens()
            .map(|token| (token == TokenKind::END, literal_text(self.name(token)).is_none(), self.name(token)))
            .collect();
        keys.sort_unstable();
        keys.dedup();
        keys.into_iter().map(|(_, _, name)| name).collect()
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.names().as_slice() {
            [] => Ok(()),
            [only] => f.write_str(only),
            names if names.len() > Self::MOST_SHOWN + 1 => {
                let (shown, rest) = names.split_at(Self::MOST_SHOWN);
                write!(f, "{} or one of {} more", shown.join(", "), rest.len())
            }
            [most @ .., last] => write!(f, "{} or {last}", most.join(", ")),
        }
    }
}
