//! Finds what would let a split parse run for ever without taking a token.

use crate::base::digraph::{self, Edges};
use crate::base::{CollectVec, ConcatMap, PushAll};
use crate::grammar::{Grammar, NonterminalId, RuleId, Sets, Symbol, TokenId};
use crate::source::Diagnostics;

/// For a GLR parser that has conflicts.
pub fn check(grammar: &Grammar, sets: &Sets, diagnostics: &mut Diagnostics) {
    check_cycles(grammar, sets, diagnostics);
    for rule in grammar.rule_ids().filter(|&rule| !grammar.is_accept_rule(rule)).map(|rule| &grammar.rules[rule]) {
        if let Some(at) = rule.rhs.iter().position(|&symbol| symbol == Symbol::Token(TokenId::END)) {
            diagnostics
                .error(rule.spans[at], "a GLR parser with conflicts cannot take the end of the input in a rule")
                .note("every start symbol is followed by the end of the input already");
        }
    }
}

/// The nonterminals that the rule can come to, when all its other symbols are empty.
fn sole_symbols(grammar: &Grammar, sets: &Sets, rule: RuleId) -> Vec<NonterminalId> {
    let rhs = &grammar.rules[rule].rhs;
    let solid = rhs.iter().copied().filter(|&symbol| !sets.is_nullable(symbol)).collect_vec();
    match solid[..] {
        [] => rhs.iter().filter_map(|symbol| symbol.nonterminal()).collect_vec(),
        [only] => Vec::from_iter(only.nonterminal()),
        _ => Vec::new(),
    }
}

fn check_cycles(grammar: &Grammar, sets: &Sets, diagnostics: &mut Diagnostics) {
    let mut derives = Edges::<NonterminalId>::filled(Vec::new(), grammar.useful_nonterminals);
    for rule in grammar.rule_ids() {
        derives[grammar.rules[rule].lhs].push_all(sole_symbols(grammar, sets, rule));
    }
    for members in digraph::cycles(&derives) {
        let rules = members.iter().concat_map(|&id| &grammar.nonterminals[id].rules).copied();
        let mut links =
            rules.filter(|&rule| sole_symbols(grammar, sets, rule).iter().any(|id| members.binary_search(id).is_ok()));
        let Some(first) = links.next() else { continue };
        let name = grammar.written_name(grammar.rules[first].lhs);
        let error = diagnostics
            .error(grammar.production(first).span, format!("`{name}` derives itself: the grammar has a cycle"))
            .note("some input then has endlessly many trees, and a GLR parser would have to follow them all")
            .help("remove the cycle; in a repetition, what is repeated must not be able to be empty");
        for rule in links.take(4) {
            error.related(grammar.production(rule).span, "through this");
        }
    }
}
