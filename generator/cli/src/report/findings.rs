//! What `check` found, beside its diagnostics.

use grmgen::expand::Overrides;
use grmgen::grammar::{ConflictKind, Grammar, RuleId, Symbol};
use grmgen::ll;
use grmgen::lr::compact::keeps_conflicts;
use grmgen::lr::conflicts::{KINDS, kind_name};
use grmgen::lr::examples::{Derivation, Finder};
use grmgen::lr::splits;
use grmgen::pipeline::{Analysis, Tables};
use grmgen::source::wording::{count, printable};
use grmgen::source::{Diagnostic, Diagnostics, Label, Note, Severity, Source};
use serde_json::{Value, json};

use super::classes::classes;
use super::{Subject, lookahead};

pub fn text(source: &Source, analysis: &Analysis) -> String {
    let Analysis { grammar, sets, tables } = analysis;
    let counts = match tables {
        Tables::BottomUp(table) => {
            let conflicts = KINDS.map(|kind| format!("{} {}", table.count(kind), kind_name(kind))).join(" and ");
            let splits = match keeps_conflicts(grammar, table) {
                true => format!(
                    "; the parse splits at {}",
                    count(splits::take_out(table).1.iter().map(Vec::len).sum(), "place")
                ),
                false => String::new(),
            };
            format!(", {}, {conflicts} conflicts{splits}", count(table.automaton.states.len(), "state"))
        }
        Tables::TopDown(_) => String::new(),
    };
    let rules = count(grammar.written_rule_count(), "rule");
    let classes = classes(grammar, sets, analysis.bottom_up())
        .map(|class| format!("{}: {}\n", class.title, class.membership.word()));
    format!("{} ({}): {rules}{counts}\n{}", printable(source.path()), grammar.settings.parser, classes.concat())
}

pub fn json(source: &Source, overrides: &Overrides, diagnostics: &Diagnostics, analysis: Option<&Analysis>) -> Value {
    let subject = analysis.and_then(|analysis| Subject::new(source, analysis).ok());
    let table = subject.as_ref().map(|subject| &subject.table);
    let conflicts = match (analysis.map(|analysis| &analysis.tables), &subject) {
        (Some(Tables::BottomUp(_)), Some(subject)) => bottom_up_conflicts(subject),
        (Some(Tables::TopDown(Ok(table) | Err(ll::Failure::Conflicts(table)))), Some(subject)) => {
            top_down_conflicts(subject.grammar, table)
        }
        _ => Vec::new(),
    };
    let classes = analysis.map(|analysis| classes(&analysis.grammar, &analysis.sets, analysis.bottom_up()));
    let least_lookahead = analysis
        .zip(classes.as_ref())
        .and_then(|(analysis, [_, rewritten, ..])| lookahead::least(source, overrides, analysis, rewritten.membership));
    let classes = classes.map(|all| all.iter().map(|class| (class.key, class.membership.word())).collect::<Value>());
    json!({
        "diagnostics": diagnostics.sorted().into_iter().map(|found| diagnostic(source, found)).collect::<Vec<_>>(),
        "states": table.map(|table| table.automaton.states.len()),
        "shift_reduce": table.map(|table| table.count(ConflictKind::ShiftReduce)),
        "reduce_reduce": table.map(|table| table.count(ConflictKind::ReduceReduce)),
        "conflicts": conflicts,
        "classes": classes,
        "lookahead": least_lookahead,
    })
}

fn diagnostic(source: &Source, diagnostic: &Diagnostic) -> Value {
    let place = |label: &Label| {
        let (start, end) = (label.span.start, label.span.end);
        json!({ "file": source.file_at(start).path, "line": source.line(start), "column": source.column(start), "end_line": source.line(end), "end_column": source.column(end), "label": label.text })
    };
    let mut fields = place(&diagnostic.primary);
    fields["message"] = diagnostic.message.as_str().into();
    fields["severity"] = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning(_) => "warning",
        Severity::Note => "note",
    }
    .into();
    fields["related"] = diagnostic.related.iter().map(place).collect();
    fields["notes"] = diagnostic.notes.iter().map(|(Note::Fact(text) | Note::Help(text))| text.as_str()).collect();
    fields
}

fn names(grammar: &Grammar, symbols: impl IntoIterator<Item = Symbol>) -> Value {
    let name = |symbol: Symbol| symbol.nonterminal().map_or(grammar.name(symbol), |id| grammar.written_name(id));
    symbols.into_iter().map(name).collect()
}

fn numbers(grammar: &Grammar, rules: &[RuleId]) -> Value {
    rules.iter().map(|&rule| grammar.rules[rule].number).collect()
}

fn bottom_up_conflicts(subject: &Subject) -> Vec<Value> {
    let (grammar, table) = (subject.grammar, &*subject.table);
    if table.conflicts.is_empty() {
        return Vec::new();
    }
    let examples = Finder::new(grammar, subject.sets, table).all_examples();
    let derivation = |derivation: &Derivation| json!({ "symbols": names(grammar, derivation.leaves().into_iter().flatten()), "drawing": derivation.draw(grammar) });
    let conflicts = table.conflicts.iter().zip(&examples).map(|(conflict, example)| {
        json!({
            "kind": kind_name(conflict.kind()),
            "state": conflict.state.0,
            "token": grammar.tokens[conflict.token].name,
            "rules": numbers(grammar, &conflict.rules),
            "example": names(grammar, example.iter().flat_map(|example| example.prefix.iter().copied())),
            "ambiguous": example.as_ref().is_some_and(|example| example.is_ambiguous),
            "derivations": example.iter().flat_map(|example| &example.readings).map(|reading| derivation(&reading.derivation)).collect::<Vec<_>>(),
        })
    });
    conflicts.collect()
}

fn top_down_conflicts(grammar: &Grammar, table: &ll::Table) -> Vec<Value> {
    let explainer = ll::Explainer::new(grammar, &table.form);
    let conflicts = table.conflicts.iter().map(|conflict| {
        let ll::Conflict { procedure, alternatives, token, .. } = conflict;
        let mut rules = ll::conflicts::rules_involved(table, conflict);
        rules.sort_unstable();
        rules.dedup();
        json!({
            "kind": explainer.kind(*procedure, alternatives, *token),
            "token": grammar.tokens[*token].name,
            "rules": numbers(grammar, &rules),
            "example": names(grammar, explainer.example(*procedure, alternatives, *token)),
        })
    });
    conflicts.collect()
}
