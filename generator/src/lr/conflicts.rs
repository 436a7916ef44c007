//! Holds the conflicts against `%expect`, and reports those that are not expected.

use std::collections::BTreeSet;

use super::{Conflict, Item, Table};
use crate::grammar::{ConflictKind, Dialect, Grammar, ParserKind, RuleId, Sets, Symbol, TokenId};
use crate::source::wording::count;
use crate::source::{Diagnostics, Severity, Warning};

pub const KINDS: [ConflictKind; 2] = [ConflictKind::ShiftReduce, ConflictKind::ReduceReduce];

pub fn kind_name(kind: ConflictKind) -> &'static str {
    match kind {
        ConflictKind::ShiftReduce => "shift/reduce",
        ConflictKind::ReduceReduce => "reduce/reduce",
    }
}

/// How grave it is to have `found` conflicts of that kind, unless that is what the grammar expects.
/// A count that is declared and wrong is reported here.
pub fn judge_count(
    grammar: &Grammar,
    kind: ConflictKind,
    found: usize,
    diagnostics: &mut Diagnostics,
) -> Option<Severity> {
    let settings = &grammar.settings;
    let warning = Severity::Warning(match kind {
        ConflictKind::ShiftReduce => Warning::ShiftReduce,
        ConflictKind::ReduceReduce => Warning::ReduceReduce,
    });
    // Outside GLR, Bison holds a grammar to `%expect` but not to `%expect-rr`.
    let is_binding = |kind| {
        settings.dialect == Dialect::Grm
            || settings.expected(kind).is_some() && (kind == ConflictKind::ShiftReduce || settings.glr)
    };
    match settings.expected(kind) {
        Some(expected) if expected.count == found => None,
        Some(expected) => {
            let severity = if is_binding(kind) { Severity::Error } else { warning };
            let found_text = count(found, &format!("{} conflict", kind_name(kind)));
            diagnostics.add(severity, expected.span, format!("{found_text} found, {} expected", expected.count));
            (found > expected.count).then_some(severity)
        }
        None if found == 0 => None,
        None => Some(if KINDS.into_iter().any(is_binding) { Severity::Error } else { warning }),
    }
}

/// The conflicts that the grammar does not expect, each with how grave it is.
pub fn unexpected<'a>(
    grammar: &Grammar,
    table: &'a Table,
    diagnostics: &mut Diagnostics,
) -> Vec<(&'a Conflict, Severity)> {
    let expects = |rule: RuleId, kind| {
        grammar.production(rule).expectations.iter().find(|(given, _)| *given == kind).map(|&(_, number)| number)
    };
    let mut severities = Vec::new();
    for kind in KINDS {
        for rule in grammar.rule_ids() {
            let Some(expected) = expects(rule, kind) else { continue };
            let found: usize = table
                .conflicts
                .iter()
                .filter(|conflict| conflict.rules.contains(&rule))
                .map(|conflict| conflict.count(kind))
                .sum();
            if found != expected {
                let found = count(found, &format!("{} conflict", kind_name(kind)));
                diagnostics
                    .error(grammar.production(rule).span, format!("{found} found in this rule, {expected} expected"));
            }
        }
        let is_open = move |conflict: &Conflict| {
            grammar.settings.expected(kind).is_some()
                || conflict.rules.iter().all(|&rule| expects(rule, kind).is_none())
        };
        let found =
            table.conflicts.iter().filter(|conflict| is_open(conflict)).map(|conflict| conflict.count(kind)).sum();
        let severity = judge_count(grammar, kind, found, diagnostics);
        severities.push(move |conflict: &Conflict| severity.filter(|_| conflict.count(kind) > 0 && is_open(conflict)));
    }
    let gravest = |conflict| severities.iter().filter_map(|severity| severity(conflict)).min();
    table.conflicts.iter().filter_map(|conflict| Some((conflict, gravest(conflict)?))).collect()
}

/// The rules in which the conflict's token would be shifted.
pub fn shifting_rules(grammar: &Grammar, table: &Table, conflict: &Conflict) -> Vec<RuleId> {
    let target = table.automaton.states[conflict.state].target(Symbol::Token(conflict.token));
    let mut rules: Vec<_> =
        target.iter().flat_map(|&target| &table.automaton.states[target].kernel).map(|item| item.rule).collect();
    rules.dedup_by_key(|rule| grammar.rules[*rule].recipe.production);
    rules
}

/// The stronger kind of parser that does not have a conflict, if there is one.
struct Upgrade {
    kind: ParserKind,
    remaining: BTreeSet<(Vec<Item>, TokenId)>,
}

impl Upgrade {
    fn all(grammar: &Grammar, sets: &Sets) -> Vec<Self> {
        let stronger: &[_] = match grammar.settings.parser {
            ParserKind::Slr => &[ParserKind::Lalr, ParserKind::Ielr],
            ParserKind::Lalr => &[ParserKind::Ielr],
            _ => &[],
        };
        let upgrade = |&kind: &ParserKind| {
            let table = Table::resolve(grammar, super::construct(grammar, sets, kind).ok()?);
            let remaining = table
                .conflicts
                .iter()
                .map(|conflict| (table.automaton.states[conflict.state].kernel.clone(), conflict.token));
            Some(Self { kind, remaining: remaining.collect() })
        };
        stronger.iter().filter_map(upgrade).collect()
    }

    fn removes(&self, table: &Table, conflict: &Conflict) -> bool {
        !self.remaining.contains(&(table.automaton.states[conflict.state].kernel.clone(), conflict.token))
    }
}

pub fn report(
    grammar: &Grammar,
    sets: &Sets,
    table: &Table,
    conflicts: &[(&Conflict, Severity)],
    diagnostics: &mut Diagnostics,
) {
    let upgrades = std::cell::LazyCell::new(|| Upgrade::all(grammar, sets));
    for &(conflict, severity) in conflicts {
        let kind = if conflict.shifts { ConflictKind::ShiftReduce } else { ConflictKind::ReduceReduce };
        let first = grammar.production(conflict.rules[0]);
        let diagnostic = diagnostics.add(
            severity,
            first.span,
            format!("{} conflict on {}", kind_name(kind), grammar.tokens[conflict.token].name),
        );
        diagnostic.label(format!("reduce by `{}`", first.text));
        for &rule in &conflict.rules[1..] {
            diagnostic
                .related(grammar.production(rule).span, format!("or reduce by `{}`", grammar.production(rule).text));
        }
        for rule in shifting_rules(grammar, table, conflict) {
            diagnostic
                .related(grammar.production(rule).span, format!("or shift, in `{}`", grammar.production(rule).text));
        }
        if let Some(upgrade) = upgrades.iter().find(|upgrade| upgrade.removes(table, conflict)) {
            diagnostic.help(format!("`%parser {}` removes this conflict", upgrade.kind));
        }
    }
}
