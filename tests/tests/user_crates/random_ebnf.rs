//! Compiles random EBNF grammars under each kind of parser, and compares them with the same grammars written out.

use fastrand::Rng;
use grmgen::{Config, ParserKind};

use crate::sugar;
use crate::user_crate::UserCrate;

const GRAMMARS: usize = 6;
const KINDS: [ParserKind; 3] = [ParserKind::Lalr, ParserKind::Ll1, ParserKind::Descent];

/// Tries every text of up to five tokens that starts as some sentence does.
const PROGRAM: &str = r#"
macro_rules! compare {
    ($written_out:ident: $($other:ident)*) => {
        let mut texts = vec![String::new()];
        while let Some(text) = texts.pop() {
            let mut rules = Vec::new();
            let expected = $written_out::parse(&text, &mut rules).map(|()| rules).map_err(|error| error.span());
            $(
                let mut rules = Vec::new();
                let found = $other::parse(&text, &mut rules).map(|()| rules).map_err(|error| error.span());
                assert_eq!(found, expected, "{} on {text}", stringify!($other));
            )*
            print!("{}", if expected.is_ok() { "." } else { "" });
            if text.len() < 5 && expected.err().is_none_or(|span| span.is_empty()) {
                texts.extend("abcde".chars().map(|token| format!("{text}{token}")));
            }
        }
    };
}
"#;

#[test]
fn compiled_parsers_run_the_actions_of_the_grammar_written_out() {
    let (user, mut random) = (UserCrate::new("ebnf", "2024"), Rng::with_seed(23));
    let generate = |kind, text: &str| {
        let text = format!("%param {{ rules: &mut Vec<(char, std::ops::Range<usize>)> }}{text}");
        Config::new().parser(kind).generate("g.grm", &text).ok().filter(|parser| parser.warnings().is_empty())
    };
    let (mut modules, mut checks, mut number) = (String::new(), String::new(), 0);
    while number < GRAMMARS {
        let pair = sugar::pair(&mut random, &|name| format!("{{ rules.push(('{name}', @$)); }}"));
        // Precedence can cut a list that is written as a rule, which it does not do to `x+`.
        if !pair.has_ranked_option || pair.written_out.contains("list") || pair.written_out.lines().count() > 100 {
            continue;
        }
        let parsers =
            [(ParserKind::Lalr, &pair.written_out)].into_iter().chain(KINDS.map(|kind| (kind, &pair.sugared)));
        let Some(parsers) = parsers.map(|(kind, text)| generate(kind, text)).collect::<Option<Vec<_>>>() else {
            continue;
        };
        for (name, parser) in ["plain", "lalr", "ll1", "descent"].iter().zip(parsers) {
            user.write(&format!("src/{name}{number}.rs"), parser.code());
            modules += &format!("mod {name}{number};\n");
        }
        checks += &format!("compare!(plain{number}: lalr{number} ll1{number} descent{number});\n");
        number += 1;
    }
    let output =
        user.write("src/main.rs", &format!("{modules}{PROGRAM}fn main() {{\n{checks}}}")).compile_and_run().output();
    assert!(output.len() > GRAMMARS * 3, "only {} texts were valid", output.len());
}
