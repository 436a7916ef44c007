//! Compiles LL(k) grammars under `llk` and `descent`, and compares values, spans and errors with Earley's parser.

use fastrand::Rng;
use grmgen::grammar::{Grammar, TokenId};
use grmgen::{Config, ParserKind};
use grmgen_cli::run::Event;

use crate::random;
use crate::several_tokens::{by_earley, rules};
use crate::user_crate::UserCrate;

const GRAMMARS: usize = 8;
const INPUTS: usize = 200;

type Rules = Vec<(&'static str, Vec<&'static str>)>;

/// Each line of a grammar's cases has a text and its answer. The program prints a dot for each case that it ran.
const PROGRAM: &str = r##"
use grmgen_runtime::Error;

fn shown(result: Result<String, Error>) -> String {
    result.unwrap_or_else(|error| {
        let mut expected = error.expected().to_vec();
        expected.sort();
        format!("error at {}: {}", error.span().start, expected.join(" "))
    })
}
macro_rules! compare {
    ($module:ident, $cases:literal $(, $push:ident)?) => {
        for (text, answer) in include_str!($cases).lines().map(|line| line.split_once('\t').unwrap()) {
            let (parser, tokens) = ($module::SParser::new(), || $module::tokenize(text).map(Result::unwrap));
            let check = |method, result| assert_eq!(shown(result), answer, "{}::{method} on `{text}`", stringify!($module));
            check("parse", parser.parse(text));
            check("parse_tokens", parser.parse_tokens(tokens()));
            let recovered = parser.parse_recovering(text);
            check("parse_recovering", recovered.errors.into_iter().next().map_or_else(|| Ok(recovered.value.unwrap()), Err));
            $(
                let mut pushed = parser.$push();
                check("push", tokens().try_for_each(|token| pushed.feed(token)).and_then(|()| pushed.finish()));
            )?
            print!(".");
        }
    };
}
"##;

/// A value shows its whole tree, with the text and the place of each token.
fn text(rules: &Rules, declarations: &str) -> String {
    let name = |symbol: &str| if symbol.starts_with('\'') { symbol[1..2].to_uppercase() } else { symbol.to_owned() };
    let mut text = format!("%lookahead 4\n{declarations}\n");
    for letter in ["a", "b", "c", "d"] {
        text += &format!("%token {} /{letter}/\n", letter.to_uppercase());
    }
    text += "%%\n";
    for (head, rhs) in rules {
        let part = |(at, symbol): (usize, &&str)| match symbol.starts_with('\'') {
            true => format!(" + &format!(\" {{}}{{}}\", ${at}, @{at}.start)"),
            false => format!(" + \" \" + &${at}"),
        };
        let (symbols, parts): (Vec<_>, String) =
            (rhs.iter().map(|it| name(it)).collect(), (1..).zip(rhs).map(part).collect());
        text += &format!("{head} -> String : {} {{ String::from(\"({head}\"){parts} + \")\" }} ;\n", symbols.join(" "));
    }
    text
}

fn case(grammar: &Grammar, tokens: &[TokenId]) -> String {
    let text: String = tokens.iter().map(|&token| grammar.tokens[token].name.to_lowercase()).collect();
    let (mut leaves, mut values) = (text.char_indices(), Vec::new());
    match by_earley(grammar, tokens) {
        Ok(events) => events.into_iter().for_each(|event| match event {
            Event::Reduce(rule) => {
                let rule = &grammar.rules[rule];
                let parts: String = values.drain(values.len() - rule.rhs.len()..).map(|it| format!(" {it}")).collect();
                values.push(format!("({}{parts})", grammar.nonterminals[rule.lhs].name));
            }
            _ => values.extend(leaves.next().map(|(at, letter)| format!("{letter}{at}"))),
        }),
        Err((position, expected)) => values.push(format!("error at {position}: {}", expected.join(" "))),
    }
    format!("{text}\t{}\n", values.concat())
}

#[test]
fn compiled_parsers_that_look_ahead_agree_with_earley() {
    let (user, mut random) = (UserCrate::new("lookahead", "2024"), Rng::with_seed(25));
    let written = |rules: &[(&'static str, &'static str)]| -> Rules {
        rules.iter().map(|&(head, rhs)| (head, rhs.split_whitespace().collect())).collect()
    };
    let mut known = vec![
        // yacc's own grammar, and one that is not strong LL(2).
        written(&[("s", "s x"), ("s", ""), ("x", "'a' 'b' y"), ("y", "y 'a'"), ("y", "")]),
        written(&[("s", "'a' x 'a' 'a'"), ("s", "'b' x 'b' 'a'"), ("x", "'b'"), ("x", "")]),
    ];
    // A copy of this template makes the code plain.
    user.write("templates/script.rs.tera", include_str!("../../../templates/script.rs.tera"));
    let (mut modules, mut checks, mut number) = (String::new(), String::new(), 0);
    while number < GRAMMARS {
        let is_known = !known.is_empty();
        let rules = known.pop().unwrap_or_else(|| rules(&mut random));
        let text = text(&rules, if number % 3 == 1 { "%contextual" } else { "" });
        let least = if is_known { 2 } else { 2 + number % 2 };
        let analysis = random::analyse(&text, ParserKind::Llk)
            .filter(|it| it.objections().is_empty() && it.top_down().is_some_and(|table| table.lookahead() >= least));
        assert!(analysis.is_some() || !is_known, "{text}");
        let Some(analysis) = analysis else { continue };
        let cases: String =
            (0..INPUTS).map(|_| case(&analysis.grammar, &random::input(&mut random, &analysis.grammar, 20))).collect();
        for (kind, push) in [(ParserKind::Llk, ", push"), (ParserKind::Descent, "")] {
            let config = Config::new().parser(kind);
            let config = if number % 4 == 2 { config.templates(user.path("templates")) } else { config };
            user.write(&format!("src/{kind}{number}.rs"), config.generate("g.grm", &text).unwrap().code());
            modules += &format!("mod {kind}{number};\n");
            checks += &format!("compare!({kind}{number}, \"{number}.txt\"{push});\n");
        }
        user.write(&format!("src/{number}.txt"), &cases).write(&format!("grammars/{number}.txt"), &text);
        number += 1;
    }
    let program = format!("{modules}{PROGRAM}fn main() {{\n{checks}}}");
    let output = user.write("src/main.rs", &program).compile_and_run().output();
    assert_eq!(output.len(), GRAMMARS * 2 * INPUTS);
}

#[test]
fn a_stored_template_that_cannot_look_ahead_is_refused() {
    let text = "%lookahead 2\n%%\ns : x 'a' 'b' ;\nx : 'a' | %empty ;\n";
    let stored = crate::user_crate::repository().join("tests/frozen/0.1/templates");
    for kind in [ParserKind::Llk, ParserKind::Descent] {
        let error = Config::new().parser(kind).templates(&stored).generate("g.grm", text).unwrap_err().to_string();
        assert!(error.contains("`engine.rs.tera` cannot write a grammar with a choice by several tokens"), "{error}");
    }
}
