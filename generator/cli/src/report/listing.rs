//! What Bison's reports list, in whatever format.

use grmgen::base::{BitSet, Index};
use grmgen::grammar::{Grammar, RuleId, Symbol, TokenId, TokenSet};
use grmgen::lr::{Action, Item, Resolution, StateId, Verdict};

use super::Subject;

/// A line among a state's reductions.
pub struct ListedReduction {
    /// `None` for the default.
    pub token: Option<TokenId>,
    pub rule: RuleId,
    /// False if it lost a conflict.
    pub is_enabled: bool,
}

impl Subject<'_> {
    /// By token, then the default. A token is left out if only the default rule reduces on it.
    pub fn reductions(&self, id: StateId) -> Vec<ListedReduction> {
        let (state, decisions) = (&self.table.automaton.states[id], &self.table.decisions[id]);
        let mut tokens = self.grammar.no_tokens();
        for reduction in state.reductions.iter().filter(|_| decisions.uses_lookahead) {
            tokens.union_with(&reduction.lookahead);
        }
        let mut listed = Vec::new();
        for token in tokens.iter() {
            let winner = self.table.action(id, token);
            let rules: Vec<_> = state
                .reductions
                .iter()
                .filter(|reduction| reduction.lookahead.contains(token))
                .map(|reduction| reduction.rule)
                .collect();
            if rules.len() > 1 || winner != self.table.default_action(id) || winner == Action::Error {
                listed.extend(rules.into_iter().map(|rule| ListedReduction {
                    token: Some(token),
                    rule,
                    is_enabled: winner == Action::Reduce(rule),
                }));
            }
        }
        listed.extend(decisions.default.map(|rule| ListedReduction { token: None, rule, is_enabled: true }));
        listed
    }

    pub fn token_or_default(&self, token: Option<TokenId>) -> &str {
        token.map_or("$default", |token| &self.grammar.tokens[token].name)
    }

    /// The lookaheads of a completed item, in a state that consults them.
    pub fn lookahead(&self, id: StateId, item: Item) -> Option<&TokenSet> {
        let state = &self.table.automaton.states[id];
        let index = state
            .reduction_index(item.rule)
            .filter(|_| self.table.decisions[id].uses_lookahead && item.rest(self.grammar).is_empty())?;
        Some(&state.reductions[index].lookahead)
    }

    /// The useful rules that no state reduces by, because of conflicts.
    pub fn rules_useless_in_parser(&self) -> BitSet<RuleId> {
        let mut useless = BitSet::of(self.grammar.rules.len(), self.grammar.rule_ids());
        for state in self.table.automaton.states.ids() {
            self.reductions(state)
                .iter()
                .filter(|listed| listed.is_enabled)
                .for_each(|listed| useless.remove(listed.rule));
        }
        useless
    }

    /// Those that Bison lists: all but `$undefined`, by their codes.
    pub fn tokens_by_code(&self) -> Vec<TokenId> {
        let mut tokens: Vec<_> = self.grammar.tokens.ids().filter(|&token| token != TokenId::UNDEFINED).collect();
        tokens.sort_by_key(|&token| self.grammar.tokens[token].code);
        tokens
    }

    /// Those in no useful rule, not even as its `%prec`.
    pub fn unused_tokens(&self) -> TokenSet {
        let grammar = self.grammar;
        let declared = grammar.tokens.entries().filter(|(id, token)| *id > TokenId::UNDEFINED && !token.is_selector);
        let mut unused = BitSet::of(grammar.tokens.len(), declared.map(|(id, _)| id));
        unused.subtract(&grammar.used_tokens());
        grammar
            .rules
            .iter()
            .filter(|rule| rule.has_explicit_precedence)
            .filter_map(|rule| rule.precedence)
            .for_each(|token| unused.remove(token));
        unused
    }

    /// `'+' < '*'` or `%left '+'`.
    pub fn reason(&self, resolution: &Resolution) -> String {
        let grammar = self.grammar;
        let token = &grammar.tokens[resolution.token];
        let of_rule = &grammar.tokens[grammar.rules[resolution.rule].precedence.unwrap_or(resolution.token)];
        match (token.precedence, resolution.verdict) {
            (Some(precedence), _) if of_rule.precedence == token.precedence => {
                format!("%{} {}", precedence.associativity.keyword(), token.name)
            }
            (_, Verdict::Shift) => format!("{} < {}", of_rule.name, token.name),
            _ => format!("{} < {}", token.name, of_rule.name),
        }
    }
}

/// Bison numbers the nonterminals after the tokens.
pub fn symbol_number(grammar: &Grammar, symbol: Symbol) -> usize {
    match symbol {
        Symbol::Token(token) => token.index(),
        Symbol::Nonterminal(nonterminal) => grammar.tokens.len() + nonterminal.index(),
    }
}

/// A right-hand side, with a dot before that position if one is given.
pub fn right_side(grammar: &Grammar, rule: RuleId, dot: Option<u32>) -> String {
    let mut words: Vec<_> = grammar.rules[rule].rhs.iter().map(|&symbol| grammar.name(symbol)).collect();
    match dot {
        _ if words.is_empty() => words.extend(["ε"].into_iter().chain(dot.map(|_| "•"))),
        Some(dot) => words.insert(dot as usize, "•"),
        None => {}
    }
    words.join(" ")
}

/// `lhs: a • b`.
pub fn item_text(grammar: &Grammar, item: Item) -> String {
    format!(
        "{}: {}",
        grammar.nonterminals[grammar.rules[item.rule].lhs].name,
        right_side(grammar, item.rule, Some(item.dot))
    )
}
