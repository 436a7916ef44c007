//! Parameters, lifetimes, spans and imports in their less usual forms.

use grmgen_tests::builder::globbed;
use grmgen_tests::support::Opaque;

use super::parsers::{globs, odd_rust, outlives, standard_glob};

/// The `Opaque` that it passes is not `Clone`.
macro_rules! parse {
    ($parser:ident, $text:expr) => {
        odd_rust::$parser::new().parse($text, 3, 9, Opaque(0), &0, &mut Vec::new())
    };
}

#[test]
fn parameters_reach_format_strings_and_macros() {
    assert_eq!(parse!(CapturedParser, "f").unwrap(), "1.500");
    let mut log = Vec::new();
    assert_eq!(odd_rust::parse("m", 3, 9, Opaque(0), &0, &mut log).unwrap(), "6");
    assert_eq!(log, [9]);
}

#[test]
fn lifetimes_are_worked_out() {
    assert_eq!(parse!(KeptParser, "ABC D").unwrap(), 5);
    assert_eq!(outlives::parse("w", &["none", "one"]).unwrap(), "one");
    let (cow, word, characters) = parse!(HiddenParser, "AB").unwrap();
    assert_eq!((&*cow, word.0, characters.unwrap().count()), ("AB", "AB", 2));
}

#[test]
fn types_may_hold_operators_and_functions() {
    assert_eq!(parse!(ShiftedParser, ":").unwrap(), [2; 5]);
    assert_eq!(parse!(CalledParser, "|").unwrap(), 2.0);
}

#[test]
fn an_assigned_span_is_what_the_rule_above_sees() {
    assert_eq!(parse!(AssignedParser, "( AB ) C DEF").unwrap(), [2..8, 2..4, 7..8]);
}

#[test]
fn errors_come_from_own_macros_and_borrow_the_input() {
    assert_eq!(parse!(CheckedParser, "AB").unwrap(), 0);
    assert_eq!(parse!(CheckedParser, "A").unwrap_err().to_string(), "own assert");
    assert_eq!(parse!(CheckedParser, "! WHY").unwrap_err().to_string(), "WHY");
}

#[test]
fn rules_with_like_names_share_a_loop() {
    assert!(parse!(A1Parser, "a b a y").is_ok() && parse!(A1Parser, "a b y").is_err());
}

#[test]
fn a_glob_takes_no_function_or_parser_away() {
    assert_eq!(globs::parse("ab").unwrap(), [globbed::Token('a'), globbed::Token('b')]);
    assert_eq!(globs::tokenize("ab").next().unwrap().unwrap().1, globs::ParserToken::W("ab"));
    assert!(globs::accepts("ab") && !globs::accepts("a b"));
    assert_eq!(standard_glob::sizes("ab"), [1, 1, 1]);
}

#[test]
fn the_names_that_a_glob_used_to_cause_stay() {
    assert!(globs::ParserWordsParser::new().parse("ab").is_ok());
    assert!(standard_glob::ParserSetParser::new().parse_tokens([(0, standard_glob::ParserToken::W("a"), 1)]).is_ok());
}
