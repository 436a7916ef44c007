//! Reports why a grammar has no top-down parser.

use std::cell::LazyCell;

use super::decision::Obstacle;
use super::explain::Explainer;
use super::lookahead;
use super::{Conflict, Failure, Table, Verdicts};
use crate::base::{BitSet, CollectVec, ConcatMap, HashSet, Order, PushAll, SortedMap};
use crate::grammar::{ConflictKind, Grammar, RuleId, Sets, Symbol, TokenId};
use crate::limits;
use crate::lr::conflicts::{Advise, Cause, judge_count};
use crate::source::wording::list;
use crate::source::{Diagnostic, Diagnostics, Severity, Source, Span};

/// The choices between a token and a rule that the token wins.
pub fn won_by_shifts(table: &Table) -> HashSet<(RuleId, TokenId)> {
    let won = table.conflicts.iter().filter(|conflict| conflict.shift_wins);
    won.concat_map(|conflict| conflict.rules.iter().map(|&rule| (rule, conflict.token))).collect()
}

/// Whether the rule's conflicts are for the grammar as a whole to expect, and not for an `%expect` of its own.
pub(super) fn is_counted(grammar: &Grammar, rule: RuleId) -> bool {
    const KIND: ConflictKind = ConflictKind::ShiftReduce;
    grammar.settings.expected(KIND).is_some()
        || grammar.production(rule).expectations.iter().all(|&(kind, _)| kind != KIND)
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
    let is_open = |rule: RuleId| is_counted(grammar, rule);
    let found = won_by_shifts(table).into_iter().filter(|&(rule, _)| is_open(rule)).count();
    let is_covered = expected.is_some_and(|expected| expected == found || verdicts.lalr_count(KIND) == Some(expected));
    let severity = if is_covered { None } else { judge_count(grammar, KIND, found, diagnostics) };
    let grade = |conflict: &Conflict| match conflict.shift_wins {
        true => severity.filter(|_| conflict.rules.iter().any(|&rule| is_open(rule))),
        false => Some(Severity::Error),
    };
    table.conflicts.iter().filter_map(|conflict| Some((conflict, grade(conflict)?))).collect_vec()
}

/// The rules that a conflict is about.
pub fn rules_involved(table: &Table, conflict: &Conflict) -> Vec<RuleId> {
    let alternatives = &table.form.procedures[conflict.procedure].alternatives;
    let own = conflict.alternatives.iter().concat_map(|&index| &alternatives[index]).filter_map(|item| item.rule());
    own.chain(conflict.rules.iter().copied()).collect_vec()
}

/// Reports each choice once, with all the tokens that leave it unclear.
pub fn report(
    source: &Source,
    grammar: &Grammar,
    table: &Table,
    conflicts: &[(&Conflict, Severity)],
    advise: Advise,
    diagnostics: &mut Diagnostics,
) {
    let explainer = LazyCell::new(|| Explainer::new(grammar, &table.form));
    let mut choices = SortedMap::<_, Vec<&Conflict>>::default();
    for &(conflict, severity) in conflicts {
        choices
            .get_or_default((conflict.procedure, &conflict.alternatives, conflict.shift_wins, severity))
            .push(conflict);
    }
    // One written rule can have the same choice in each way to write it out, and again in its lists.
    let mut causes: Vec<(_, Option<Span>, Vec<&Conflict>)> = Vec::new();
    for ((procedure, alternatives, shift_wins, severity), group) in choices.into_entries() {
        let is_shown = causes.len() <= limits::DIAGNOSTICS_SHOWN;
        let form = is_shown.then(|| explainer.use_of_helper(procedure, alternatives, group[0].token)).flatten();
        let rules = form.map_or_else(|| rules_involved(table, group[0]), |(rule, _)| vec![rule]);
        let mut places = rules.iter().map(|&rule| grammar.production(rule).span).collect_vec();
        places.order();
        places.dedup();
        let key = (places, group.iter().map(|conflict| conflict.token).collect_vec(), shift_wins, severity);
        match causes.iter_mut().take(limits::DIAGNOSTICS_SHOWN).find(|cause| cause.0 == key) {
            Some((.., known)) => known.push_all(group),
            None => causes.push((key, form.map(|(_, span)| span), group)),
        }
    }
    for ((_, _, shift_wins, severity), form, group) in causes {
        let is_shown = diagnostics.advice_budget() > 0;
        let Conflict { procedure, ref alternatives, token, .. } = *group[0];
        let owner = table.form.procedures[procedure].output;
        let (span, name) = match form {
            Some(span) => (span, source.quote(span)),
            None => (grammar.nonterminals[owner].span, format!("`{}`", grammar.written_name(owner))),
        };
        let kind = explainer.kind(procedure, alternatives, token);
        let tokens = BitSet::of(grammar.tokens.len(), group.iter().map(|conflict| conflict.token));
        let names = list(tokens.iter().map(|token| grammar.tokens[token].name.as_str()), "and");
        let diagnostic = diagnostics.add(severity, span, format!("{kind} conflict on {names} in {name}"));
        if !is_shown {
            continue;
        }
        explainer.describe(procedure, alternatives, token, form, diagnostic);
        let would_be_clear = note_lookahead(grammar, table, &group, diagnostic);
        let cause = Cause {
            kind: ConflictKind::ShiftReduce,
            tokens: tokens.iter().collect_vec(),
            rules: group.iter().concat_map(|conflict| rules_involved(table, conflict)).collect_vec(),
            ended: group.iter().concat_map(|conflict| conflict.rules.iter().copied()).collect_vec(),
            // Where more lookahead would tell, letting the token win would reject valid input.
            expect: (shift_wins && !would_be_clear).then(|| won_by_shifts(table).len()),
        };
        advise(&cause, diagnostic);
    }
}

/// Says what more tokens do for a choice, and returns whether they would make it clear.
fn note_lookahead(grammar: &Grammar, table: &Table, group: &[&Conflict], diagnostic: &mut Diagnostic) -> bool {
    let most_tokens = match &group[0].obstacle {
        None => lookahead::MOST_TOKENS,
        Some(Obstacle::Agreement(tokens)) => {
            let names = tokens.iter().map(|&token| grammar.tokens[token].name.as_str()).collect_vec();
            diagnostic.note(format!("two alternatives can both go on with {}", names.join(" ")));
            limits::LOOKAHEAD
        }
        Some(Obstacle::TooMuchWork) => {
            diagnostic.note("the search for tokens that make the choice clear takes too long, and was given up").note(
                format!(
                    "the limits are {} steps, and copies of rules up to {} times the grammar's size",
                    limits::lookahead_steps(grammar.size()),
                    limits::CONTEXT_GROWTH
                ),
            );
            return false;
        }
    };
    let needed = lookahead::needed(grammar, table, group, most_tokens);
    diagnostic.note(match needed {
        Ok(count) => format!("the choice would be clear with {count} tokens of lookahead: it is LL({count})"),
        Err(Obstacle::Agreement(_)) => format!("{most_tokens} tokens of lookahead would not make the choice clear"),
        Err(Obstacle::TooMuchWork) => {
            "the search for a longer lookahead that makes the choice clear was given up".to_owned()
        }
    });
    needed.is_ok()
}

/// Reports a grammar that cannot be rewritten at all. Also gives the empty prefix, if that is the cause.
pub fn report_failure<'a>(
    grammar: &'a Grammar,
    sets: &Sets,
    failure: &Failure,
    diagnostics: &'a mut Diagnostics,
) -> (&'a mut Diagnostic, &'a [Symbol]) {
    let Failure::Recursion(members) = failure else {
        return (
            diagnostics.error(grammar.settings.span, "this grammar is too large to rewrite for a top-down parser"),
            &[],
        );
    };
    let is_member = |symbol: &Symbol| symbol.nonterminal().is_some_and(|id| members.contains(&id));
    let rules = || {
        members.iter().concat_map(|&id| &grammar.nonterminals[id].rules).map(|&rule| (rule, &grammar.rules[rule].rhs))
    };
    let hidden =
        rules().find_map(|(rule, rhs)| Some((rule, &rhs[..=sets.leading(rhs).iter().skip(1).position(is_member)?])));
    let name = grammar.written_name(members[0]);
    let diagnostic = match hidden {
        Some((rule, prefix)) => diagnostics
            .error(
                grammar.production(rule).span,
                format!("`{name}` has left recursion that is hidden behind an empty prefix"),
            )
            .label(format!("`{}` can be empty", grammar.shown_names(prefix)))
            .note("a loop can stand only for a rule that starts with itself"),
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
    (diagnostic, hidden.map_or(&[], |(_, prefix)| prefix))
}
