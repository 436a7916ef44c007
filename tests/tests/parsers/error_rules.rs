//! Recovery by `error` rules. `properties/bison.rs` holds it against Bison's.

use std::cell::RefCell;
use std::ops::Range;

use grmgen_runtime::ErrorKind;
use grmgen_tests::lalr::{error_rules, yacc_controls};

fn recover(text: &str) -> (Option<String>, Vec<Range<usize>>) {
    let recovered = error_rules::StatementsParser::new().parse_recovering(text);
    (
        recovered.value.map(|statements| statements.join(", ")),
        recovered.errors.iter().map(|error| error.span()).collect(),
    )
}

#[track_caller]
fn assert_recovers(text: &str, value: Option<&str>, errors: &[(usize, usize)]) {
    assert_eq!(recover(text), (value.map(str::to_owned), errors.iter().map(|&(start, end)| start..end).collect()));
}

#[test]
fn error_covers_what_was_popped_and_discarded() {
    assert_recovers("1; (2 + 3 4 5; 6;", Some("1, error at 3..13, 6"), &[(10, 11)]);
    assert_recovers("1; ; 2;", Some("1, error at 3..3, 2"), &[(3, 4)]);
}

#[test]
fn plain_parse_still_stops_at_the_first_error() {
    assert_eq!(error_rules::parse("1; 2 3; 4;").unwrap_err().to_string(), "expected `+` or `;`, found number `3`");
}

#[test]
fn an_error_inside_a_list() {
    assert_recovers("[1, , 3, 4] 5;", Some("1|?|3|4, 5"), &[(4, 5)]);
    // As in Bison, a token that is still wrong after `error` was reduced makes it pop further.
    assert_recovers("[1, + +, 3, 4] 5;", Some("?|3|4, 5"), &[(4, 5)]);
}

#[test]
fn two_stray_characters_in_different_statements() {
    assert_recovers("1 # 2; 3; 4 + @;", Some("error at 0..5, 3, error at 10..15"), &[(2, 3), (14, 15)]);
}

#[test]
fn errors_are_quiet_for_three_tokens() {
    assert_recovers("+; 1 1; 2;", Some("error at 0..1, error at 3..6, 2"), &[(0, 1)]);
}

#[test]
fn an_error_at_the_end_gives_no_value() {
    assert_recovers("1; 2 +", None, &[(6, 6)]);
    assert_recovers(&"(".repeat(500), None, &[(500, 500)]);
}

#[test]
fn a_failed_action_is_recovered_from_too() {
    assert_recovers("200 + 100 + 1; 300 + 1; 2;", Some("error at 0..13, error at 15..22, 2"), &[(0, 9), (15, 18)]);
}

#[test]
fn yyerrok_cannot_make_recovery_loop() {
    let recovered = error_rules::EagerParser::new().parse_recovering("1 + 2 ; ; 3");
    assert_eq!(recovered.value, Some(3));
    assert_eq!(recovered.errors.iter().map(|error| error.span().start).collect::<Vec<_>>(), [2, 6, 8]);
}

#[test]
fn yyerror_and_yyabort_are_errors_of_their_rules() {
    let log = RefCell::default();
    let recovered = yacc_controls::LinesParser::new().parse_recovering("n/z;n;qqqn;", &log);
    let errors: Vec<_> = recovered.errors.iter().map(|error| (error.kind(), error.span())).collect();
    assert_eq!((recovered.value, errors), (None, vec![(ErrorKind::Raised, 0..3), (ErrorKind::Aborted, 6..9)]));
    assert_eq!(log.borrow().join(" "), "r10 r3 r1 r9 r2 r1 r7");
}

#[test]
fn a_tree_holds_what_recovery_popped_and_discarded() {
    let parser = grmgen_tests::lalr::error_rules_tree::StatementsParser::new();
    let expected =
        r##"(Statements (Statement (Error (Sum "1") " " "+" " " "+" " " "#") ";") " " (Statement (Sum "2") ";"))"##;
    assert_eq!(parser.parse_tree("1 + + #; 2;").tree.to_string(), expected);
}

#[test]
fn lexer_code_runs_once_and_may_fail() {
    let parser = grmgen_tests::lalr::scan_errors::LinesParser::new();
    let recovered = parser.parse_recovering("a; a a; bad ; c;", &mut 0);
    // Each of the two error rules adds 100, and each of the five spaces 1.
    assert_eq!((recovered.value, recovered.errors.len()), (Some(205), 2));
    assert_eq!(recovered.errors[1].to_string(), "a bad name");
}
