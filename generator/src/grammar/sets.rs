//! Nullable, FIRST and FOLLOW.

use super::{Grammar, NonterminalId, RuleId, Symbol, TokenSet};
use crate::base::digraph::{self, Edges};
use crate::base::{BitSet, CollectVec, IndexVec, PushAll};

/// The sets of the useful nonterminals.
#[derive(Clone, Debug)]
pub struct Sets {
    pub nullable: BitSet<NonterminalId>,
    pub first: IndexVec<NonterminalId, TokenSet>,
    pub follow: IndexVec<NonterminalId, TokenSet>,
}

impl Sets {
    pub fn of(grammar: &Grammar) -> Self {
        let rules =
            grammar.rule_ids().map(|rule| (grammar.rules[rule].lhs, grammar.rules[rule].rhs.as_slice())).collect_vec();
        Self::of_rules(grammar.tokens.len(), grammar.useful_nonterminals, &rules)
    }

    /// The sets of any rules over that many tokens and nonterminals.
    pub fn of_rules(tokens: usize, nonterminals: usize, rules: &[(NonterminalId, &[Symbol])]) -> Self {
        let mut sets = Self::without_follow(tokens, nonterminals, rules);
        sets.find_follow(tokens, rules);
        sets
    }

    /// The same, but FOLLOW is left empty.
    pub(crate) fn without_follow(tokens: usize, nonterminals: usize, rules: &[(NonterminalId, &[Symbol])]) -> Self {
        let mut tokenless = Vec::new();
        for &(lhs, rhs) in rules {
            if rhs.iter().all(|symbol| symbol.token().is_none()) {
                tokenless.push((lhs, rhs.iter().filter_map(|symbol| symbol.nonterminal()).collect_vec()));
            }
        }
        let empty = IndexVec::filled(BitSet::new(tokens), nonterminals);
        let mut sets =
            Self { nullable: digraph::satisfiable(nonterminals, &tokenless), first: empty.clone(), follow: empty };

        let mut starts_with = Edges::filled(Vec::new(), nonterminals);
        for &(lhs, rhs) in rules {
            for &symbol in sets.leading(rhs) {
                match symbol {
                    Symbol::Token(token) => _ = sets.first[lhs].insert(token),
                    Symbol::Nonterminal(inner) => starts_with[lhs].push(inner),
                }
            }
        }
        digraph::close(&starts_with, &mut sets.first);
        sets
    }

    fn find_follow(&mut self, tokens: usize, rules: &[(NonterminalId, &[Symbol])]) {
        let mut ends = Edges::filled(Vec::new(), self.follow.len());
        let mut after = BitSet::new(tokens);
        for &(lhs, rhs) in rules {
            let mut at_end = true;
            after.clear();
            for &symbol in rhs.iter().rev() {
                if let Symbol::Nonterminal(inner) = symbol {
                    self.follow[inner].union_with(&after);
                    ends[inner].push_all(at_end.then_some(lhs));
                }
                if !self.is_nullable(symbol) {
                    at_end = false;
                    after.clear();
                }
                self.add_first(&[symbol], &mut after);
            }
        }
        digraph::close(&ends, &mut self.follow);
    }

    #[inline(always)]
    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(nonterminal) if self.nullable.contains(nonterminal))
    }

    pub fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.is_nullable(symbol))
    }

    /// The symbols that can give the first token: those up to the first that cannot be empty.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        symbols.iter().position(|&symbol| !self.is_nullable(symbol)).map_or(symbols, |at| &symbols[..=at])
    }

    /// Adds the tokens that `symbols` can start with.
    pub fn add_first(&self, symbols: &[Symbol], set: &mut TokenSet) {
        for &symbol in self.leading(symbols) {
            match symbol {
                Symbol::Token(token) => set.insert(token),
                Symbol::Nonterminal(nonterminal) => set.union_with(&self.first[nonterminal]),
            };
        }
    }

    /// Whether one token always tells which rule applies, with no rewriting.
    pub fn is_ll1(&self, grammar: &Grammar) -> bool {
        grammar.nonterminal_ids().all(|id| {
            let mut taken = grammar.no_tokens();
            grammar.nonterminals[id]
                .rules
                .iter()
                .all(|&rule| self.predict(grammar, rule).iter().all(|token| taken.insert(token)))
        })
    }

    /// The tokens on which a top-down parser would choose `rule`.
    pub fn predict(&self, grammar: &Grammar, rule: RuleId) -> TokenSet {
        let rule = &grammar.rules[rule];
        let mut set = if self.all_nullable(&rule.rhs) { self.follow[rule.lhs].clone() } else { grammar.no_tokens() };
        self.add_first(&rule.rhs, &mut set);
        set
    }
}
