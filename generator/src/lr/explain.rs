//! Puts conflicts into words.

use std::cell::LazyCell;
use std::collections::{BTreeMap, HashSet};

use super::conflicts::{kind_name, shifting_rules};
use super::examples::{Example, Finder};
use super::{Conflict, Item, Table};
use crate::base::BitSet;
use crate::grammar::{Grammar, ParserKind, Sets, TokenId};
use crate::source::wording::{count, list};
use crate::source::{Diagnostic, Diagnostics, Severity};

/// Conflicts between the same written rules have one cause, whatever their states and tokens.
pub fn report(
    grammar: &Grammar,
    sets: &Sets,
    table: &Table,
    conflicts: &[(&Conflict, Severity)],
    diagnostics: &mut Diagnostics,
) {
    let mut groups = BTreeMap::<_, Vec<&Conflict>>::new();
    for &(conflict, severity) in conflicts {
        let productions: Vec<_> = conflict.rules.iter().map(|&rule| grammar.rules[rule].recipe.production).collect();
        groups.entry((severity, productions, conflict.kind())).or_default().push(conflict);
    }
    let upgrades = LazyCell::new(|| Upgrade::all(grammar, sets));
    let mut finder = None;
    for ((severity, _, kind), group) in groups {
        let is_shown = diagnostics.advice_budget() > 0;
        let tokens = BitSet::of(grammar.tokens.len(), group.iter().map(|conflict| conflict.token));
        let names = list(tokens.iter().map(|token| grammar.tokens[token].name.as_str()), "and");
        let first = group[0];
        let reduced = grammar.production(first.rules[0]);
        let diagnostic = diagnostics.add(severity, reduced.span, format!("{} conflict on {names}", kind_name(kind)));
        diagnostic.label(format!("reduce: end {} here", reduced.quoted()));
        for other in first.rules[1..].iter().take(4).map(|&rule| grammar.production(rule)) {
            diagnostic.related(other.span, format!("or end {}", other.quoted()));
        }
        for shifting in shifting_rules(grammar, table, first).into_iter().take(3).map(|rule| grammar.production(rule)) {
            diagnostic.related(
                shifting.span,
                format!("or shift {}, in {}", grammar.tokens[first.token].name, shifting.quoted()),
            );
        }
        if group.len() > 1 {
            let states = BitSet::of(table.automaton.states.len(), group.iter().map(|conflict| conflict.state)).len();
            diagnostic.note(format!(
                "these are {} in {}, with one cause",
                count(group.len(), "conflict"),
                count(states, "state")
            ));
        }
        let Some(example) =
            is_shown.then(|| finder.get_or_insert_with(|| Finder::new(grammar, sets, table)).example(first)).flatten()
        else {
            continue;
        };
        show(grammar, first, &example, diagnostic);
        let upgrade = (!example.is_ambiguous)
            .then(|| upgrades.iter().find(|upgrade| group.iter().all(|conflict| upgrade.removes(table, conflict))));
        if let Some(upgrade) = upgrade.flatten() {
            diagnostic.help(format!("`%parser {}` removes this conflict", upgrade.kind));
        } else {
            advise(grammar, first, &example, diagnostic);
        }
    }
}

fn show(grammar: &Grammar, conflict: &Conflict, example: &Example, diagnostic: &mut Diagnostic) {
    let first = &example.readings[0].derivation;
    let prefix =
        example.prefix.iter().filter(|symbol| symbol.token().is_none_or(|token| !grammar.tokens[token].is_selector));
    let prefix: String = prefix.map(|&symbol| format!("{} ", grammar.name(symbol))).collect();
    diagnostic.note(format!("a shortest input that gets here: {prefix}• {}", grammar.tokens[conflict.token].name));
    if example.is_ambiguous {
        let root = &grammar.nonterminals[first.root_symbol(grammar)].name;
        diagnostic.note(format!("the grammar is ambiguous: as `{root}`, `{}` has two trees", first.sentence(grammar)));
    }
    for reading in &example.readings {
        diagnostic.note(format!("if the parser {}:\n{}", reading.action(grammar), reading.derivation.draw(grammar)));
    }
}

/// Precedence drops one reading for good, which is right only where both are of the same input.
fn advise(grammar: &Grammar, conflict: &Conflict, example: &Example, diagnostic: &mut Diagnostic) {
    if !example.is_ambiguous {
        diagnostic.help(
            "one token of lookahead cannot tell these apart; put the choice off by writing the shorter rule out where it is used, or mark it `%inline`",
        );
        return;
    }
    if !conflict.shifts {
        diagnostic.help("precedence never chooses between two rules: make their inputs differ, or merge them");
        return;
    }
    let (rule, token) = (&grammar.rules[conflict.rules[0]], &grammar.tokens[conflict.token]);
    let name = token.written();
    let is_operator = rule.rhs.len() > 1 && rule.rhs[0].nonterminal() == Some(rule.lhs);
    let keyword = if is_operator { "%left" } else { "%precedence" };
    diagnostic.help(match rule.precedence.map(|own| (own, &grammar.tokens[own])) {
        _ if conflict.token == TokenId::END => return,
        Some((own, _)) if own == conflict.token => format!("`%left {name}` would reduce, and `%right {name}` would shift"),
        Some((_, own)) if own.precedence.is_some() && token.precedence.is_some() => {
            format!("{} and {name} share a `%precedence` line; `%left` there would reduce, and `%right` would shift", own.written())
        }
        Some((_, own)) => format!("`{keyword} {}` on a line before `{keyword} {name}` would shift, and the other order would reduce", own.written()),
        None => format!("`%prec LOWER` on this rule, with `%precedence LOWER` on a line before `{keyword} {name}`, would shift; the other order would reduce"),
    });
}

/// A stronger kind of parser, and the conflicts that it still has.
struct Upgrade {
    kind: ParserKind,
    remaining: HashSet<(Vec<Item>, TokenId)>,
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
            Some(Self { kind, remaining: table.conflicts.iter().map(|conflict| Self::key(&table, conflict)).collect() })
        };
        stronger.iter().filter_map(upgrade).collect()
    }

    fn key(table: &Table, conflict: &Conflict) -> (Vec<Item>, TokenId) {
        (table.automaton.states[conflict.state].kernel.clone(), conflict.token)
    }

    fn removes(&self, table: &Table, conflict: &Conflict) -> bool {
        !self.remaining.contains(&Self::key(table, conflict))
    }
}
