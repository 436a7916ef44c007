//! A parser whose table would loop gives a syntax error there, and is otherwise that table's.

use fastrand::Rng;
use grmgen::ParserKind;
use grmgen::expand::Overrides;
use grmgen::grammar::{Grammar, RuleId, TokenId};
use grmgen::lr::{Action, StateId, Table};
use grmgen::pipeline;
use grmgen::source::{Diagnostics, Source};
use grmgen_cli::run::recorder::Recorder;
use grmgen_cli::run::tables::load;
use grmgen_runtime::v1 as rt;

use crate::{lr_family, random, tables};

/// Far more than these grammars take on a few tokens, unless they never end.
const MOST_STEPS: usize = 3_000;

/// Why the textbook driver did not accept.
#[derive(Clone, Copy, PartialEq)]
enum Stop {
    Refuses,
    Circles,
    Grows,
    ShiftsEnd,
}

/// The rules reduced, or else the number of tokens taken. The end of the input is never used up.
fn run(grammar: &Grammar, table: &Table, tokens: &[TokenId]) -> Result<Vec<RuleId>, (usize, Stop)> {
    let states = &table.automaton.states;
    let (mut stack, mut rules, mut next, mut ends) = (vec![StateId::START], Vec::new(), 0, 0);
    for _ in 0..MOST_STEPS {
        let top = stack[stack.len() - 1];
        if states[top].reductions.iter().any(|reduction| grammar.is_accept_rule(reduction.rule)) {
            return Ok(rules);
        }
        match table.action(top, tokens.get(next).copied().unwrap_or(TokenId::END)) {
            Action::Shift(target) => {
                stack.push(target);
                if next < tokens.len() { next += 1 } else { ends += 1 }
            }
            Action::Reduce(rule) => {
                stack.truncate(stack.len() - grammar.rules[rule].rhs.len());
                stack.push(states[stack[stack.len() - 1]].goto(grammar.rules[rule].lhs).unwrap());
                rules.push(rule);
            }
            Action::Error => return Err((next, Stop::Refuses)),
        }
    }
    let stop = match (ends, stack.len()) {
        (100.., _) => Stop::ShiftsEnd,
        (_, 100..) => Stop::Grows,
        _ => Stop::Circles,
    };
    Err((next, stop))
}

/// Mostly nonterminals and empty rules, with precedence that lets reductions win.
fn cyclic_grammar(random: &mut Rng) -> String {
    let mut text = format!("%token END 0\n%recovery {}\n", random::pick(random, &["repair", "panic"]));
    text += random::pick(random, &["", "", "%define lr.default-reduction accepting\n"]);
    text += "%nonassoc 'c'\n%left 'a'\n%right 'b'\n%%\n";
    for name in ["s", "x", "y", "z"] {
        for _ in 0..random.usize(2..=3) {
            text += &format!("{name} : ");
            for _ in 0..random::pick(random, &[0, 1, 1, 1, 2, 2, 3]) {
                let symbols = ["s ", "x ", "y ", "z ", "x ", "y ", "z ", "'a' ", "'b' ", "'c' ", "'a' ", "END "];
                text += random::pick(random, &symbols);
            }
            text += random::pick(random, &[";\n", ";\n", ";\n", "%prec 'a' ;\n", "%prec 'b' ;\n", "%prec 'c' ;\n"]);
        }
    }
    text
}

#[test]
fn random_cyclic_grammars_parse_as_their_tables_do_but_never_hang() {
    let mut random = Rng::with_seed(21);
    let (mut stops, mut accepted) = (Vec::new(), 0);
    for _ in 0..900 {
        let text = cyclic_grammar(&mut random);
        let kind = random::pick(&mut random, &[ParserKind::Lalr, ParserKind::Ielr, ParserKind::Lr1, ParserKind::Slr]);
        let (source, overrides) = (Source::new("g.grm", &text), Overrides { parser: Some(kind), ..Default::default() });
        let Some(analysis) = pipeline::build_tables(&source, &overrides, &mut Diagnostics::default()) else {
            continue;
        };
        let mut diagnostics = Diagnostics::default();
        analysis.check_runnable(&mut diagnostics);
        assert!(!diagnostics.has_errors(), "{text}");
        let is_warned = !diagnostics.sorted().is_empty();

        let (grammar, table, mask) = (&analysis.grammar, lr_family::table(&analysis), random.u32(..));
        let is_noop = |rule: RuleId| grammar.rules[rule].rhs.len() == 1 && mask >> rule.0 & 1 == 1;
        let without_noops = |rules: Vec<RuleId>| rules.into_iter().filter(|&rule| !is_noop(rule)).collect::<Vec<_>>();
        let loaded = load(&analysis, &is_noop).unwrap();
        let alphabet: Vec<_> = grammar.tokens.ids().filter(|&token| token >= TokenId::UNDEFINED).collect();
        for _ in 0..8 {
            let mut tokens = random::input(&mut random, grammar, 5);
            tokens.retain(|&token| token != TokenId::END);
            tokens.extend((random.u8(..4) == 0).then(|| random::pick(&mut random, &alphabet)));
            let context = format!("{kind}: {text}on {tokens:?}");
            let (found, expected) = (tables::run(grammar, &loaded, &tokens), run(grammar, table, &tokens));
            match expected {
                Ok(rules) => {
                    assert_eq!(found.ok().map(without_noops), Some(without_noops(rules)), "{context}");
                    accepted += usize::from(is_warned);
                }
                Err((position, stop)) => {
                    let error = found.expect_err(&context);
                    assert!(error.span().start == position && (is_warned || stop == Stop::Refuses), "{context}");
                    for &token in &alphabet[1..] {
                        let longer = run(grammar, table, &[&tokens[..position], &[token]].concat());
                        let fits = longer.err().is_none_or(|(taken, _)| taken > position);
                        let is_named = error.expected().contains(&grammar.tokens[token].display_name().as_str());
                        assert_eq!(is_named, fits, "{context}");
                    }
                    let recorder = Recorder::new(grammar, &loaded);
                    let recovered = rt::recover(recorder, loaded.starts[0], tables::input(&tokens), drop);
                    assert_eq!(recovered.errors[0].span(), error.span(), "{context}");
                    stops.push(stop);
                }
            }
        }
    }
    let counts =
        [Stop::Circles, Stop::Grows, Stop::ShiftsEnd].map(|kind| stops.iter().filter(|&&stop| stop == kind).count());
    assert!(accepted > 300 && counts.iter().all(|&count| count > 50), "{accepted} {counts:?}");
}
