//! A failed action hides no later error, where the parser has read past it or recovers by rules.

use std::rc::Rc;

use grmgen_runtime::Error;
use grmgen_tests::{descent, glr, lalr, llk};

fn places<'a>(text: &'a str, errors: &[Error]) -> Vec<&'a str> {
    errors.iter().map(|error| &text[error.span()]).collect()
}

#[test]
fn tokens_that_were_looked_at() {
    let text = "300 301 302 ! 1 303 3 ? ? 1 2 304 ?";
    let expected = ["", "300", "301", "302", "303", "?", "304"];
    assert_eq!(
        places(text, &llk::looking_ahead::StatementsParser::new().parse_recovering(text, true).errors),
        expected
    );
    assert_eq!(
        places(text, &descent::looking_ahead::StatementsParser::new().parse_recovering(text, true).errors),
        expected
    );
}

#[test]
fn tokens_that_wait_in_a_split() {
    let (large, alive) = ("9".repeat(30), Rc::new(()));
    // The longer one is too much for plain stacks.
    for filler in [String::new(), "2 ".repeat(500)] {
        let text = format!("2 0 {large} {filler} {large} ? 1 1 ! ! 1 {large} !");
        let errors = glr::glr_actions::StatementsParser::new().parse_recovering(&text, &mut Vec::new(), &alive).errors;
        assert_eq!(places(&text, &errors), ["0", &large, &large, "!", &large]);
        assert_eq!(Rc::strong_count(&alive), 1);
    }
}

#[test]
fn a_failure_that_no_error_rule_covers() {
    let text = "255 + 1 300 { 1 + ; 301 ; 2 2 ; } 302";
    let recovered = lalr::error_rules::PartlyParser::new().parse_recovering(text);
    assert_eq!(places(text, &recovered.errors), ["255 + 1", "300", ";", "301", "2", "302"]);
    let text = "256 300 { } 1 1";
    assert_eq!(
        places(text, &lalr::error_rules::PartlyParser::new().parse_recovering(text).errors),
        ["256", "300", "1"]
    );
}
