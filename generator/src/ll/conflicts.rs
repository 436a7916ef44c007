//! Reports why a grammar has no top-down parser.

use std::collections::BTreeSet;

use super::{Conflict, Failure, Table, Verdicts};
use crate::grammar::{ConflictKind, Grammar, RuleId, TokenId};
use crate::lr::conflicts::judge_count;
use crate::source::{Diagnostics, Severity};

/// The choices between a token and a rule that the token wins.
pub fn won_by_shifts(table: &Table) -> BTreeSet<(RuleId, TokenId)> {
    let won = table.conflicts.iter().filter(|conflict| conflict.shift_wins);
    won.flat_map(|conflict| conflict.rules.iter().map(|&rule| (rule, conflict.token))).collect()
}

/// The conflicts that the grammar does not expect, each with how grave it is. So that one grammar
/// serves both ways, `%expect` may give the count of LALR(1) instead of this table's.
pub fn unexpected<'a>(
    grammar: &Grammar,
    table: &'a Table,
    verdicts: &Verdicts,
    diagnostics: &mut Diagnostics,
) -> Vec<(&'a Conflict, Severity)> {
    const KIND: ConflictKind = ConflictKind::ShiftReduce;
    let expected = grammar.settings.expected(KIND).map(|expectation| expectation.count);
    let is_open = |rule: RuleId| {
        expected.is_some() || grammar.production(rule).expectations.iter().all(|&(kind, _)| kind != KIND)
    };
    let found = won_by_shifts(table).into_iter().filter(|&(rule, _)| is_open(rule)).count();
    let is_covered = expected.is_some_and(|expected| expected == found || verdicts.lalr_count(KIND) == Some(expected));
    let severity = if is_covered { None } else { judge_count(grammar, KIND, found, diagnostics) };
    let grade = |conflict: &Conflict| match conflict.shift_wins {
        true => severity.filter(|_| conflict.rules.iter().any(|&rule| is_open(rule))),
        false => Some(Severity::Error),
    };
    table.conflicts.iter().filter_map(|conflict| Some((conflict, grade(conflict)?))).collect()
}

/// The rules that a conflict is about.
pub fn rules_involved(table: &Table, conflict: &Conflict) -> Vec<RuleId> {
    let alternatives = &table.form.procedures[conflict.procedure].alternatives;
    let own = conflict.alternatives.iter().flat_map(|&index| &alternatives[index]).filter_map(|item| item.rule());
    own.chain(conflict.rules.iter().copied()).collect()
}

pub fn report(grammar: &Grammar, table: &Table, conflicts: &[(&Conflict, Severity)], diagnostics: &mut Diagnostics) {
    for &(conflict, severity) in conflicts {
        let owner = &grammar.nonterminals[table.form.procedures[conflict.procedure].output];
        let diagnostic = diagnostics.add(
            severity,
            owner.span,
            format!("LL(1) conflict on {} in `{}`", grammar.tokens[conflict.token].name, owner.name),
        );
        for rule in rules_involved(table, conflict) {
            diagnostic.related(grammar.production(rule).span, format!("`{}`", grammar.production(rule).text));
        }
    }
}

pub fn report_failure(grammar: &Grammar, failure: &Failure, diagnostics: &mut Diagnostics) {
    match failure {
        Failure::Recursion(members) => {
            let first = &grammar.nonterminals[members[0]];
            diagnostics.error(first.span, format!("`{}` leads back to itself without taking a token", first.name));
        }
        Failure::TooLarge => {
            _ = diagnostics.error(grammar.settings.span, "this grammar is too large to rewrite for a top-down parser")
        }
        Failure::Conflicts(_) => {}
    }
}
