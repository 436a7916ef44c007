//! The numbers of tokens.

/// A token's number in its grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TokenKind(pub u32);

impl TokenKind {
    /// The end of the input.
    pub const END: Self = Self(0);
    /// The `error` token of recovery rules.
    pub const ERROR: Self = Self(1);
    /// Text that is no token, or a token that the grammar does not know. No rule takes it.
    pub const INVALID: Self = Self(2);
    /// No token: none was fetched yet, or the input has none to give for now.
    pub const NONE: Self = Self(u32::MAX);

    /// Of that many tokens, those that input can hold.
    pub(crate) fn real(count: usize) -> impl Iterator<Item = Self> {
        (0..count as u32).map(Self).filter(|&kind| kind != Self::ERROR && kind != Self::INVALID)
    }

    /// The token's column in a table.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
