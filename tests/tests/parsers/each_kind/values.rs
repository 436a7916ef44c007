//! Values, spans and token streams.

use super::parsers::{calc, lists};

#[test]
fn precedence_decides_the_tree() {
    let cases = [
        ("2 * (3 + 4)", 14.0),
        ("1 - 2 - 3", -4.0),
        ("2 ^ 3 ^ 2", 512.0),
        ("-2 ^ 2", -4.0),
        ("-2 * 3 + 8 / 2 / 2", -4.0),
    ];
    for (text, value) in cases {
        assert_eq!(calc::parse(text).unwrap(), value, "{text}");
    }
}

#[test]
fn actions_see_values_and_spans() {
    assert_eq!(lists::parse(" [ab [] 1 + 2 + 3 ] ").unwrap(), "[ab@2..4 []@5..7 6]@1..19");
}

#[test]
fn a_parser_can_be_used_again_after_an_error() {
    let parser = calc::ExprParser::new();
    assert!(parser.parse("1 + (").is_err());
    assert_eq!(parser.parse("1 + 1").unwrap(), 2.0);
}

#[test]
fn a_stream_may_hold_triples_or_results() {
    use calc::Token::{NUM, Star};
    let tokens = [(0, NUM(6.0), 1), (2, Star, 3), (4, NUM(7.0), 5)];
    assert_eq!(calc::ExprParser::new().parse_tokens(tokens).unwrap(), 42.0);
    assert_eq!(calc::ExprParser::new().parse_tokens(tokens.map(Ok)).unwrap(), 42.0);
    assert_eq!(calc::tokenize("6 * 7").collect::<Result<Vec<_>, _>>().unwrap(), tokens);
}

#[test]
fn a_lexer_error_in_a_stream_comes_back_after_the_last_token() {
    let tokens = [Ok((0, calc::Token::NUM(6.0), 3)), Err("bad byte".into())];
    let error = calc::ExprParser::new().parse_tokens(tokens).unwrap_err();
    assert_eq!((error.to_string().as_str(), error.span()), ("bad byte", 3..3));
}
