//! The grammar between expansion and inlining.

use super::patterns::Loser;
use crate::base::{IndexVec, SortedMap};
use crate::grammar::{Grammar, NonterminalId, TokenId};

/// A grammar in which every nonterminal still has its own rules, useful or not.
pub struct Draft {
    pub grammar: Grammar,
    pub(super) marks: IndexVec<NonterminalId, Marks>,
    /// The helpers that can be written out, by name.
    pub(super) helpers: SortedMap<String, NonterminalId>,
    /// The tokens that stand in for undefined names.
    pub stand_ins: Vec<TokenId>,
    pub losers: Vec<Loser>,
}

/// What only expansion needs to know of a nonterminal.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks {
    pub is_inline: bool,
    /// Whether it holds only literals. A rule with no action prefers the value of any other symbol.
    pub is_punctuation: bool,
}
