//! `%scan`, `%lexer-state` and the actions of skips.

use std::ops::Range;

use grmgen_runtime::ErrorKind;

use super::parsers::generic_scans;
use super::parsers::scans::{ItemsParser, NodeKind, Token, parse, tokenize};

fn items(text: &str) -> Vec<String> {
    parse(text, &mut Vec::new(), 1).unwrap()
}

fn failure(text: &str) -> (ErrorKind, Range<usize>, String) {
    let error = parse(text, &mut Vec::new(), 1).unwrap_err();
    (error.kind(), error.span(), error.to_string())
}

#[test]
fn code_chooses_lengthens_and_adds_tokens() {
    assert_eq!(items("abc d abc ~gone ~kept"), ["abc", "d", "3", "5"]);
    assert_eq!(items("3:a b0:=.é"), ["3:a b", "0:", "=", "2"]);
    assert_eq!(parse("1:abc", &mut Vec::new(), 2).unwrap(), ["1:ab", "c"]);
}

#[test]
fn code_changes_modes_and_asks_the_parser() {
    assert_eq!(items("[[ gone ] a b] c"), [" a b", "c"]);
    assert_eq!(items("@ (@ @)"), ["@", "(@)"]);
}

#[test]
fn misuse_is_a_located_error() {
    for (text, span, reason) in [
        ("a 9:b", 2..4, "past the end"),
        ("a 18446744073709551615:", 2..23, "past the end"),
        ("a 1:é", 2..4, "inside a character"),
        ("a =.aé", 2..3, "inside a character"),
        ("a ^", 2..3, "after it added"),
        ("a !", 2..3, "again and again"),
        ("a ?", 2..3, "again and again"),
    ] {
        let (kind, found, message) = failure(text);
        assert_eq!((kind, found), (ErrorKind::InvalidToken, span), "{text}");
        assert!(message.contains(reason), "{text}: {message}");
        assert!(!ItemsParser::new().parse_recovering(text, &mut Vec::new(), 1).errors.is_empty(), "{text}");
        let parsed = ItemsParser::new().parse_tree(text, 1);
        let leaves = parsed.tree.root().descendants().filter(|node| node.is_leaf());
        assert_eq!(leaves.map(|leaf| leaf.text()).collect::<String>(), text);
    }
}

#[test]
fn empty_tokens_stay_linear_after_errors() {
    let (text, mut log) = ("!".repeat(1_000), Vec::new());
    let tokens: Vec<_> = tokenize(&text, &mut log, 1).collect();
    assert_eq!(tokens.iter().filter(|token| token.is_err()).count(), text.len());
    assert!(tokens.len() <= 1_000 + 9 * text.len(), "{}", tokens.len());
}

#[test]
fn code_can_fail() {
    assert_eq!(failure("a #bad"), (ErrorKind::User, 2..6, "a bad comment".to_owned()));
    assert_eq!(failure("a 99999999999999999999:").0, ErrorKind::User);
    let errors = ItemsParser::new().parse_recovering("( a ) #bad b", &mut Vec::new(), 1).errors;
    assert_eq!(errors.iter().filter(|error| error.kind() == ErrorKind::User).count(), 1, "{errors:?}");
}

#[test]
fn the_lexer_and_the_parser_take_turns_with_a_parameter() {
    let mut log = Vec::new();
    parse("a #one a ~two ~kept", &mut log, 1).unwrap();
    assert_eq!(log, ["item a", "#one2..6", "a", "item 1", "~two", "~kept", "item 5"]);

    log.clear();
    let tokens: Vec<_> = tokenize("a #one a", &mut log, 1).map(Result::unwrap).collect();
    assert_eq!(tokens, [(0, Token::NEW("a"), 1), (7, Token::OLD(1), 8)]);
    assert_eq!(log, ["#one2..6", "a"]);
}

#[test]
fn recovery_runs_each_skip_once_and_takes_the_state_back() {
    let mut log = Vec::new();
    let recovered = ItemsParser::new().parse_recovering("~a (@ ~b x ~c y ~d ) ~e ) ~f zz ~g zz", &mut log, 1);
    assert!(!recovered.errors.is_empty());
    assert!(recovered.value.unwrap().ends_with(&["zz".to_owned(), "2".to_owned()]));
    log.retain(|line| line.starts_with('~'));
    assert_eq!(log.concat(), "~a~b~c~d~e~f~g");
}

#[test]
fn a_tree_runs_scans_but_no_actions() {
    let parsed = ItemsParser::new().parse_tree("a #bad a", 1);
    assert!(parsed.errors.is_empty());
    assert_eq!(parsed.tree.root().descendants().last().unwrap().kind(), NodeKind::OLD);
}

#[test]
fn code_has_type_parameters_and_works_under_layout() {
    let (text, mut out) = (b"do\n  a #one\n  !b\n!c\n", Vec::new());
    let is_keyword = |word: &[u8]| word == b"do";
    assert_eq!(generic_scans::parse(text, &mut out, is_keyword, &0u16).unwrap(), [0, 97, 33, 33]);
    assert_eq!(out, b"#onea!b!c");
    assert_eq!(generic_scans::tokenize::<u16, _, _>(text, &mut out, is_keyword).count(), 10);
    assert!(generic_scans::BlockParser::new().parse_tree::<u16, _>(text, is_keyword).errors.is_empty());
}
