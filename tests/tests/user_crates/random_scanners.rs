//! Compiles random lexers that need a scanner, since generated code has a fast path in front of the tables.

use std::fmt::Write;

use fastrand::Rng;
use grmgen::{Config, ParserKind};

use crate::lexer_model::lexer::Coverage;
use crate::lexer_model::{conditions, context};
use crate::user_crate::UserCrate;

const WITH_CONDITIONS: usize = 10;
const WITH_CONTEXT: usize = 6;
const TEXTS: usize = 60;
const KINDS: [ParserKind; 3] = [ParserKind::Lalr, ParserKind::Ll1, ParserKind::Descent];

/// Prints two lines for each text: its tokens, and where its parse fails.
const PROGRAM: &str = r#"
macro_rules! show {
    ($parser:ident, $texts:expr) => {
        for text in $texts {
            for token in $parser::tokenize(text) {
                match token {
                    Ok((start, token, end)) => print!("{} {start}..{end}, ", &format!("{token:?}")[..2]),
                    Err(error) => print!("error {:?}, ", error.span()),
                }
            }
            println!("end\n{:?}", $parser::parse(text).err().map(|error| error.span().start));
        }
    };
}
"#;

#[test]
fn compiled_scanners_match_as_the_model_does() {
    let (user, mut random) = (UserCrate::new("scanners", "2024"), Rng::with_seed(9));
    let (mut main, mut cases, mut code) = (String::new(), Vec::new(), String::new());
    while cases.len() < WITH_CONDITIONS + WITH_CONTEXT {
        let (number, has_context) = (cases.len(), cases.len() >= WITH_CONDITIONS);
        let case = if has_context { context::random_case } else { conditions::random_case }(&mut random, TEXTS);
        let parser = match Config::new().parser(KINDS[number % KINDS.len()]).generate("g.grm", &case.grammar) {
            Err(error) if has_context && ["conflict", "cycle"].iter().any(|it| error.to_string().contains(it)) => {
                continue;
            }
            Ok(parser) if parser.warnings().contains("conflict") => continue,
            parser => parser.unwrap(),
        };
        let literal = |text: &Vec<u8>| match case.is_text {
            true => format!("{:?}", str::from_utf8(text).unwrap()),
            false => format!("&b\"{}\"[..]", text.escape_ascii()),
        };
        let texts = case.texts.iter().map(literal).collect::<Vec<_>>().join(", ");
        user.write(&format!("src/parser{number}.rs"), parser.code());
        writeln!(main, "#[path = \"parser{number}.rs\"] mod parser{number}; show!(parser{number}, [{texts}]);")
            .unwrap();
        code += parser.code();
        cases.push(case);
    }
    for feature in ["fn shortcuts(", "fn scout(", "fn needs_tables(", "#[regex("] {
        assert!(code.contains(feature), "no lexer has {feature}");
    }
    let output = user.write("src/main.rs", &format!("{PROGRAM}fn main() {{\n{main}}}")).compile_and_run().output();
    let (mut lines, mut coverage) = (output.lines(), Coverage::default());
    for case in &cases {
        for text in &case.texts {
            let (expected, tokens, error) =
                (case.expected(text, &mut coverage), lines.next().unwrap(), lines.next().unwrap());
            let place = format!("on \"{}\" by\n{}", text.escape_ascii(), case.grammar);
            assert_eq!(tokens[..tokens.len().min(expected.tokens.len())], expected.tokens, "{place}");
            assert!(case.productions.is_none() || error == format!("{:?}", expected.error), "{error} {place}");
        }
    }
    coverage.assert_at_least(20, &["anchor", "required", "forbidden", "until", "mode", "not UTF-8", "context"]);
}
