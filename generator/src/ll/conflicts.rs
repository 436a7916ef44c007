//! Reports why a grammar has no top-down parser.

use std::cell::LazyCell;
use std::collections::{BTreeMap, HashSet};

use super::explain::Explainer;
use super::lookahead::{self, Needed};
use super::{Conflict, Failure, Table, Verdicts};
use crate::grammar::{ConflictKind, Grammar, RuleId, Sets, Symbol, TokenId};
use crate::lr::conflicts::judge_count;
use crate::source::wording::list;
use crate::source::{Diagnostic, Diagnostics, Severity};

/// The choices between a token and a rule that the token wins.
pub fn won_by_shifts(table: &Table) -> HashSet<(RuleId, TokenId)> {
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

/// Reports each choice once, with all the tokens that leave it unclear.
pub fn report(
    grammar: &Grammar,
    table: &Table,
    conflicts: &[(&Conflict, Severity)],
    suits_lalr: &dyn Fn() -> bool,
    diagnostics: &mut Diagnostics,
) {
    let explainer = LazyCell::new(|| Explainer::new(grammar, &table.form));
    let suits_lalr = LazyCell::new(suits_lalr);
    let mut choices = BTreeMap::<_, Vec<TokenId>>::new();
    for &(conflict, severity) in conflicts {
        choices
            .entry((conflict.procedure, &conflict.alternatives, conflict.shift_wins, severity))
            .or_default()
            .push(conflict.token);
    }
    for ((procedure, alternatives, shift_wins, severity), tokens) in choices {
        let is_shown = diagnostics.advice_budget() > 0;
        let owner = &grammar.nonterminals[table.form.procedures[procedure].output];
        let kind = explainer.kind(procedure, alternatives, tokens[0]);
        let names = list(tokens.iter().map(|&token| grammar.tokens[token].name.as_str()), "and");
        let diagnostic =
            diagnostics.add(severity, owner.span, format!("{kind} conflict on {names} in `{}`", owner.name));
        if !is_shown {
            continue;
        }
        explainer.describe(procedure, alternatives, tokens[0], diagnostic);
        let needed = lookahead::needed(&table.form, procedure, alternatives);
        diagnostic.note(match needed {
            Needed::Tokens(count) => {
                format!("the choice would be clear with {count} tokens of lookahead: it is LL({count})")
            }
            Needed::More => format!("{} tokens of lookahead would not make the choice clear", lookahead::MOST_TOKENS),
            Needed::Unknown => "the search for a longer lookahead that makes the choice clear was given up".to_owned(),
        });
        if shift_wins && matches!(needed, Needed::Tokens(_)) {
            // Letting the token win would reject valid input.
            diagnostic.help("put the choice off: mark the rule `%inline`, or write it out where it is used");
        } else if shift_wins {
            let count = won_by_shifts(table).len();
            diagnostic.help(format!(
                "to let the token win, as a shift does, declare `%expect {count}`, or give it and the rule a precedence"
            ));
        }
        advise_lalr(*suits_lalr, diagnostic);
    }
}

fn advise_lalr(suits_lalr: bool, diagnostic: &mut Diagnostic) {
    if suits_lalr {
        diagnostic.help("`%parser lalr` takes this grammar");
    } else {
        diagnostic.note("`%parser lalr` does not take this grammar either");
    }
}

pub fn report_failure(
    grammar: &Grammar,
    sets: &Sets,
    failure: &Failure,
    suits_lalr: &dyn Fn() -> bool,
    diagnostics: &mut Diagnostics,
) {
    let Failure::Recursion(members) = failure else {
        advise_lalr(
            suits_lalr(),
            diagnostics.error(grammar.settings.span, "this grammar is too large to rewrite for a top-down parser"),
        );
        return;
    };
    let is_member = |symbol: &Symbol| symbol.nonterminal().is_some_and(|id| members.contains(&id));
    let rules =
        || members.iter().flat_map(|&id| &grammar.nonterminals[id].rules).map(|&rule| (rule, &grammar.rules[rule].rhs));
    let hidden =
        rules().find_map(|(rule, rhs)| Some((rule, &rhs[..=sets.leading(rhs).iter().skip(1).position(is_member)?])));
    let name = &grammar.nonterminals[members[0]].name;
    let diagnostic = match hidden {
        Some((rule, prefix)) => diagnostics
            .error(
                grammar.production(rule).span,
                format!("`{name}` has left recursion that is hidden behind an empty prefix"),
            )
            .label(format!("`{}` can be empty", grammar.names(prefix)))
            .help("write the rule once with that prefix and once without it"),
        None => {
            let diagnostic = diagnostics.error(
                grammar.nonterminals[members[0]].span,
                format!("`{name}` derives itself: the grammar has a cycle"),
            );
            for (rule, _) in
                rules().filter(|(_, rhs)| rhs.first().is_some_and(is_member) && sets.all_nullable(&rhs[1..])).take(4)
            {
                diagnostic.related(grammar.production(rule).span, "this can take no token of its own");
            }
            diagnostic.note("so some input has infinitely many trees")
        }
    };
    advise_lalr(suits_lalr(), diagnostic);
}
