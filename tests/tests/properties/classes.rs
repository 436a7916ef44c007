//! The classes that `check` infers, against building each kind of parser.

use fastrand::Rng;
use grmgen::ParserKind;
use grmgen::grammar::{Grammar, Sets};
use grmgen::{ll, lr};
use grmgen_cli::report::classes::{Membership, classes};

use crate::{lr_family, random, rewriting};

fn by_building(grammar: &Grammar, sets: &Sets, kind: ParserKind) -> Membership {
    let automaton = lr::construct(grammar, sets, kind).unwrap();
    if automaton.states.iter().all(|state| state.contested_tokens(grammar).is_empty()) {
        return Membership::Yes;
    }
    if lr::Table::resolve(grammar, automaton).conflicts.is_empty() {
        Membership::WithPrecedence
    } else {
        Membership::No
    }
}

/// Two rules that end alike in two contexts, which LALR(1) merges.
fn crossed(random: &mut Rng) -> String {
    let starts = ["'a' x", "'a' y", "'b' x", "'b' y"];
    let rules = starts.map(|start| format!("{start} {}", random::pick(random, &["'d'", "'e'", "'f'"])));
    format!("%% s : {} ; x : 'c' ; y : 'c' ;", rules.join(" | "))
}

#[test]
fn small_grammars_get_exact_answers() {
    let mut random = Rng::with_seed(22);
    let mut answers = Vec::new();
    for round in 0..900 {
        let text = match round % 8 {
            0 => rewriting::operator_grammar(&mut random),
            1 => lr_family::contexts(&mut random),
            2 => crossed(&mut random),
            _ => random::grammar(&mut random, round % 8 > 3),
        };
        let Some(analysis) = random::analyse(&text, ParserKind::Lalr) else { continue };
        let (grammar, sets) = (&analysis.grammar, &analysis.sets);
        let [_, rewritten, _, slr, lalr, lr1] = classes(grammar, sets, None).map(|class| class.membership);
        let built = [ParserKind::Slr, ParserKind::Lalr, ParserKind::Ielr].map(|kind| by_building(grammar, sets, kind));
        assert_eq!([slr, lalr, lr1], built, "{text}");
        let top_down = ll::construct(grammar, sets, &ll::Verdicts::new(grammar, sets));
        let is_top_down = top_down.is_ok_and(|table| table.conflicts.is_empty());
        assert!(rewritten != Membership::Unknown && is_top_down == (rewritten != Membership::No), "{text}");
        answers.push((lalr, lr1));
    }
    let count = |answer| answers.iter().filter(|&&found| found == answer).count();
    let [no, settled, yes] = [Membership::No, Membership::WithPrecedence, Membership::Yes];
    let counts = [(no, no), (settled, settled), (yes, yes), (no, yes)].map(count);
    assert!(counts.iter().all(|&count| count > 10), "{counts:?}");
}
