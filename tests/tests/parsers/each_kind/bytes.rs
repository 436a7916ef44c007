//! `%input bytes`.

use grmgen_runtime::ErrorKind;

use super::parsers::bytes::{ItemsParser, NodeKind, Token, parse, tokenize};

#[test]
fn values_are_made_from_bytes() {
    let items = parse(b"a\xE9; + 12 -#\xFF (<=<\xFF>>=> ::)").unwrap();
    assert_eq!(items, [&b"a\xE9"[..], b"+12", b"-255", b"(<\xFF>>=>"]);
    let tokens: Vec<_> = tokenize(b"\x80 #\0").map(Result::unwrap).collect();
    assert_eq!(tokens, [(0, Token::WORD(b"\x80"), 1), (2, Token::NUMBER(0), 4)]);
}

#[test]
fn a_repair_gives_a_literal_its_bytes() {
    let recovered = ItemsParser::new().parse_recovering(b"(<<a>>)");
    assert_eq!((recovered.value, recovered.errors.len()), (Some(vec![b"(a>>".to_vec()]), 1));
}

#[test]
fn errors_name_bytes_that_are_not_text() {
    let input = b"a\xE9;\n\xE9\xE9 b\xC3\xA9\xFE;";
    assert_eq!(
        parse(input).unwrap_err().render_bytes("in", input),
        "error: expected `;`, found word `bé\\xFE`\n --> in:2:4\n  |\n2 | �� bé�;\n  |    ^^^"
    );
    let errors = [parse(b"a\xFF;").unwrap_err(), ItemsParser::new().parse_recovering(b"a\xFF;").errors.remove(0)];
    for error in errors {
        assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, 1..2));
        assert!(error.to_string().ends_with("`\\xFF`"), "{error}");
    }
}

#[test]
fn a_tree_holds_the_bytes() {
    let input = b"a\xE9 ;\xFF";
    let parsed = ItemsParser::new().parse_tree(input);
    let leaves: Vec<_> = parsed.tree.root().descendants().filter(|node| node.is_leaf()).collect();
    assert_eq!(leaves.iter().map(|leaf| leaf.text()).collect::<Vec<_>>().concat(), input);
    assert_eq!((leaves[0].kind(), parsed.errors.len()), (NodeKind::WORD, 1));
    assert_eq!(leaves[0].parent().unwrap().to_string(), r#"(Item "a\xE9" " " ";")"#);
}
