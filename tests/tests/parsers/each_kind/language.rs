//! Repetitions, groups, parameterised and inline rules, mid-rule actions, parameters and tracing.

use grmgen_tests::support::{Arena, Error};

use super::parsers::{context, ebnf, merged, traced};

#[test]
fn repetitions_are_options_and_vectors() {
    let parser = ebnf::RepeatsParser::new();
    assert_eq!(parser.parse("1 : a b : 2 3 ! !").unwrap(), (Some(1), vec!["a", "b"], vec![2, 3], 2));
    assert_eq!(parser.parse(": : 2").unwrap(), (None, vec![], vec![2], 0));
    assert_eq!(parser.parse(": :").unwrap_err().expected(), ["number"]);
}

#[test]
fn a_group_is_its_valued_symbols() {
    let parser = ebnf::GroupsParser::new();
    assert_eq!(parser.parse("a = 1; b = 2; [3] >").unwrap(), (vec![("a", 1), ("b", 2)], Some(3), ">"));
    assert_eq!(parser.parse("<").unwrap(), (vec![], None, "<"));
}

#[test]
fn rules_take_arguments() {
    assert_eq!(ebnf::PairsParser::new().parse("a: 1 + 2, b: 3").unwrap(), [("a", vec![1, 2]), ("b", vec![3])]);
    assert_eq!(ebnf::PairsParser::new().parse("").unwrap(), []);
    assert_eq!(ebnf::NestedParser::new().parse("[[1 2] []]").unwrap(), [vec![1, 2], vec![]]);
}

#[test]
fn helpers_make_no_conflicts_of_their_own() {
    for text in ["[1, 2]", "[1, 2,]"] {
        assert_eq!(ebnf::TrailingParser::new().parse(text).unwrap(), [1, 2]);
    }
    assert_eq!(ebnf::BlockParser::new().parse("{ 1; 2; 3 }").unwrap(), (2, Some(3)));
    assert_eq!(ebnf::BlockParser::new().parse("{ 1; }").unwrap(), (1, None));
}

#[test]
fn an_inline_rule_brings_its_precedence() {
    assert_eq!(ebnf::RankedParser::new().parse("1 - 2 * 3 + -4 * 5").unwrap(), "((1 - (2 * 3)) + ((~4) * 5))");
}

#[test]
fn spans_run_from_the_first_real_token_to_the_last() {
    let spans = |text| ebnf::SpansParser::new().parse(text).unwrap();
    assert_eq!(spans("(  a  )"), [3..4, 3..4, 0..7]);
    assert_eq!(spans("( - a ! )"), [2..7, 2..7, 0..9]);
    assert_eq!(spans("[  ]"), [1..1, 1..1]);
    assert_eq!(spans("[ 1  ab ]"), [2..3, 5..7]);
}

#[test]
fn mid_rule_actions_run_in_order_and_can_change_earlier_values() {
    let mut log = Vec::new();
    let value = context::parse("a 1 { b 2 { } c 3 { } }", &mut log, 10, &Arena::default());
    assert_eq!(value.unwrap(), 11 + 31);
    let expected = [
        "enter a at 0..1",
        "enter b at 6..7",
        "0 inside, scale 10",
        "leave b from 2",
        "enter c at 14..15",
        "0 inside, scale 10",
        "leave c from 5",
        "2 inside, scale 10",
        "leave a from 1",
    ];
    assert_eq!(log, expected);
}

#[test]
fn values_in_an_arena_outlive_the_input() {
    let arena = Arena::default();
    let words = context::KeptParser::new().parse(&String::from("ab cd"), &mut Vec::new(), 1, &arena).unwrap();
    assert_eq!(words, ["ab", "cd"]);
}

#[test]
fn actions_fail_with_the_error_type() {
    let even = |text| context::EvenParser::new().parse(text, &mut Vec::new(), 3, &Arena::default());
    assert_eq!(even("2").unwrap(), 6);
    assert_eq!(even(" 5").map_err(|error| (error.span(), error.into_user_error())), Err((1..2, Some(Error::Odd(15)))));
    assert_eq!(even("99999999999").unwrap_err().user_error(), Some(&Error::Digits));
}

#[test]
fn a_trace_shows_the_grammar_as_written() {
    let mut steps = Vec::new();
    traced::SumParser::new().trace(|step| steps.push(step.to_string())).parse("1!+2").unwrap();
    let expected = [
        "shift number at 0..1",
        "shift `!` at 1..2",
        "reduce term: N '!'*",
        "reduce sum: term",
        "shift `+` at 2..3",
        "shift number at 3..4",
        "reduce term: N '!'*",
        "reduce sign: '+'",
        "reduce sum: sum sign term",
    ];
    assert_eq!(steps, expected);
    assert!(traced::parse("1+2").is_ok());
}

#[test]
fn expected_tokens_are_exact_after_a_merged_state() {
    for (text, expected) in [("ace", ["`d`", "`f`"]), ("bcd", ["`e`", "`f`"])] {
        assert_eq!(merged::parse(text).unwrap_err().expected(), expected);
        let tokens = merged::tokenize(text).map(Result::unwrap);
        assert_eq!(merged::SParser::new().parse_tokens(tokens).unwrap_err().expected(), expected);
    }
}
