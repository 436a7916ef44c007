//! The other bottom-up constructions.

use grmgen_tests::{ielr, lalr, lr1, slr};

#[test]
fn ielr_and_lr1_keep_apart_what_lalr_merges() {
    for (text, value) in [("acd", 1), ("bcd", 2), ("ace", 2), ("bce", 1)] {
        assert_eq!((ielr::not_lalr::parse(text).unwrap(), lr1::not_lalr::parse(text).unwrap()), (value, value));
    }
}

#[test]
fn slr_has_exact_errors_too() {
    assert_eq!(slr::lists::parse("[1 + 2]").unwrap(), "[3]@0..7");
    assert_eq!(slr::lists::parse("1 ]").unwrap_err().expected(), ["`+`", "end of input"]);
}

#[test]
fn a_table_that_would_loop_gives_a_syntax_error() {
    use lalr::endless::{SParser, Token, parse, tokenize};
    assert_eq!((parse("{a a,,a}").unwrap(), ielr::endless::parse("{,}").unwrap()), (3, 0));
    let tokens = |text| tokenize(text).map(Result::unwrap);
    for text in ["{a{", "{a"] {
        let streamed = SParser::new().parse_tokens(tokens(text));
        for result in [parse(text), streamed, ielr::endless::parse(text), lr1::endless::parse(text)] {
            let error = result.unwrap_err();
            assert_eq!((error.span().start, error.expected()), (2, vec!["`,`", "`a`", "`}`"]));
        }
    }
    let recovered = SParser::new().parse_recovering("{a a { a a a}");
    assert!(recovered.errors.len() == 1 && recovered.value >= Some(5));

    let mut pushed = SParser::new().push();
    tokens("{a").try_for_each(|token| pushed.feed(token)).unwrap();
    assert!(!pushed.can_finish() && pushed.feed((2, Token::LBrace, 3)).is_err());
    pushed.feed((2, Token::RBrace, 3)).unwrap();
    assert_eq!(pushed.finish().unwrap(), 1);
}
