//! Compiles random grammars in every shape of code, and compares them with the LALR(1) tables,
//! which other tests check against Earley's parser and Bison.

use fastrand::Rng;
use grmgen::expand::Overrides;
use grmgen::source::{Diagnostics, Source};
use grmgen::{Config, ParserKind, pipeline};

use crate::user_crate::UserCrate;

const GRAMMARS: usize = 12;
/// Few rules start with a nonterminal, as that mostly makes a conflict.
const SYMBOLS: [&str; 8] = ["x", "'a'", "'b'", "'c'", "N", "s", "x", "y"];
const RULES: [&str; 3] = ["s", "x", "y"];

/// Tries every text of up to four characters, of which `#` is no token.
const PROGRAM: &str = r#"
fn texts() -> impl Iterator<Item = String> {
    (0..=4).flat_map(|length| (0..5usize.pow(length)).map(move |number| {
        (0..length).map(|place| ['a', 'b', 'c', '1', '#'][number / 5usize.pow(place) % 5]).collect()
    }))
}
macro_rules! compare {
    ($reference:ident: $($other:ident)*) => {
        for text in texts() {
            let expected = $reference::SParser::new().parse_recovering(&text);
            let expected = expected.errors.first().map_or_else(|| Ok(expected.value.unwrap()), |error| Err(error.span()));
            $(
                assert_eq!($other::parse(&text).map_err(|error| error.span()), expected, "{} on {text}", stringify!($other));
                let errors = $other::SParser::new().parse_recovering(&text).errors;
                assert_eq!(errors.first().map(|error| error.span()), expected.clone().err());
            )*
            print!("{}", if expected.is_ok() { "." } else { "" });
        }
    };
}
"#;

/// Each action writes down some of its values and spans, so that different ones get stored.
fn grammar(random: &mut Rng) -> String {
    let mut text = String::from("%token <u8> N /1/ { $text.parse()? }\n%left 'a'\n%right 'b'\n%%\n");
    for rule in RULES {
        for alternative in 0..random.usize(2..=3) {
            let (mut symbols, mut shown) = (String::new(), String::new());
            for position in 1..=random.usize(..4) {
                symbols += random.choice(if position == 1 { &SYMBOLS[..5] } else { &SYMBOLS[1..] }).unwrap();
                symbols += random.choice([" ", " ", " ", " ", " ", " ", "? ", "* "]).unwrap();
                shown += &random.choice([format!("${position}, "), format!("@{position}, "), String::new()]).unwrap();
            }
            let whole = if random.u8(..4) == 0 { "@$," } else { "" };
            let action =
                format!("format!(\"{rule}{alternative}{{:?}}\", ({shown}{whole})).replace(['\"', '\\\\'], \"\")");
            text += &format!("{rule} -> String : {symbols}{{ {action} }} ;\n");
        }
    }
    text
}

/// It has no conflicts either way, and every rule can be used.
fn is_worth_compiling(text: &str) -> bool {
    let (source, plain) = (Source::new("g.grm", text), Overrides::default());
    pipeline::analyse_quietly(&source, &plain, &mut Diagnostics::default())
        .is_some_and(|analysis| analysis.grammar.useful_rules == analysis.grammar.rules.len())
        && [ParserKind::Lalr, ParserKind::Ll1].into_iter().all(|kind| pipeline::suits(&source, &plain, kind))
}

#[test]
fn every_shape_of_code_gives_the_same_values_and_errors() {
    let (user, mut random) = (UserCrate::new("random", "2024"), Rng::with_seed(19));
    let (mut modules, mut checks, mut number) = (String::new(), String::new(), 0);
    while number < GRAMMARS {
        let text = grammar(&mut random);
        if !is_worth_compiling(&text) {
            continue;
        }
        for kind in [ParserKind::Lalr, ParserKind::Ll1, ParserKind::Descent] {
            let parser = Config::new().parser(kind).generate("g.grm", &text).unwrap();
            user.write(&format!("src/{kind}{number}.rs"), parser.code());
            modules += &format!("mod {kind}{number};\n");
        }
        checks += &format!("compare!(lalr{number}: lalr{number} ll1{number} descent{number});\n");
        number += 1;
    }
    let output =
        user.write("src/main.rs", &format!("{modules}{PROGRAM}fn main() {{\n{checks}}}")).cargo("run").output();
    assert!(output.len() > GRAMMARS * 5, "only {} texts were valid", output.len());
}
