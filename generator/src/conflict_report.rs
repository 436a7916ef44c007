//! Reports conflicts, with their explanations and advice.

use crate::advice::Advisor;
use crate::analysis::{Analysis, Tables};
use crate::base::ConcatMap;
use crate::grammar::{ConflictKind, Grammar, Origin, RuleId, TokenId};
use crate::source::{Diagnostics, Source};
use crate::{ll, lr};

/// Reports the conflicts that the grammar does not expect.
pub fn report(source: &Source, analysis: &Analysis, advisor: &mut Advisor, diagnostics: &mut Diagnostics) {
    let Analysis { grammar, sets, tables } = analysis;
    match tables {
        Tables::BottomUp(table) => {
            let conflicts = lr::conflicts::unexpected(grammar, table, diagnostics);
            let advise = &mut |cause: &_, diagnostic: &mut _| advisor.advise(cause, diagnostic);
            lr::explain::report(source, grammar, sets, table, &conflicts, advise, diagnostics);
        }
        Tables::TopDown(Ok(table) | Err(ll::Failure::Conflicts(table))) => {
            let conflicts = ll::conflicts::unexpected(grammar, table, &ll::Verdicts::new(grammar, sets), diagnostics);
            let advise = &mut |cause: &_, diagnostic: &mut _| {
                advisor.advise(cause, diagnostic);
                advisor.compare_with_lalr(diagnostic);
            };
            ll::conflicts::report(source, grammar, table, &conflicts, advise, diagnostics);
        }
        Tables::TopDown(Err(failure)) => {
            let (diagnostic, empty_prefix) = ll::conflicts::report_failure(grammar, sets, failure, diagnostics);
            advisor.advise_on_prefix(empty_prefix, diagnostic);
            advisor.compare_with_lalr(diagnostic);
        }
    }
}

/// Reports the conflicts that do not depend on what the undefined names, for which `stand_ins` stand,
/// turn out to be. There is no advice, as no cure can be tried on the real grammar.
pub fn report_despite(stand_ins: &[TokenId], source: &Source, analysis: &Analysis, diagnostics: &mut Diagnostics) {
    let Analysis { grammar, sets, tables } = analysis;
    // Whether a conflict is expected depends on the count of all, which is not known yet.
    if expects_conflicts(grammar) {
        return;
    }
    let involves_stand_in = |token: TokenId, rules: &[RuleId]| {
        let symbols = rules.iter().concat_map(|&rule| &grammar.rules[rule].rhs);
        symbols.filter_map(|symbol| symbol.token()).chain([token]).any(|token| stand_ins.contains(&token))
    };
    // A false conflict may have kept an EBNF form from being written out, which would have removed others.
    let doubts_helpers = analysis.objections().conflicts.iter().any(|(token, rules)| involves_stand_in(*token, rules));
    let is_certain = |token, rules: &[RuleId]| {
        let is_helper = |&rule: &RuleId| grammar.production(rule).origin == Origin::Helper;
        !(involves_stand_in(token, rules) || doubts_helpers && rules.iter().any(is_helper))
    };
    let counts = &mut Diagnostics::default();
    match tables {
        Tables::BottomUp(table) => {
            let mut conflicts = lr::conflicts::unexpected(grammar, table, counts);
            conflicts.retain(|(conflict, _)| is_certain(conflict.token, &conflict.rules));
            lr::explain::report(source, grammar, sets, table, &conflicts, &mut |_, _| {}, diagnostics);
        }
        Tables::TopDown(Ok(table) | Err(ll::Failure::Conflicts(table))) => {
            let mut conflicts = ll::conflicts::unexpected(grammar, table, &ll::Verdicts::new(grammar, sets), counts);
            conflicts
                .retain(|(conflict, _)| is_certain(conflict.token, &ll::conflicts::rules_involved(table, conflict)));
            ll::conflicts::report(source, grammar, table, &conflicts, &mut |_, _| {}, diagnostics);
        }
        Tables::TopDown(Err(failure)) => _ = ll::conflicts::report_failure(grammar, sets, failure, diagnostics),
    }
}

fn expects_conflicts(grammar: &Grammar) -> bool {
    let expectations =
        [ConflictKind::ShiftReduce, ConflictKind::ReduceReduce].map(|kind| grammar.settings.expected(kind));
    expectations.iter().flatten().any(|expectation| expectation.count > 0)
        || grammar.productions.iter().any(|production| !production.expectations.is_empty())
}
