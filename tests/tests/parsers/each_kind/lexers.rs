//! Lexer modes, the user's own tokens, and lexer feedback.

use std::cell::RefCell;
use std::rc::Rc;

use grmgen_runtime::ErrorKind;
use grmgen_tests::support::{Opaque, Token};

use super::parsers::{modes, own_lexer, token_type, typedefs};

#[test]
fn the_longest_match_wins_then_a_literal_then_the_earlier_pattern() {
    let expected = ["keyword SeLect", "name selects", "letter X", "name xy", "early ab1", "name ad1"];
    assert_eq!(modes::parse("SeLect selects X xy ab1 ad1").unwrap(), expected);
}

#[test]
fn modes_nest() {
    assert_eq!(modes::parse("a /* b /* ` */ c */ ` /* d ` e").unwrap(), ["name a", "raw  /* d ", "name e"]);
    let error = modes::parse("a `b").unwrap_err();
    assert_eq!((error.is_incomplete(), error.span()), (true, 4..4));
}

#[test]
fn a_logos_enum_of_the_users() {
    assert_eq!(own_lexer::parse("ab + 12;").unwrap(), "ab+12 at 5..7");
    let tokens = [Token::Name("x"), Token::Add, Token::Number(1), Token::Semicolon];
    let spanned = (0..).zip(tokens).map(|(at, token)| (at, token, at + 1));
    assert_eq!(own_lexer::SumParser::new().parse_tokens(spanned).unwrap(), "x+1 at 2..3");
}

#[test]
fn faults_of_that_lexer_are_located() {
    let fault =
        |text| own_lexer::parse(text).map_err(|error| (error.kind(), error.span(), error.to_string())).unwrap_err();
    assert_eq!(fault("a + 256;"), (ErrorKind::InvalidToken, 4..7, "invalid token: Byte".to_owned()));
    assert_eq!(fault("a ~").1, 2..3);
    assert_eq!(fault("a + b").2, "expected number, found Name `b`");
}

#[test]
fn any_enum_can_be_the_token_type() {
    let tokens = [Some("a"), Some("b"), None, Some("c")].map(|token| (0, token, 0));
    assert_eq!(token_type::LinesParser::new().parse_tokens(tokens).unwrap(), [vec!["a", "b"], vec!["c"]]);
}

#[test]
fn a_lexer_sees_what_an_action_did_at_the_end_of_the_last_rule() {
    use typedefs::Token::{NAME, SIZE, Semicolon, Star, TYPE, TYPEDEF};
    let types = Rc::new(RefCell::new(Vec::new()));
    let tokens = "t * a ; typedef t ; t * b ; 4 ;".split(' ').map(|word| match word {
        "typedef" => TYPEDEF,
        "*" => Star,
        ";" => Semicolon,
        "4" => SIZE(Opaque(4)),
        _ if types.borrow().iter().any(|known| known == word) => TYPE(word.to_owned()),
        _ => NAME(word.to_owned()),
    });
    let items = typedefs::UnitParser::new().parse_tokens(tokens.map(|token| (0, token, 0)), Rc::clone(&types));
    assert_eq!(items.unwrap(), ["product ta", "type t", "pointer b", "size 4"]);
}

#[test]
fn many_keywords_lex_as_a_few_do() {
    let items = super::parsers::keywords::parse("as ASC Asc2 SELECTS seLect not-NULL not remove remark in insert ins");
    let expected = "keyword as,keyword ASC,name Asc2,upper SELECTS,select,not-null,name not,remove,keyword in,keyword insert,name ins";
    assert_eq!(items.unwrap().join(","), expected);
    assert!(super::parsers::keywords::parse("ſelect").is_err());
}
