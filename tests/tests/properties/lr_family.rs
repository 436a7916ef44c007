//! IELR(1) parses as canonical LR(1) does, with about as many states as LALR(1).

use fastrand::Rng;
use grmgen::ParserKind;
use grmgen::grammar::{Grammar, RuleId, TokenId};
use grmgen::lr::{Action, StateId, Table};
use grmgen::pipeline::{Analysis, Tables};

use crate::{random, tables};

pub fn table(analysis: &Analysis) -> &Table {
    let Tables::BottomUp(table) = &analysis.tables else { panic!("not a bottom-up analysis") };
    table
}

/// The textbook driver: the rules reduced, which fix the tree, or the position of the error.
pub fn run(grammar: &Grammar, table: &Table, tokens: &[TokenId]) -> Result<Vec<RuleId>, usize> {
    let (mut stack, mut rules, mut next) = (vec![StateId::START], Vec::new(), 0);
    while next <= tokens.len() {
        match table.action(stack[stack.len() - 1], tokens.get(next).copied().unwrap_or(TokenId::END)) {
            Action::Shift(target) => {
                stack.push(target);
                next += 1;
            }
            Action::Reduce(rule) => {
                stack.truncate(stack.len() - grammar.rules[rule].rhs.len());
                stack.push(table.automaton.states[stack[stack.len() - 1]].goto(grammar.rules[rule].lhs).unwrap());
                rules.push(rule);
            }
            Action::Error => return Err(next),
        }
    }
    Ok(rules)
}

/// Rules that end alike, reached through prefixes that differ: what merging gets wrong.
pub fn contexts(random: &mut Rng) -> String {
    let mut text = format!("{} 'c' 'd'\n%%\n", random::pick(random, &["%left", "%right", "%nonassoc"]));
    let layers: [(&[&str], &[&str], &[&str]); 2] =
        [(&["s"], &["'a'", "'b'"], &["u", "v"]), (&["u", "v"], &["'m'"], &["x", "y"])];
    for (names, prefixes, inner) in layers {
        for name in names.iter().flat_map(|name| [name, name]) {
            let ending = random::pick(random, &["", "", "'d'", "'d'", "'e'", "'f'"]);
            text +=
                &format!("{name} : {} {} {ending} ;\n", random::pick(random, prefixes), random::pick(random, inner));
        }
    }
    text + random::pick(random, &["x : 'c' ; y : 'c' ;", "x : 'c' | 'c' 'd' ; y : 'c' ;", "x : ; y : | 'c' ;"])
}

#[test]
fn a_lookahead_that_only_one_reduction_can_have_still_splits_a_later_state() {
    let text = "%% s : 'a' u 'd' | 'b' v 'd' ; u : 'm' x | 'm' y 'e' ; v : 'm' y | 'm' x 'f' ; x : 'c' ; y : 'c' ;";
    let conflicts = |kind| table(&random::analyse(text, kind).unwrap()).conflicts.len();
    assert_eq!([ParserKind::Lalr, ParserKind::Ielr, ParserKind::Lr1].map(conflicts), [1, 0, 0]);
}

#[test]
fn ielr_accepts_the_same_inputs_with_the_same_trees_as_canonical_lr() {
    let mut random = Rng::with_seed(4);
    let (mut compared, mut split, mut lalr_differs, mut accepted) = (0, 0, 0, 0);
    for _ in 0..2_500 {
        let text = if random.bool() { random::grammar(&mut random, true) } else { contexts(&mut random) };
        let [Some(lalr), Some(ielr), Some(canonical)] =
            [ParserKind::Lalr, ParserKind::Ielr, ParserKind::Lr1].map(|kind| random::analyse(&text, kind))
        else {
            continue;
        };
        compared += 1;
        split += usize::from(table(&ielr).automaton.states.len() > table(&lalr).automaton.states.len());
        for _ in 0..30 {
            let tokens = random::input(&mut random, &ielr.grammar, 10);
            let outcome = |analysis: &Analysis| run(&analysis.grammar, table(analysis), &tokens);
            assert_eq!(outcome(&ielr), outcome(&canonical), "{text}on {tokens:?}");
            lalr_differs += usize::from(outcome(&lalr) != outcome(&canonical));
            accepted += usize::from(outcome(&ielr).is_ok());
        }
    }
    assert!(
        compared > 1_000 && split > 30 && lalr_differs > 30 && accepted > 10_000,
        "{compared} {split} {lalr_differs} {accepted}"
    );
}

#[test]
fn packed_tables_with_bypassed_rules_act_as_the_reported_automaton() {
    let mut random = Rng::with_seed(11);
    let mut bypassed = 0;
    for _ in 0..1_500 {
        let has_precedence = random.bool();
        let text = random::grammar(&mut random, has_precedence);
        let Some(analysis) = random::analyse(&text, ParserKind::Lalr) else { continue };
        let (grammar, mask) = (&analysis.grammar, random.u32(..) | random.u32(..));
        let is_noop = |rule: RuleId| grammar.rules[rule].rhs.len() == 1 && mask >> rule.0 & 1 == 1;
        let loaded = grmgen_cli::run::tables::load(&analysis, &is_noop).unwrap();
        for _ in 0..20 {
            let tokens = random::input(&mut random, grammar, 10);
            let [ours, reported] = [
                tables::run(grammar, &loaded, &tokens).map_err(|error| error.span().start),
                run(grammar, table(&analysis), &tokens),
            ];
            bypassed += usize::from(ours != reported);
            let without_noops =
                |rules: Vec<RuleId>| rules.into_iter().filter(|&rule| !is_noop(rule)).collect::<Vec<_>>();
            assert_eq!(ours.map(without_noops), reported.map(without_noops), "{text}on {tokens:?}");
        }
    }
    assert!(bypassed > 2_000, "{bypassed}");
}
