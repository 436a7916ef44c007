//! How code spells the numbers that the tables know tokens and nonterminals by.

use tera::Value;

use super::Emitter;
use super::record::record;
use super::style::Style;
use crate::base::CollectVec;
use crate::grammar::{NonterminalId, Symbol, TokenId};
use crate::lr::compact::CompactAutomaton;

impl Emitter<'_> {
    fn constant(&self, module: &str, word: &str, number: usize) -> String {
        match self.style {
            Style::Readable => format!("{module}::{}", word.to_ascii_uppercase()),
            Style::Plain => number.to_string(),
        }
    }

    /// The token's number, as a `u32` expression that is also a pattern.
    pub(super) fn token(&self, id: TokenId) -> String {
        self.constant("__token", &self.names.tokens[id], id.0 as usize)
    }

    /// The token's part in the names of its functions.
    pub(super) fn token_word(&self, id: TokenId) -> String {
        match self.style {
            Style::Readable => self.names.words.of(Symbol::Token(id)).to_owned(),
            Style::Plain => id.0.to_string(),
        }
    }

    pub(super) fn nonterminal(&self, id: NonterminalId) -> String {
        self.constant("__nonterminal", self.names.words.of(Symbol::Nonterminal(id)), id.0 as usize)
    }

    /// The constants of `__nonterminal`, which direct code needs where more than one state can follow.
    pub(super) fn goto_rows(&self, automaton: &CompactAutomaton) -> Vec<Value> {
        let name = |id| self.names.words.of(Symbol::Nonterminal(id)).to_ascii_uppercase();
        let with_rows = self.grammar.nonterminal_ids().skip(1).filter(|&id| automaton.only_target(id).is_none());
        with_rows.map(|id| record! { name: name(id), value: id.0 }).collect_vec()
    }
}
