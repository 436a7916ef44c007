//! Warns of the inputs that a GLR parser would refuse as ambiguous, as far as they can be found.

use std::collections::BTreeSet;

use grmgen::grammar::{Grammar, Production, RuleId};
use grmgen::lr::compact::keeps_conflicts;
use grmgen::lr::conflicts;
use grmgen::lr::examples::{Derivation, Finder, Node};
use grmgen::pipeline::Analysis;
use grmgen::source::Diagnostics;

pub fn warn(analysis: &Analysis, diagnostics: &mut Diagnostics) {
    let Analysis { grammar, sets, .. } = analysis;
    let Some(table) = analysis.bottom_up().filter(|table| keeps_conflicts(grammar, table)) else { return };
    // These have a message already, which shows any ambiguity.
    let reported = conflicts::unexpected(grammar, table, &mut Diagnostics::default());
    let reported: BTreeSet<_> = reported.iter().map(|(conflict, _)| (conflict.state, conflict.token)).collect();
    let open = table.conflicts.iter().filter(|conflict| !reported.contains(&(conflict.state, conflict.token)));
    let mut known = BTreeSet::new();
    for example in Finder::new(grammar, sets, table).ambiguities(open.collect()) {
        let trees = example.readings.each_ref().map(|reading| &reading.derivation);
        let [Some(one), Some(other)] = trees.map(top_rule) else { continue };
        let [first, second] = [one.min(other), one.max(other)].map(|rule| grammar.production(rule));
        if is_settled(first, second) || !known.insert([first.span, second.span]) {
            continue;
        }
        describe(grammar, [first, second], trees, diagnostics);
    }
}

fn top_rule(derivation: &Derivation) -> Option<RuleId> {
    if let Node::Rule(rule, _) = derivation.nodes[derivation.root] { Some(rule) } else { None }
}

fn is_settled(first: &Production, second: &Production) -> bool {
    match (&first.merge, &second.merge) {
        _ if first.rank != second.rank => first.rank.min(second.rank) > 0,
        (Some((function, _)), Some((other, _))) => function == other,
        _ => false,
    }
}

fn describe(grammar: &Grammar, rules: [&Production; 2], trees: [&Derivation; 2], diagnostics: &mut Diagnostics) {
    let ([first, second], root) = (rules, grammar.written_name(trees[0].root_symbol(grammar)));
    let warning = diagnostics.warning(first.span, format!("`{root}` is ambiguous"));
    warning.note(format!("`{}` has two trees, so the parser gives an error for it", trees[0].sentence(grammar)));
    for (tree, title) in trees.into_iter().zip(["one", "the other"]) {
        warning.note(format!("{title}:\n{}", tree.draw(grammar)));
    }
    if first.span != second.span {
        warning.label("this rule matches").related(second.span, "and so does this");
        warning.help("give each rule a `%dprec`, of which the higher wins, or both the same `%merge <function>`");
    } else if first.is_visible() {
        warning.label("this rule matches in two ways");
        warning.help("choose one by precedence, or join them with `%merge <function>`");
    } else {
        warning.label("this matches in two ways").help("only a rule of its own can have `%dprec` or `%merge`");
    }
}
