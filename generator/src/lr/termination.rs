//! Finds tables that could run for ever without taking a token.
//!
//! That needs a nonterminal that derives itself, left recursion behind an empty prefix, or the end
//! of the input inside a rule, and then a conflict that was settled the wrong way.

use super::{Action, StateId, Table};
use crate::base::digraph::{self, Edges};
use crate::grammar::{Grammar, NonterminalId, RuleId, Sets, Symbol, TokenId};
use crate::source::Diagnostics;

/// No useful parser takes this many steps on one token without going below where it began.
const MOST_STEPS: usize = 10_000;

pub fn check(grammar: &Grammar, sets: &Sets, table: &Table, diagnostics: &mut Diagnostics) {
    let shifts_end = grammar.used_tokens().contains(TokenId::END);
    if !shifts_end && !has_silent_recursion(grammar, sets) {
        return;
    }
    for (from, state) in table.automaton.states.entries() {
        let after_end = state.shift(TokenId::END);
        for to in state.gotos.iter().map(|&(_, to)| to).chain(after_end) {
            // Other tokens only take default actions here, but may not further on; so try them all.
            for token in grammar.tokens.ids().filter(|&token| Some(to) != after_end || token == TokenId::END) {
                if let Some(rule) = endless_rule(grammar, table, vec![from, to], token) {
                    diagnostics
                        .error(grammar.production(rule).span, "the parser could reduce by this rule for ever")
                        .label(format!("when the next token is {}", grammar.tokens[token].name))
                        .help("the rule leads back to itself without taking a token; make it take one");
                    return;
                }
            }
        }
    }
}

/// Whether some nonterminal leads back to itself with only empty symbols before, and either at
/// least one of those or only empty symbols after.
fn has_silent_recursion(grammar: &Grammar, sets: &Sets) -> bool {
    let mut leads_to = Edges::<NonterminalId>::filled(Vec::new(), grammar.useful_nonterminals);
    let mut derives = leads_to.clone();
    let mut hidden = Vec::new();
    for rule in grammar.rule_ids().map(|rule| &grammar.rules[rule]) {
        for (position, &symbol) in sets.leading(&rule.rhs).iter().enumerate() {
            let Symbol::Nonterminal(inner) = symbol else { continue };
            leads_to[rule.lhs].push(inner);
            hidden.extend((position > 0).then_some((rule.lhs, inner)));
            if position == 0 && sets.all_nullable(&rule.rhs[1..]) {
                derives[rule.lhs].push(inner);
            }
        }
    }
    let in_one = |cycle: &Vec<NonterminalId>| {
        hidden.iter().any(|(lhs, inner)| cycle.binary_search(lhs).is_ok() && cycle.binary_search(inner).is_ok())
    };
    !digraph::cycles(&derives).is_empty() || digraph::cycles(&leads_to).iter().any(in_one)
}

fn endless_rule(grammar: &Grammar, table: &Table, mut stack: Vec<StateId>, token: TokenId) -> Option<RuleId> {
    let mut last_rule = None;
    for _ in 0..MOST_STEPS {
        let top = *stack.last()?;
        if table.automaton.states[top]
            .reductions
            .first()
            .is_some_and(|reduction| grammar.is_accept_rule(reduction.rule))
        {
            return None;
        }
        match table.action(top, token) {
            Action::Shift(target) if token == TokenId::END => {
                last_rule = Some(table.automaton.states[target].kernel[0].rule);
                stack.push(target);
            }
            Action::Shift(_) | Action::Error => return None,
            Action::Reduce(rule) => {
                last_rule = Some(rule);
                stack.truncate(stack.len().checked_sub(grammar.rules[rule].rhs.len())?);
                stack.push(table.automaton.states[*stack.last()?].goto(grammar.rules[rule].lhs)?);
            }
        }
    }
    last_rule
}
