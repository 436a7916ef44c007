//! Holds the conflicts against `%expect`.

use super::{Conflict, Table};
use crate::base::{CollectVec, ConcatMap, SortedMap};
use crate::grammar::{ConflictKind, Dialect, Grammar, ParserKind, RuleId, Symbol, TokenId};
use crate::source::wording::count;
use crate::source::{Diagnostic, Diagnostics, Severity, Span, Warning};

pub const KINDS: [ConflictKind; 2] = [ConflictKind::ShiftReduce, ConflictKind::ReduceReduce];

/// The conflicts of one message, top-down or bottom-up, as far as advice needs to know them.
pub struct Cause {
    pub kind: ConflictKind,
    pub tokens: Vec<TokenId>,
    /// All the rules that they are about.
    pub rules: Vec<RuleId>,
    /// Those that could end before the token.
    pub ended: Vec<RuleId>,
    /// The count for `%expect`, if one side may be dropped for good. That loses no input only in an ambiguity.
    pub expect: Option<usize>,
}

/// Adds the cures for a cause to its message.
pub type Advise<'a> = &'a mut dyn FnMut(&Cause, &mut Diagnostic);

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
        // Bison warns of the conflicts of a `%glr-parser` too.
        None if settings.parser == ParserKind::Glr && !(settings.dialect == Dialect::Yacc && settings.glr) => None,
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
        // By alternative: what it expects, and the conflicts of each rule that it was written out as.
        let mut counts = SortedMap::<Span, (usize, Vec<usize>)>::default();
        for rule in grammar.rule_ids() {
            let Some(expected) = expects(rule, kind) else { continue };
            let own = table.conflicts.iter().filter(|conflict| conflict.rules.contains(&rule));
            let (_, found) = counts.get_or_insert(grammar.production(rule).span, (expected, Vec::new()));
            found.push(own.map(|conflict| conflict.count(kind)).sum());
        }
        for (span, (expected, found)) in counts.into_entries() {
            let total = found.iter().sum();
            if total != expected && found.iter().any(|&each| each != expected) {
                let found = count(total, &format!("{} conflict", kind_name(kind)));
                diagnostics.error(span, format!("{found} found in this rule, {expected} expected"));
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
    table.conflicts.iter().filter_map(|conflict| Some((conflict, gravest(conflict)?))).collect_vec()
}

/// The rules in which the conflict's token would be shifted.
pub fn shifting_rules(grammar: &Grammar, table: &Table, conflict: &Conflict) -> Vec<RuleId> {
    let target = table.automaton.states[conflict.state].target(Symbol::Token(conflict.token));
    let mut rules: Vec<_> =
        target.iter().concat_map(|&target| &table.automaton.states[target].kernel).map(|item| item.rule).collect_vec();
    rules.dedup_by_key(|rule| grammar.rules[*rule].recipe.production);
    rules
}
