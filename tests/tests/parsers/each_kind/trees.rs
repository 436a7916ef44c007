//! `%tree` and `parse_tree`.

use super::parsers::lang_tree::{NodeKind, ProgramParser};
use super::parsers::{ebnf_tree, panicked_tree};

#[test]
fn a_tree_has_typed_kinds_spans_and_skipped_text() {
    let parsed = ProgramParser::new().parse_tree(" print 1 /* c */ + x; // end");
    assert!(parsed.errors.is_empty());
    let expected = r#"(Program " " (Statement "print" " " (Expr (Expr "1") " /* c */ " (Operator "+") " " (Expr "x")) ";") " // end")"#;
    assert_eq!(parsed.tree.to_string(), expected);

    let name = parsed.tree.root().descendants().find(|node| node.kind() == NodeKind::NAME).unwrap();
    let sum = name.parent().unwrap().parent().unwrap();
    assert_eq!((name.span(), name.is_leaf(), sum.text()), (19..20, true, "1 /* c */ + x"));
    let kinds = [NodeKind::Expr, NodeKind::Skipped, NodeKind::Operator, NodeKind::Skipped, NodeKind::Expr];
    assert_eq!(sum.children().map(|child| child.kind()).collect::<Vec<_>>(), kinds);
    assert_eq!(format!("{:#}", name.parent().unwrap()), "Expr 19..20\n  NAME 19..20 \"x\"");
}

#[test]
fn helpers_leave_no_nodes_and_instances_have_their_rules_kind() {
    let tree = ebnf_tree::PairsParser::new().parse_tree("a:1+2,b:3").tree;
    assert_eq!(tree.to_string(), r#"(Pairs (Pair "a" ":" "1" "+" "2") "," (Pair "b" ":" "3"))"#);
}

#[test]
fn a_repair_shows_as_an_empty_token_or_an_error_node() {
    let parsed = ProgramParser::new().parse_tree("print 1 print # 2;");
    assert_eq!(parsed.errors.len(), 2);
    let expected = r##"(Program (Statement "print" " " (Expr "1") "") " " (Statement "print" " " (Error "#") " " (Expr "2") ";"))"##;
    assert_eq!(parsed.tree.to_string(), expected);
}

#[test]
fn a_tree_survives_panic_mode() {
    let text = "begin a = (1 + ; b = 2; end";
    let tree = panicked_tree::ProgramParser::new().parse_tree(text).tree;
    let statements = tree.root().descendants().filter(|node| node.kind() == panicked_tree::NodeKind::Statement);
    assert_eq!(statements.map(|node| node.text()).collect::<Vec<_>>(), ["a = (1 + ;", "b = 2;"]);
    assert_eq!(
        tree.root().descendants().filter(|node| node.is_leaf()).map(|node| node.text()).collect::<String>(),
        text
    );
}
