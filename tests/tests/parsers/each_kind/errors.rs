//! The runtime's `Error`.

use grmgen_runtime::lalrpop_util::ParseError;
use grmgen_runtime::{BoxError, ErrorKind};

use super::parsers::{calc, depth, lists};

#[test]
fn a_syntax_error_names_exactly_what_could_come() {
    let error = lists::parse("[1 + 2 ?").unwrap_err();
    assert_eq!(error.expected(), ["`+`", "`[`", "`]`", "byte", "name"]);
    assert_eq!((error.kind(), error.span(), error.is_incomplete()), (ErrorKind::InvalidToken, 7..8, false));
    assert_eq!(lists::parse("1 ]").unwrap_err().to_string(), "expected `+` or end of input, found `]`");
    assert_eq!(lists::parse("ab cd").unwrap_err().to_string(), "expected end of input, found name `cd`");
}

#[test]
fn render_shows_line_column_and_caret() {
    let source = "1 +\n\t(2 33)";
    let expected = "\
error: expected `)` or an operator, found number `33`
 --> sum.txt:2:5
  |
2 |     (2 33)
  |        ^^";
    assert_eq!(calc::parse(source).unwrap_err().render("sum.txt", source), expected);
}

#[test]
fn an_unclosed_bracket_is_a_related_place() {
    let source = "1 + (2 *\n  (3 - 4)";
    let error = calc::parse(source).unwrap_err();
    let [opener] = error.related() else { panic!("{:?}", error.related()) };
    assert_eq!((opener.span(), opener.label()), (4..5, "this `(` has no matching `)`"));
    assert_eq!(error.expected(), ["`)`", "`*`", "`+`", "`-`", "`/`", "`^`"]);
    let expected = "\
error: expected `)` or an operator, found end of input
 --> sum.txt:2:10
  |
1 | 1 + (2 *
  |     - this `(` has no matching `)`
2 |   (3 - 4)
  |          ^";
    assert_eq!(error.render("sum.txt", source), expected);
}

#[test]
fn input_that_only_ends_early_is_incomplete() {
    let error = calc::parse("(1 + 2  \n").unwrap_err();
    assert_eq!((error.is_incomplete(), error.span()), (true, 6..6));
    assert!(calc::parse("").unwrap_err().is_incomplete());
    assert!(!calc::parse("1 + )").unwrap_err().is_incomplete());
    assert!(depth::TokensParser::new().parse("\"abc").unwrap_err().is_incomplete());
}

#[test]
fn a_failed_action_has_the_span_of_its_token_or_rule() {
    let error = lists::parse("[ 256 ]").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::User, 2..5));
    assert!(error.user_error().unwrap().is::<std::num::ParseIntError>());
    assert_eq!(calc::parse("1 + (2) / (1 - 1) + 3").unwrap_err().span(), 4..17);
}

#[test]
fn an_error_outlives_its_input_and_goes_into_anyhow() {
    let run = || -> anyhow::Result<f64> { Ok(calc::parse(&String::from("1 \u{a0}"))?) };
    assert!(run().unwrap_err().to_string().ends_with("found a no-break space (U+00A0)"));
}

#[test]
fn an_error_converts_to_lalrpops() {
    let convert =
        |text| ParseError::<_, _, BoxError>::from(lists::parse(text).unwrap_err()).map_error(|error| error.to_string());
    let expected = vec!["\"+\"".to_owned(), "end of input".to_owned()];
    assert_eq!(convert("1 ab"), ParseError::UnrecognizedToken { token: (2, "ab".to_owned(), 4), expected });
    assert_eq!(convert("1 + "), ParseError::UnrecognizedEof { location: 3, expected: vec!["byte".to_owned()] });
    assert_eq!(convert("1 ?"), ParseError::InvalidToken { location: 2 });
    assert_eq!(convert("200 + 200"), ParseError::User { error: "overflow".to_owned() });
}
