//! Lexing takes a bounded number of steps for each byte, where backing up alone would be quadratic.

use grmgen::ParserKind;
use grmgen_cli::run::lexer::Lexer;
use grmgen_tests::lalr::{open_ended, wide_patterns};
use grmgen_tests::support::count_steps;

use crate::{OPEN_ENDED, WIDE_PATTERNS, analyse};

const REPEATS: usize = 20_000;
/// A scan may read two blocks of 16 bytes in vain, and a failure is read twice.
const MOST_STEPS_FOR_A_BYTE: usize = 36;

fn interpreted_steps(grammar: &str, text: &str) -> (usize, usize) {
    let grammar = analyse(grammar, ParserKind::Lalr).grammar;
    count_steps(Lexer::of_patterns(&grammar).unwrap().input(text))
}

/// The lower bound shows that the tables did the reading, and not logos, whose steps are not counted.
#[track_caller]
fn assert_linear(text: &str, expected_tokens: usize, (tokens, steps): (usize, usize)) {
    assert_eq!(tokens, expected_tokens, "on {text:.20}");
    assert!((text.len()..MOST_STEPS_FOR_A_BYTE * text.len()).contains(&steps), "{steps} steps on {text:.20}");
}

#[test]
fn open_comments_and_tags() {
    for (piece, tokens) in [("a /* b;", 5), ("<", 1), ("<1 /* é", 5), ("/*<", 3)] {
        let text = piece.repeat(REPEATS);
        assert_linear(&text, tokens * REPEATS, open_ended::count_steps(&text));
        assert_linear(&text, tokens * REPEATS, interpreted_steps(OPEN_ENDED, &text));
    }
}

#[test]
fn in_a_mode() {
    let text = format!("[a{}]", "-".repeat(REPEATS));
    assert_linear(&text, REPEATS + 3, wide_patterns::count_steps(&text));
    assert_linear(&text, REPEATS + 3, interpreted_steps(WIDE_PATTERNS, &text));
}

#[test]
fn scans_that_fail_in_different_states() {
    let text = "a".repeat(REPEATS);
    assert_linear(&text, REPEATS, interpreted_steps("%token A /a/ %token B /(aaa)+b|(aa)+c/ %% s : A B ;", &text));
}

#[test]
fn every_way_to_parse_gets_through_many_open_comments() {
    let (text, parser) = ("a /* b;".repeat(REPEATS), open_ended::ItemsParser::new());
    assert!(parser.parse(&text).is_ok() && parser.parse_tree(&text).errors.is_empty());
    assert_eq!(open_ended::tokenize(&text).count(), 5 * REPEATS);
    let errors = parser.parse_recovering(&format!("{text};")).errors;
    assert_eq!(errors.iter().map(|error| error.is_incomplete()).collect::<Vec<_>>(), [true]);
}
