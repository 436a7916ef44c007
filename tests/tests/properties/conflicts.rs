//! Replays the examples of conflicts through the automaton.

use fastrand::Rng;
use grmgen::ParserKind;
use grmgen::grammar::{Grammar, Symbol};
use grmgen::lr::examples::{Derivation, Finder, Node};
use grmgen::lr::{Automaton, StateId};
use grmgen::pipeline::Analysis;

use crate::{lr_family, random};

fn walk(automaton: &Automaton, from: StateId, symbols: &[Symbol]) -> Option<StateId> {
    symbols.iter().try_fold(from, |state, &symbol| automaton.states[state].target(symbol))
}

/// Checks each node against its rule, and gives the tree as text.
fn tree(grammar: &Grammar, derivation: &Derivation, node: usize) -> Option<(Symbol, String)> {
    match &derivation.nodes[node] {
        Node::Mark => None,
        Node::Leaf(symbol) => Some((*symbol, grammar.name(*symbol).to_owned())),
        Node::Rule(rule, children) => {
            let (symbols, texts): (Vec<_>, Vec<_>) =
                children.iter().filter_map(|&child| tree(grammar, derivation, child)).unzip();
            assert_eq!(symbols, grammar.rules[*rule].rhs);
            Some((Symbol::Nonterminal(grammar.rules[*rule].lhs), format!("[{} {}]", rule.0, texts.join(" "))))
        }
    }
}

/// Returns how many conflicts there are, and how many of them were shown to be ambiguities.
fn replay(analysis: &Analysis, text: &str) -> (usize, usize) {
    let (grammar, table) = (&analysis.grammar, lr_family::table(analysis));
    let mut ambiguous = 0;
    for (conflict, example) in table.conflicts.iter().zip(Finder::new(grammar, &analysis.sets, table).all_examples()) {
        let example = example.unwrap_or_else(|| panic!("{text}has no example for {conflict:?}"));
        assert_eq!(walk(&table.automaton, StateId::START, &example.prefix), Some(conflict.state), "{text}");
        let [first, second] = example.readings.each_ref().map(|reading| {
            let (derivation, leaves) = (&reading.derivation, reading.derivation.leaves());
            let before: Vec<_> = leaves.iter().map_while(|&leaf| leaf).collect();
            let root = derivation.root_symbol(grammar);
            let mut starts = table
                .automaton
                .states
                .entries()
                .filter(|(id, state)| state.goto(root).is_some() || *id == StateId::START);
            assert!(
                starts.any(|(start, _)| walk(&table.automaton, start, &before) == Some(conflict.state)),
                "{text}{}",
                derivation.draw(grammar)
            );
            assert!(derivation.draw(grammar).contains('•'));
            (tree(grammar, derivation, derivation.root).unwrap(), leaves)
        });
        if example.is_ambiguous {
            assert!(
                first.0.0 == second.0.0 && first.1 == second.1 && first.0.1 != second.0.1,
                "{text}{first:?}\n{second:?}"
            );
            ambiguous += 1;
        }
    }
    (table.conflicts.len(), ambiguous)
}

#[test]
fn examples_reach_their_conflicts_and_ambiguous_ones_have_two_trees() {
    let mut random = Rng::with_seed(16);
    let (mut conflicts, mut ambiguous) = (0, 0);
    for round in 0..420 {
        let text = random::grammar(&mut random, round % 3 == 0);
        let Some(analysis) = random::analyse(&text, ParserKind::Lalr) else { continue };
        let counts = replay(&analysis, &text);
        (conflicts, ambiguous) = (conflicts + counts.0, ambiguous + counts.1);
    }
    assert!(conflicts > 200 && ambiguous * 2 > conflicts && ambiguous < conflicts, "{ambiguous} of {conflicts}");
}

#[test]
fn an_ambiguity_under_thirteen_levels_is_found_within_the_budget() {
    let levels: String = (0..13)
        .map(|level| format!("e{level} : e{level} \"op{level}\" e{next} | e{next} ;\n", next = level + 1))
        .collect();
    for (bottom, conflicts) in
        [("e13 : 'n' | '(' e0 ')' | \"if\" e0 \"then\" e0 ;", 13), ("e13 : 'n' | '(' e0 ')' | e13 '^' e13 ;", 1)]
    {
        let text = format!("%%\n{levels}{bottom}");
        let (found, ambiguous) = replay(&random::analyse(&text, ParserKind::Lalr).unwrap(), &text);
        assert!(found >= conflicts && ambiguous == found, "{ambiguous} of {found}");
    }
}
