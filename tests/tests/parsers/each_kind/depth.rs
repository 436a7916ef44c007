//! Nothing overflows the stack, though tests run unoptimised on small threads.

use grmgen_runtime::ErrorKind;

use super::parsers::depth;

const MILLION: usize = 1_000_000;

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
