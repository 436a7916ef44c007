//! How code spells the numbers that the tables know tokens, rules and states by.

use tera::Value;

use super::Emitter;
use super::record::record;
use super::style::Style;
use crate::grammar::{NonterminalId, RuleId, Symbol, TokenId};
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

    pub(super) fn rule(&self, id: RuleId) -> String {
        self.constant("__rule", &self.names.rules[id], id.0 as usize)
    }

    pub(super) fn nonterminal(&self, id: NonterminalId) -> String {
        self.constant("__nonterminal", self.names.words.of(Symbol::Nonterminal(id)), id.0 as usize)
    }

    /// The state after a nonterminal, if that is always the same.
    pub(super) fn state_after(&self, automaton: &CompactAutomaton, id: NonterminalId) -> Option<String> {
        let state = automaton.state_code(automaton.only_target(id)?);
        Some(self.constant("__after", self.names.words.of(Symbol::Nonterminal(id)), state))
    }

    /// The names in `__rule`.
    pub(super) fn rule_constants(&self) -> Vec<String> {
        self.names.rules.iter().map(|name| name.to_ascii_uppercase()).collect()
    }

    /// The constants of `__nonterminal`, and those of `__after`. Code needs one of them for each nonterminal.
    pub(super) fn goto_constants(&self, automaton: &CompactAutomaton) -> Value {
        let (mut nonterminals, mut states) = (Vec::new(), Vec::new());
        for id in self.grammar.nonterminal_ids().skip(1) {
            let name = self.names.words.of(Symbol::Nonterminal(id)).to_ascii_uppercase();
            match automaton.only_target(id) {
                Some(target) => states.push(record! { name: name, value: automaton.state_code(target) }),
                None => nonterminals.push(record! { name: name, value: id.0 }),
            }
        }
        record! { nonterminal: nonterminals, after: states }
    }
}
