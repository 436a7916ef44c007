//! The data that describes one grammar to the runtime.

mod dfa;
mod fork;
mod glr;
mod guide;
mod keywords;
mod lexicon;
mod ll;
mod lr;
mod matrix;
mod token_kind;

pub(crate) use dfa::Traits;
pub use dfa::{Dfa, ModeChange};
pub(crate) use fork::Fork;
pub use glr::GlrTables;
pub(crate) use guide::{Entry, Guide, TokenBits};
pub use keywords::Keywords;
pub(crate) use keywords::Prefix;
pub(crate) use lexicon::Layout;
pub use lexicon::{CloserPart, Follower, LexRule, Lexicon};
pub(crate) use ll::Instruction;
pub use ll::LlTables;
pub(crate) use lr::LrAction;
pub use lr::LrTables;
pub use matrix::{Column, Matrix};
pub use token_kind::TokenKind;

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
    /// Any bytes after those are the guide for messages, which parsers of release 0.1.0 lack.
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
    pub(crate) fn guide(&self) -> Guide {
        let Column::U8(bytes) = self.needs_text else { return Guide::default() };
        Guide::new(bytes.get(self.tokens.len()..).unwrap_or_default(), self.tokens.len())
    }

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
    /// Bottom-up, with conflicts.
    Glr(GlrTables),
}

impl Machine {
    #[inline(always)]
    pub(crate) fn generalised(&self) -> Option<&GlrTables> {
        if let Self::Glr(tables) = self { Some(tables) } else { None }
    }

    #[inline(always)]
    pub(crate) fn bottom_up(&self) -> Option<&LrTables> {
        match self {
            Self::Lr(tables) | Self::Glr(GlrTables { lr: tables, .. }) => Some(tables),
            Self::Ll(_) => None,
        }
    }
}
