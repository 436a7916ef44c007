//! Whenever rewriting succeeds, the language and the order of actions are those of the grammar as written.

use fastrand::Rng;
use grmgen::ParserKind;
use grmgen::grammar::{ConflictKind, Grammar, RuleId, Symbol, TokenId};
use grmgen::pipeline::{self, Analysis};
use grmgen::source::Source;
use grmgen_cli::run::tables::load;

use crate::{lr_family, random, tables};

fn is_ll1_as_written(analysis: &Analysis) -> bool {
    analysis.sets.is_ll1(&analysis.grammar)
}

/// Every tree of `symbols` over `tokens`, as its rules in postorder, by trying every split.
/// `open` holds the nonterminals being tried on input of that length, which stops left recursion.
pub fn trees(
    grammar: &Grammar,
    symbols: &[Symbol],
    tokens: &[TokenId],
    open: &mut Vec<(Symbol, usize)>,
) -> Vec<Vec<RuleId>> {
    match *symbols {
        [] => Vec::from_iter(tokens.is_empty().then(Vec::new)),
        [Symbol::Token(first), ..] if tokens.first() == Some(&first) => {
            trees(grammar, &symbols[1..], &tokens[1..], open)
        }
        [Symbol::Token(_), ..] => Vec::new(),
        [only] if open.contains(&(only, tokens.len())) => Vec::new(),
        [only @ Symbol::Nonterminal(id)] => {
            open.push((only, tokens.len()));
            let mut found = Vec::new();
            for &rule in &grammar.nonterminals[id].rules {
                found.extend(
                    trees(grammar, &grammar.rules[rule].rhs, tokens, open)
                        .into_iter()
                        .map(|inner| [inner, vec![rule]].concat()),
                );
            }
            open.pop();
            found
        }
        _ => {
            let mut found = Vec::new();
            for (head, tail) in (0..=tokens.len()).map(|at| tokens.split_at(at)) {
                let rests = trees(grammar, &symbols[1..], tail, open);
                let firsts = if rests.is_empty() { Vec::new() } else { trees(grammar, &symbols[..1], head, open) };
                found.extend(firsts.iter().flat_map(|first| rests.iter().map(move |rest| [&first[..], rest].concat())));
            }
            found
        }
    }
}

#[test]
fn random_grammars_keep_their_language_and_order_of_actions() {
    let mut random = Rng::with_seed(7);
    let (mut needed, mut rewritten, mut accepted) = (0, 0, 0);
    for _ in 0..2_000 {
        let text = random::grammar(&mut random, false);
        let Some(analysis) = random::analyse(&text, ParserKind::Ll1).filter(|analysis| !is_ll1_as_written(analysis))
        else {
            continue;
        };
        needed += 1;
        if analysis.top_down().is_none_or(|table| !table.conflicts.is_empty()) {
            continue;
        }
        rewritten += 1;
        let (grammar, loaded) = (&analysis.grammar, load(&analysis, &|_| false).unwrap());
        for _ in 0..20 {
            let tokens = random::input(&mut random, grammar, 7);
            let expected = trees(grammar, &[Symbol::Nonterminal(grammar.entries[0].symbol)], &tokens, &mut Vec::new());
            assert_eq!(Vec::from_iter(tables::run(grammar, &loaded, &tokens).ok()), expected, "{text}on {tokens:?}");
            accepted += expected.len();
        }
    }
    assert!(
        rewritten > 200 && rewritten * 4 > needed && accepted > 2_000,
        "{rewritten} of {needed}; {accepted} inputs"
    );
}

/// Prefix, postfix, binary, ternary and bracketed operators, on random levels.
pub fn operator_grammar(random: &mut Rng) -> String {
    let mut shapes = vec![
        "e '+' e",
        "e '-' e",
        "e '*' e",
        "'-' e",
        "'~' e",
        "e '!'",
        "e '[' e ']'",
        "e '(' ')'",
        "e '?' e ':' e",
        "'{' e '}' e",
        "'{' e '}' e '|' e",
    ];
    random.shuffle(&mut shapes);
    shapes.truncate(random.usize(2..7));
    let mut operators = ["'+'", "'-'", "'*'", "'~'", "'!'", "'['", "'('", "'?'", "':'", "'}'", "'|'", "SPARE"];
    random.shuffle(&mut operators);
    let mut text = String::new();
    for operator in operators {
        if text.is_empty() || random.u8(..3) > 0 {
            text +=
                random::pick(random, &["\n%left", "\n%left", "\n%right", "\n%right", "\n%nonassoc", "\n%precedence"]);
        }
        text += &format!(" {operator}");
    }
    let rules: String = shapes
        .iter()
        .map(|shape| format!("| {shape} {}\n", random::pick(random, &["", "", "", "%prec SPARE"])))
        .collect();
    format!("{text}\n%%\ne : 'n' | '(' e ')'\n{rules}")
}

/// Holds each grammar that rewriting takes against a textbook LR driver, and counts those.
fn compare_with_bottom_up(seed: u64, rounds: usize, grammar: impl Fn(&mut Rng) -> String) -> (usize, usize) {
    let mut random = Rng::with_seed(seed);
    let (mut needed, mut rewritten) = (0, 0);
    for _ in 0..rounds {
        let text = grammar(&mut random);
        let [Some(top_down), Some(bottom_up)] =
            [ParserKind::Ll1, ParserKind::Lalr].map(|kind| random::analyse(&text, kind))
        else {
            continue;
        };
        // Merging can give LALR(1) a reduce/reduce conflict that is not in the grammar; then it is no judge.
        if lr_family::table(&bottom_up).count(ConflictKind::ReduceReduce) > 0 {
            continue;
        }
        needed += usize::from(!is_ll1_as_written(&top_down));
        let Some(loaded) = load(&top_down, &|_| false) else { continue };
        rewritten += usize::from(!is_ll1_as_written(&top_down));
        for _ in 0..30 {
            let tokens = random::input(&mut random, &top_down.grammar, 16);
            let found = tables::run(&top_down.grammar, &loaded, &tokens).map_err(|error| error.span().start);
            assert_eq!(
                found,
                lr_family::run(&bottom_up.grammar, lr_family::table(&bottom_up), &tokens),
                "{text}on {tokens:?}"
            );
        }
    }
    (needed, rewritten)
}

#[test]
fn random_operator_tables_give_the_trees_of_lalr() {
    let (needed, rewritten) = compare_with_bottom_up(8, 400, operator_grammar);
    assert!(needed > 350 && rewritten * 10 > needed * 9, "{rewritten} of {needed}");
}

#[test]
fn random_grammars_with_precedence_give_the_trees_of_lalr() {
    let (needed, rewritten) = compare_with_bottom_up(9, 2_000, |random| random::grammar(random, true));
    assert!(rewritten > 200 && rewritten * 4 > needed, "{rewritten} of {needed}");
}

#[test]
fn the_printed_form_is_a_grammar_of_the_same_language() {
    let mut random = Rng::with_seed(10);
    let mut printed = 0;
    for round in 0..600 {
        let text = if round % 4 == 0 { operator_grammar(&mut random) } else { random::grammar(&mut random, false) };
        let Some(original) = random::analyse(&text, ParserKind::Ll1) else { continue };
        let Some(table) = original.top_down().filter(|table| round % 4 == 0 || table.conflicts.is_empty()) else {
            continue;
        };
        let rewritten = grmgen_cli::rewrite::print(&Source::new("random.grm", &text), &original.grammar, table);
        let again = random::analyse(&rewritten, ParserKind::Ll1).unwrap();
        assert!(
            pipeline::suits(&Source::new("again.grm", &rewritten), &Default::default(), ParserKind::Ll1),
            "{text}became\n{rewritten}"
        );
        let loaded = [&original, &again].map(|analysis| load(analysis, &|_| false).unwrap());
        for _ in 0..20 {
            let tokens = random::input(&mut random, &original.grammar, 12);
            let same = |token: &TokenId| {
                again.grammar.tokens.entries().find(|(_, other)| other.name == original.grammar.tokens[*token].name)
            };
            let renamed: Vec<_> =
                tokens.iter().map(|token| same(token).map_or(TokenId::UNDEFINED, |(id, _)| id)).collect();
            let verdicts = [
                tables::run(&original.grammar, &loaded[0], &tokens).is_ok(),
                tables::run(&again.grammar, &loaded[1], &renamed).is_ok(),
            ];
            assert_eq!(verdicts[0], verdicts[1], "{text}became\n{rewritten}on {tokens:?}");
        }
        printed += 1;
    }
    assert!(printed > 250, "{printed}");
}
