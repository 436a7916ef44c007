//! The data that describes one grammar to the runtime.

mod dfa;
mod ll;
mod lr;
mod matrix;

pub(crate) use dfa::Traits;
pub use dfa::{Dfa, ModeChange};
pub(crate) use ll::Instruction;
pub use ll::LlTables;
pub(crate) use lr::LrAction;
pub use lr::LrTables;
pub use matrix::{Column, Matrix};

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

/// A grammar's tables.
#[derive(Debug)]
pub struct Spec {
    /// Display names by [`TokenKind`]. A literal token's is its text in backticks.
    pub tokens: &'static [&'static str],
    /// The automaton.
    pub machine: Machine,
    /// How to go on after an error.
    pub recovery: Recovery,
    /// By token: 1 if its value cannot be made without its text, so that inserting it ends the values.
    pub needs_text: Column,
}

/// A grammar's `%recovery`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recovery {
    /// The cheapest edits to the input, or else as `Panic`.
    Repair,
    /// Skipping to a token that something on the stack can go on with.
    Panic,
    /// The grammar's `error` rules.
    Rules,
}

impl Spec {
    /// The tokens that input can hold.
    pub(crate) fn real_tokens(&self) -> impl Iterator<Item = TokenKind> + use<> {
        TokenKind::real(self.tokens.len())
    }
}

/// A bottom-up or top-down automaton.
#[derive(Debug)]
pub enum Machine {
    /// Bottom-up.
    Lr(LrTables),
    /// Top-down.
    Ll(LlTables),
}
