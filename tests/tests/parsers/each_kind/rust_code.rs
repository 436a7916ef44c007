//! Actions and types are read as Rust, and names never clash.

use grmgen_tests::support;

use super::parsers::{names, rust_code};

#[test]
fn literals_and_comments_are_copied_byte_for_byte() {
    let expected = ["}\"{", "\\", "$1 @1", "x\"#", "}", "}'{}", "two\n  lines"];
    assert_eq!(rust_code::parse("a").unwrap(), expected);
}

#[test]
fn only_real_references_are_replaced() {
    assert_eq!(rust_code::ReferencesParser::new().parse("abcdefghij").unwrap(), "jja 100");
}

#[test]
fn types_are_read_whole() {
    assert_eq!(rust_code::TypesParser::new().parse("faps").unwrap(), 111);
}

#[test]
fn keywords_and_standard_names_are_free_for_the_grammar() {
    assert_eq!(names::TypeParser::new().parse("sgop+cd", 7, 8).unwrap(), support::Result("s478".to_owned()));
    assert_eq!(names::SelfParser::new().parse("12", 0, 0).unwrap(), 12);
    assert_eq!(
        (names::ABParser::new().parse("1", 0, 0).unwrap(), names::ABParser2::new().parse("2", 0, 0).unwrap()),
        (1, 2)
    );
    assert_eq!(names::GrößeParser::new().parse("é\u{202e}*/\n", 0, 0).unwrap(), 3);
    let tokens: Vec<_> = names::tokenize("sp+").map(|token| token.unwrap().1).collect();
    assert_eq!(tokens, [names::ParserToken::self_, names::ParserToken::Plus, names::ParserToken::Plus2]);
}
