//! Runs a grammar without compiling it.

pub mod backtrack;
pub mod context;
pub mod derivation;
pub mod earley;
pub mod lexer;
pub mod reader;
pub mod recorder;
pub mod recovery;
pub mod rivals;
pub mod split_trace;
pub mod tables;
pub mod text;
pub mod trace;
pub mod trees;

use std::collections::BTreeSet;

use grmgen::grammar::{RuleId, TokenId};

/// What a parser does with valid input. It fixes the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// The next token is taken.
    Shift,
    Reduce(RuleId),
}

impl Event {
    pub fn rule(self) -> Option<RuleId> {
        if let Self::Reduce(rule) = self { Some(rule) } else { None }
    }
}

/// Why a general parser has no tree.
#[derive(Debug, PartialEq, Eq)]
pub enum Refusal {
    /// No sentence goes on with the token at `position`.
    Syntax { position: usize, expected: BTreeSet<TokenId> },
    /// The search reached its limit, which is this.
    GivenUp(usize),
}
