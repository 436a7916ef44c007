//! EBNF forms that are written out, whole or as a chain of suffixes.

use super::parsers::clauses;

#[test]
fn many_options_keep_their_values_and_spans() {
    let parse = |text| clauses::FileParser::new().parse(text).unwrap();
    assert_eq!(
        parse("file with a 1 with c 2 x with d 3 4 with e with g 5 with h 6  with j y z"),
        r#"(Some(1), None, Some((2, "x")), Some([3, 4]), Some((None, Some(5), Some(12))), Some("y"), Some("z"), 8, 36..60, 0..72)"#
    );
    assert_eq!(
        parse("file with b x with e with f 7  with i y "),
        r#"(None, Some("x"), None, None, Some((Some(7), None, None)), None, None, 0, 14..29, 0..39)"#
    );
    assert_eq!(clauses::FileParser::new().parse("file with i x with a 1").unwrap_err().expected(), ["`j`"]);
}

#[test]
fn precedence_does_not_end_a_list_early() {
    let parse = |text| clauses::NegatedParser::new().parse(text).unwrap();
    assert_eq!(parse("1 not 2 not 3 not not in x"), (vec![1, 2, 3], 2, 0..13));
    assert_eq!(parse("1 not in x"), (vec![1], 1, 0..1));
    assert_eq!(parse("1 not in ()"), (vec![1], 100, 0..1));
}

#[test]
fn a_parameter_can_give_its_precedence() {
    assert_eq!(clauses::OperatorsParser::new().parse("u-v*w-x").unwrap(), "((u-(v*w))-x)");
}

#[test]
fn a_token_in_a_group_gives_its_precedence_past_many_options() {
    assert_eq!(clauses::RankedParser::new().parse("u -! v *?~ w - x").unwrap(), "((u-(v*w))-x)");
}
