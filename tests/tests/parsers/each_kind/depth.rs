//! Nothing overflows the stack, though tests run unoptimised on small threads.

use grmgen_runtime::ErrorKind;

use super::parsers::{depth, lists};

const MILLION: usize = 1_000_000;

#[test]
fn a_million_nested_brackets() {
    let text = "(".repeat(MILLION) + &")".repeat(MILLION);
    assert_eq!(depth::NestedParser::new().parse(&text).unwrap(), MILLION);
    assert_eq!(depth::NestedParser::new().parse(&text[..text.len() - 1]).unwrap_err().expected(), ["`)`"]);
    assert!(lists::parse(&"[".repeat(MILLION)).unwrap_err().is_incomplete());
}

#[test]
fn a_right_recursive_list_of_a_million() {
    assert_eq!(depth::ChainParser::new().parse(&"x".repeat(MILLION)).unwrap(), MILLION);
}

#[test]
fn max_depth_is_an_ordinary_error() {
    let nested =
        |levels: usize| depth::NestedParser::new().max_depth(100).parse(&("(".repeat(levels) + &")".repeat(levels)));
    assert_eq!(nested(90).unwrap(), 90);
    let error = nested(200).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooDeep);
    assert!((95..=101).contains(&error.span().start), "{error:?}");
}

#[test]
fn a_long_string_of_escapes_after_many_comments() {
    let text = format!("{}\"{}\"", "// comment\n".repeat(100_000), r"\n".repeat(MILLION / 2));
    assert_eq!(depth::TokensParser::new().parse(&text).unwrap(), MILLION + 2);
}
