//! What GLR parsers do while they are split. `user_crates/glr` compares them with an oracle and with Bison.

use std::rc::Rc;

use grmgen_runtime::{Error, ErrorKind};
use grmgen_tests::glr::{glr_actions, glr_errors, glr_merges};
use grmgen_tests::support::Opaque;

/// The marks around brackets that are read on one stack, on plain stacks side by side, and in a graph.
const WAYS: [[&str; 2]; 3] = [["=", ""], ["", "!"], ["", ""]];

/// The values and the log. Every value has to be gone afterwards.
fn statements(text: &str) -> (Result<Vec<usize>, Error>, Vec<String>) {
    let (mut log, alive) = (Vec::new(), Rc::new(()));
    let result = glr_actions::StatementsParser::new().parse(text, &mut log, &alive);
    assert_eq!(Rc::strong_count(&alive), 1 + result.as_ref().map_or(0, Vec::len));
    (result.map(|values| values.iter().map(|value| value.0.0).collect()), log)
}

fn nested(parser: &glr_actions::NestedParser, [before, after]: [&str; 2], depth: usize) -> Result<usize, Error> {
    parser.parse(&format!("{before}{}x{}{after}", "(".repeat(depth), ")".repeat(depth)), &mut Vec::new(), &Rc::new(()))
}

fn line(text: &str) -> Result<String, Error> {
    glr_merges::LineParser::new().parse(text)
}

#[test]
fn only_the_surviving_stack_runs_its_actions_and_in_order() {
    let (values, log) = statements("2 3 0 ! 2 3 4 ?");
    assert_eq!(values.unwrap(), [5, 24]);
    assert_eq!(log, ["sum from 2", "term at 2..3", "term at 4..5", "product", "factor at 10..11", "factor at 12..13"]);
}

#[test]
fn a_waiting_action_fails_at_its_own_span_and_none_runs_after_it() {
    let (values, log) = statements("1 ! 2 3 0 4 ?");
    let error = values.unwrap_err();
    assert_eq!((error.kind(), error.span(), error.to_string().as_str()), (ErrorKind::User, 8..9, "a factor is zero"));
    assert_eq!(log, ["sum from 1", "product", "factor at 6..7"]);

    let error = statements("1 99999999999999999999999 2 !").0.unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::User, 2..25));
}

#[test]
fn a_syntax_error_in_a_split_expects_what_any_stack_takes() {
    let (values, log) = statements("1 2 3");
    let mut expected = values.unwrap_err().expected();
    expected.sort_unstable();
    assert_eq!(expected, ["N", "`!`", "`(`", "`/`", "`?`"]);
    assert!(log.is_empty(), "{log:?}");
}

#[test]
fn a_push_parser_waits_refuses_and_drops_during_a_split() {
    let (mut log, alive) = (Vec::new(), Rc::new(()));
    let parser = glr_actions::StatementsParser::new();
    let number = |value| (0, glr_actions::Token::N(glr_actions::Owned(Opaque(value), Rc::clone(&alive))), 1);
    for is_finished in [false, true] {
        let mut push = parser.push(&mut log, &alive);
        (2..5).try_for_each(|value| push.feed(number(value))).unwrap();
        assert_eq!((Rc::strong_count(&alive), push.can_finish(), push.expected().len()), (4, false, 5));
        assert_eq!(push.feed((0, glr_actions::Token::RParen, 1)).unwrap_err().kind(), ErrorKind::UnexpectedToken);
        if is_finished {
            push.feed((0, glr_actions::Token::Question, 1)).unwrap();
            assert_eq!(push.finish().unwrap()[0].0.0, 24);
        }
    }
    assert_eq!((Rc::strong_count(&alive), log.len()), (1, 3));
}

#[test]
fn a_contextual_token_is_found_only_where_some_stack_takes_it() {
    assert_eq!(statements("1 80 / 2 / 4 !").0.unwrap(), [11]);
    assert_eq!(statements("1 80 ( / 2 / 4 ?").0.unwrap(), [1600]);
}

#[test]
fn merging_copies_the_values_and_spans_from_before_the_split() {
    assert_eq!(line("x: a+b+c").unwrap(), "x: {((a b at 3..6) c at 3..8) | (a (b c at 5..8) at 3..8)}");
}

#[test]
fn values_are_merged_in_the_order_of_their_rules() {
    assert_eq!(line("x < a").unwrap(), "x < {{third | first} | second}");
}

#[test]
fn the_highest_dprec_wins() {
    assert_eq!(line("x = a").unwrap(), "x = second a");
    assert_eq!(line("x = a!").unwrap(), "x = third a");
}

#[test]
fn an_ambiguity_is_reported_unless_there_is_a_syntax_error() {
    let error = line("x > a-b-c").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Ambiguous, 4..9));
    assert_eq!(error.to_string(), "this is ambiguous: `loose: loose '-' loose` matches it in several ways");
    assert_eq!(line("x > a-b-c-").unwrap_err().kind(), ErrorKind::UnexpectedEnd);
}

#[test]
fn error_rules_recover_from_inside_a_split() {
    let recovered = glr_errors::StatementsParser::new().parse_recovering("a b !; c d e; f g ?; h ; i j !;");
    assert_eq!(recovered.value.unwrap(), ["names a b", "error", "verbs F G", "error", "names i j"]);
    assert_eq!(recovered.errors.iter().map(Error::span).collect::<Vec<_>>(), [11..12, 23..24]);
}

#[test]
fn max_depth_holds_with_and_without_a_split() {
    let parser = glr_actions::NestedParser::new().max_depth(50);
    for marks in WAYS {
        assert_eq!(nested(&parser, marks, 40).unwrap(), 40);
        assert_eq!(nested(&parser, marks, 60).unwrap_err().kind(), ErrorKind::TooDeep);
    }
}

#[test]
fn the_work_of_a_split_is_limited() {
    let parse = |length| glr_merges::RowParser::new().parse(&".".repeat(length)).unwrap_err().kind();
    assert_eq!([parse(10), parse(1_000)], [ErrorKind::Ambiguous, ErrorKind::TooComplex]);
}

#[test]
fn a_million_brackets_need_no_call_stack() {
    let parse = || WAYS.map(|marks| nested(&glr_actions::NestedParser::new(), marks, 1_000_000).ok());
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(parse).unwrap();
    assert_eq!(thread.join().unwrap(), [Some(1_000_000); 3]);
}
