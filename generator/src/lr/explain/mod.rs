//! Puts conflicts into words.

mod lookahead;
mod places;
mod predecessors;

use self::places::{Place, Places};
use self::predecessors::Predecessors;
use super::conflicts::{Advise, Cause, kind_name};
use super::examples::{Example, Finder};
use super::{Conflict, Item, Table};
use crate::base::{BitSet, CollectVec, ConcatMap, HashMap, SortedMap};
use crate::grammar::{Grammar, RuleId, Sets};
use crate::source::wording::{count, list};
use crate::source::{Diagnostic, Diagnostics, Severity, Source};

/// Conflicts between the same written rules have one cause, whatever their states and tokens.
pub fn report(
    source: &Source,
    grammar: &Grammar,
    sets: &Sets,
    table: &Table,
    conflicts: &[(&Conflict, Severity)],
    advise: Advise,
    diagnostics: &mut Diagnostics,
) {
    if conflicts.is_empty() {
        return;
    }
    let predecessors = &Predecessors(table.automaton.predecessors());
    let places = Places { source, grammar, sets, automaton: &table.automaton, predecessors };
    let (mut groups, mut known) = (SortedMap::<_, Vec<&Conflict>>::default(), HashMap::new());
    for &(conflict, severity) in conflicts {
        let mut ended = (conflict.rules.iter())
            .map(|&rule| known.entry((conflict.state, rule)).or_insert_with(|| ending(&places, conflict, rule)).clone())
            .collect_vec();
        ended.dedup();
        groups.get_or_default((severity, ended, conflict.kind())).push(conflict);
    }
    let mut finder = None;
    for ((severity, ended, kind), group) in groups.into_entries() {
        let is_shown = diagnostics.advice_budget() > 0;
        let tokens = BitSet::of(grammar.tokens.len(), group.iter().map(|conflict| conflict.token));
        let names = list(tokens.iter().map(|token| grammar.tokens[token].name.as_str()), "and");
        let first = group[0];
        let diagnostic = diagnostics.add(severity, ended[0].span, format!("{} conflict on {names}", kind_name(kind)));
        let endings = label(&places, first, diagnostic);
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
        show(grammar, first, &endings, &example, diagnostic);
        if !example.is_ambiguous {
            diagnostic.note(match lookahead::needed(grammar, &table.automaton, predecessors, first) {
                Some(2) => "the parser needs two tokens of lookahead here, and has one",
                Some(_) => "the parser needs three tokens of lookahead here, and has one",
                None => "this parser cannot tell these apart by the next token",
            });
        } else if !first.shifts {
            diagnostic.note("precedence never chooses between two reductions; their inputs have to differ");
        }
        let rules = BitSet::of(grammar.rules.len(), group.iter().concat_map(|conflict| conflict.rules.iter().copied()));
        let rules = rules.iter().collect_vec();
        let expect = example.is_ambiguous.then(|| table.count(kind));
        advise(&Cause { kind, ended: rules.clone(), rules, tokens: tokens.iter().collect_vec(), expect }, diagnostic);
    }
}

/// Whether a few more tokens of lookahead would settle all these conflicts, as far as a short search tells.
pub fn yield_to_lookahead(grammar: &Grammar, table: &Table, conflicts: &[(&Conflict, Severity)]) -> bool {
    let predecessors = &Predecessors(table.automaton.predecessors());
    conflicts.iter().all(|(conflict, _)| lookahead::needed(grammar, &table.automaton, predecessors, conflict).is_some())
}

fn ending(places: &Places, conflict: &Conflict, rule: RuleId) -> Place {
    places.of(conflict.state, Item { rule, dot: places.grammar.rules[rule].rhs.len() as u32 }, conflict.token)
}

/// Marks each move in the grammar's text. Returns how it has named the rules that could end.
fn label(places: &Places, conflict: &Conflict, diagnostic: &mut Diagnostic) -> Vec<String> {
    let (grammar, states) = (places.grammar, &places.automaton.states);
    let ended = conflict.rules.iter().take(5).map(|&rule| ending(places, conflict, rule)).collect_vec();
    let names = ended.iter().zip(&conflict.rules).map(|(place, &rule)| {
        // Two ways to write one rule out are told apart by what each has taken.
        let is_twice = ended.iter().filter(|other| *other == place).count() > 1;
        if is_twice { format!("`{}`", grammar.variant_text(rule)) } else { place.quoted.clone() }
    });
    let names = names.collect_vec();
    diagnostic.label(format!("reduce: end {} here", names[0]));
    for (place, name) in ended.iter().zip(&names).skip(1) {
        diagnostic.related(place.span, format!("or end {name}"));
    }
    let items = states[conflict.state].shift(conflict.token).into_iter().concat_map(|target| &states[target].kernel);
    let mut shifting = Vec::new();
    for item in items {
        let place = places.of(conflict.state, Item { dot: item.dot - 1, ..*item }, conflict.token);
        if !shifting.contains(&place) {
            diagnostic
                .related(place.span, format!("or shift {}, in {}", grammar.tokens[conflict.token].name, place.quoted));
            shifting.push(place);
        }
        if shifting.len() == 3 {
            break;
        }
    }
    names
}

fn show(grammar: &Grammar, conflict: &Conflict, endings: &[String], example: &Example, diagnostic: &mut Diagnostic) {
    let first = &example.readings[0].derivation;
    let prefix: String =
        example.prefix.iter().filter_map(|&symbol| grammar.shown_name(symbol)).map(|name| format!("{name} ")).collect();
    diagnostic.note(format!("a shortest input that gets here: {prefix}• {}", grammar.tokens[conflict.token].name));
    if example.is_ambiguous {
        let root = grammar.written_name(first.root_symbol(grammar));
        diagnostic.note(format!("the grammar is ambiguous: as `{root}`, `{}` has two trees", first.sentence(grammar)));
    }
    for reading in &example.readings {
        let ended = conflict.rules.iter().zip(endings).find(|&(&rule, _)| rule == reading.item.rule);
        let action = match ended {
            _ if !reading.item.rest(grammar).is_empty() => "shifts".to_owned(),
            Some((_, name)) => format!("ends {name}"),
            None => format!("ends {}", grammar.production(reading.item.rule).quoted()),
        };
        diagnostic.note(format!("if the parser {action}:\n{}", reading.derivation.draw(grammar)));
    }
}
