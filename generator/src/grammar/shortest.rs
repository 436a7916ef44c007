//! The shortest input that each nonterminal matches (Knuth, "A Generalization of Dijkstra's
//! Algorithm", 1977).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Grammar, NonterminalId, RuleId, Symbol, TokenId};
use crate::base::{CollectVec, IndexVec};

pub struct Shortest<'a> {
    grammar: &'a Grammar,
    /// The cost, and the rule that has it.
    best: IndexVec<NonterminalId, Option<(usize, RuleId)>>,
}

impl<'a> Shortest<'a> {
    /// What a token costs that no input holds, such as `error`: so much that it is the last resort.
    pub const UNREAL: usize = 1 << 20;

    pub fn of(grammar: &'a Grammar) -> Self {
        let mut shortest = Self { grammar, best: IndexVec::filled(None, grammar.nonterminals.len()) };
        let mut users = IndexVec::filled(Vec::new(), grammar.nonterminals.len());
        let mut waiting = IndexVec::<RuleId, usize>::filled(0, grammar.useful_rules);
        let mut ready = BinaryHeap::new();
        for rule in grammar.rule_ids() {
            for used in grammar.rules[rule].rhs.iter().filter_map(|symbol| symbol.nonterminal()) {
                users[used].push(rule);
                waiting[rule] += 1;
            }
            ready.extend((waiting[rule] == 0).then(|| Reverse((shortest.cost(&grammar.rules[rule].rhs), rule))));
        }
        while let Some(Reverse((cost, rule))) = ready.pop() {
            let lhs = grammar.rules[rule].lhs;
            if shortest.best[lhs].is_none() {
                shortest.best[lhs] = Some((cost, rule));
                for &user in &users[lhs] {
                    waiting[user] -= 1;
                    ready
                        .extend((waiting[user] == 0).then(|| Reverse((shortest.cost(&grammar.rules[user].rhs), user))));
                }
            }
        }
        shortest
    }

    /// How many tokens `symbols` take at least.
    pub fn cost(&self, symbols: &[Symbol]) -> usize {
        let cost = |symbol: &Symbol| match *symbol {
            Symbol::Token(TokenId::END) => 0,
            Symbol::Token(TokenId::ERROR | TokenId::UNDEFINED) => Self::UNREAL,
            Symbol::Token(_) => 1,
            Symbol::Nonterminal(id) => self.best[id].map_or(usize::MAX, |(cost, _)| cost),
        };
        symbols.iter().map(cost).fold(0, usize::saturating_add)
    }

    /// Following these rules always comes to an end.
    pub fn rule(&self, nonterminal: NonterminalId) -> Option<RuleId> {
        self.best[nonterminal].map(|(_, rule)| rule)
    }

    /// The tokens, as far as they are asked for: there can be exponentially many.
    pub fn tokens(&self, symbols: &[Symbol]) -> impl Iterator<Item = TokenId> + use<'_, 'a> {
        let mut pending = symbols.iter().rev().copied().collect_vec();
        std::iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    Symbol::Token(token) => return Some(token),
                    symbol if self.cost(&[symbol]) == 0 => {}
                    Symbol::Nonterminal(id) => pending.extend(self.grammar.rules[self.rule(id)?].rhs.iter().rev()),
                }
            }
        })
    }
}
