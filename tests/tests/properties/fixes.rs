//! Applying `fix()` gives text that parses. `repairs.rs` holds the compiled parsers to that too.

use fastrand::Rng;
use grmgen::ParserKind;
use grmgen_cli::run::lexer::Lexer;
use grmgen_cli::run::recovery::RecoveringParser;
use grmgen_cli::sentences::Sentences;
use grmgen_runtime::{Error, TextEdit};

use crate::interpreter::damaged;
use crate::{random, several_tokens};

/// `None` unless every error has a fix.
pub fn applied(text: &str, fixes: &[Option<Vec<TextEdit>>]) -> Option<String> {
    let (edits, mut fixed) = (fixes.iter().cloned().collect::<Option<Vec<_>>>()?.concat(), text.to_owned());
    assert!(edits.is_sorted_by(|left, right| left.span().end <= right.span().start), "{text:?}: {edits:?}");
    edits.iter().rev().for_each(|edit| fixed.replace_range(edit.span(), edit.text()));
    Some(fixed)
}

fn fixed(text: &str, errors: &[Error]) -> Option<String> {
    applied(text, &errors.iter().map(|error| error.fix().map(<[_]>::to_vec)).collect::<Vec<_>>())
}

/// How many damaged sentences were invalid, and how many of those had fixes.
fn count_fixes(grammar: &str, kind: ParserKind, inputs: usize, random: &mut Rng) -> Option<(usize, usize)> {
    let analysis = random::analyse(grammar, kind)?;
    let (lexer, parser) = (Lexer::of_patterns(&analysis.grammar).unwrap(), RecoveringParser::new(&analysis)?);
    let sentences: Vec<_> = Sentences::new(&analysis, true, 0, 1).take(10).collect();
    let (mut invalid, mut with_fixes) = (0, 0);
    for sentence in sentences.iter().cycle().take(inputs) {
        let text = damaged(random, sentence);
        let errors = parser.parse(&lexer, 0, &text).errors;
        invalid += usize::from(!errors.is_empty());
        if let Some(fixed) = fixed(&text, &errors).filter(|_| !errors.is_empty()) {
            let left = parser.parse(&lexer, 0, &fixed).errors;
            assert!(left.is_empty(), "{kind}: {grammar}\n{text:?} became {fixed:?}: {left:?}");
            with_fixes += 1;
        }
    }
    Some((invalid, with_fixes))
}

/// Tokens run together into others, and into comments.
const STICKY: &str = r#"
    %skip /[ \n]+|--[^\n]*/
    %token NAME /[a-z]+/
    %token NUMBER /[0-9]+(\.[0-9]+)?/
    %%
    block : statement* ;
    statement : "do" block "end" | NAME '=' expr ';' | "if" expr "==" expr "then" block "end" ;
    expr : atom (('-' | "..") atom)* ;
    atom : NAME ('.' NUMBER)? | NUMBER | '-' atom | '(' expr ')' ;"#;

/// No white space is skipped.
const DENSE: &str =
    "%token NAME /[a-z]+/ %% pairs : NAME '=' value ('&' NAME '=' value)* ; value : NAME | '{' pairs '}' ;";

/// A quote changes how all later text is read.
const QUOTED: &str = r#"
    %skip / +/
    %token NAME /[a-z]+/
    %token OPEN '"' %push text
    %token CLOSE '"' %in text %pop
    %token TEXT /[^"]+/ %in text
    %%
    calls : (NAME '(' OPEN TEXT? CLOSE ')' ';')* ;"#;

const INDENTED: &str = include_str!("../../grammars/indented.grm");

#[test]
fn fixed_text_parses_under_each_kind_of_parser() {
    let mut random = Rng::with_seed(31);
    for (grammar, least_percent) in [(STICKY, 95), (DENSE, 95), (QUOTED, 95), (INDENTED, 70)] {
        for kind in ParserKind::ALL {
            let (invalid, with_fixes) = count_fixes(grammar, kind, 80, &mut random).unwrap();
            assert!(
                invalid > 30 && with_fixes * 100 >= invalid * least_percent,
                "{kind}: {with_fixes} of {invalid}: {grammar}"
            );
        }
    }
}

#[test]
fn fixed_text_parses_under_random_grammars() {
    let (mut random, mut total) = (Rng::with_seed(32), (0, 0));
    for kind in ParserKind::ALL.into_iter().cycle().take(240) {
        let rules = several_tokens::rules(&mut random);
        let rules: String = rules.iter().map(|(head, symbols)| format!("{head} : {} ;\n", symbols.join(" "))).collect();
        // A GLR parser may find the fixed text ambiguous.
        let grammar = format!("%skip / /\n%%\n{rules}");
        if kind != ParserKind::Glr || random::analyse(&grammar, ParserKind::Llk).is_some() {
            let (invalid, with_fixes) = count_fixes(&grammar, kind, 10, &mut random).unwrap_or_default();
            total = (total.0 + invalid, total.1 + with_fixes);
        }
    }
    assert!(total.0 > 300 && total.1 * 100 >= total.0 * 95, "{total:?}");
}

#[test]
fn fixes_read_as_a_person_would_write_them() {
    for (grammar, text, expected) in [
        (STICKY, "a = 1 -- one\nb = 2;", Some("a = 1; -- one\nb = 2;")),
        (STICKY, "do a = 1; -- last", Some("do a = 1; end -- last")),
        (STICKY, "a = = 1;", Some("a = 1;")),
        (STICKY, "a = 1-)-2;", Some("a = 1- -2;")),
        (STICKY, "a = 1;\n  b == c then end", Some("a = 1;\n  if b == c then end")),
        (DENSE, "a={b=c&d=", Some("a={b=c&d=x}")),
        (INDENTED, "if a:\n  b = 1 c = 2\n", Some("if a:\n  b = 1\n  c = 2\n")),
        (INDENTED, "a = 1\n  b = 2\n", None),
    ] {
        let analysis = random::analyse(grammar, ParserKind::Lalr).unwrap();
        let (lexer, parser) =
            (Lexer::of_patterns(&analysis.grammar).unwrap(), RecoveringParser::new(&analysis).unwrap());
        assert_eq!(fixed(text, &parser.parse(&lexer, 0, text).errors).as_deref(), expected, "{text:?}");
    }
}

#[test]
fn one_slip_gives_one_error_though_it_shows_late() {
    let filler = "a = 1; ".repeat(300);
    let cases = [
        // Any edit from `==` on would leave the `end` without a block.
        (format!("a == b then {filler} end"), format!("if a == b then {filler} end")),
        // `do` would fit as well as `end`, until the input ends.
        (format!("do {filler} ( {filler}"), format!("do {filler} end {filler}")),
    ];
    for kind in ParserKind::ALL {
        let analysis = random::analyse(STICKY, kind).unwrap();
        let (lexer, parser) =
            (Lexer::of_patterns(&analysis.grammar).unwrap(), RecoveringParser::new(&analysis).unwrap());
        for (text, expected) in &cases {
            let parsed = parser.parse(&lexer, 0, text);
            assert_eq!((parsed.errors.len(), fixed(text, &parsed.errors).as_ref()), (1, Some(expected)), "{kind}");
            assert!(parsed.is_mended_alike, "{kind}");
            let twice = format!("{text} b = = 2;");
            assert!(parser.parse(&lexer, 0, &twice).errors.iter().any(|error| error.span().start == twice.len() - 4));
        }
    }
}
