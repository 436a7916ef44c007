//! `%tree` and `parse_tree`.

use super::parsers::fields::{self, typed};
use super::parsers::lang_tree::{NodeKind, ProgramParser};
use super::parsers::{ebnf_tree, lang_tree, panicked_tree};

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

type Node<'a> = grmgen_runtime::Node<'a, 'a, fields::NodeKind>;

fn texts<'a>(nodes: impl IntoIterator<Item = Node<'a>>) -> Vec<&'a str> {
    nodes.into_iter().map(Node::text).collect()
}

#[test]
fn labels_and_named_skips_have_their_own_kinds() {
    use fields::NodeKind::{BLOCK_COMMENT, LINE_COMMENT, Skipped, WhileToken};
    let tree = fields::ProgramParser::new().parse_tree("while /* a /* b */ */# c\n x do end#").tree;
    let expected =
        r##"(Program (While "while" " " "/* a /* b */ */" "# c" "\n " (Variable "x") " " "do" " " "end") "#")"##;
    assert_eq!(tree.to_string(), expected);
    let kinds = [0, 5, 6, 20, 21, 24, 34].map(|offset| tree.node_at(offset).unwrap().kind());
    assert_eq!(kinds, [WhileToken, Skipped, BLOCK_COMMENT, BLOCK_COMMENT, LINE_COMMENT, Skipped, LINE_COMMENT]);
    assert_eq!(tree.node_at(35), None);
}

#[test]
fn a_field_is_what_its_name_is_for() {
    let text = "while m - n do call h(x, y + z); end file with b p with c q r with f call k() with g s;";
    let grmgen_runtime::ParsedTree { tree, errors, .. } = fields::ProgramParser::new().parse_tree(text);
    assert!(errors.is_empty(), "{errors:?}");
    let [looped, _, file] = tree.root().children().collect::<Vec<_>>()[..] else { panic!("{tree}") };
    let sum = looped.field("condition").unwrap();
    assert_eq!(texts(["left", "operator", "right"].map(|name| sum.field(name).unwrap())), ["m", "-", "n"]);
    assert_eq!(texts(looped.fields("body")), ["call h(x, y + z)", ";"]);
    assert_eq!((looped.field("left"), looped.field("cond"), looped.field("expr")), (None, None, None));
    let call = looped.field("body").unwrap().children().next().unwrap();
    assert_eq!(texts(call.fields("arguments")), ["x", "y + z"]);
    // This rule is cut into suffixes.
    let clauses = ["a", "b", "c", "d", "e", "f", "g"].map(|name| texts(file.fields(name)).join("|"));
    assert_eq!(clauses, ["", "p", "q|r", "", "", "call k()", "s"]);
}

#[test]
fn the_typed_view_tells_alternatives_and_children_apart() {
    use typed::{Expr, Statement};
    let tree = fields::ProgramParser::new().parse_tree("swap m, n + o; call h(x, y);").tree;
    let statements: Vec<_> = typed::Program::cast(tree.root()).unwrap().statements().collect();
    let [Statement::Swap(swap), Statement::Call(call), Statement::Other(empty)] = statements[..] else {
        panic!("{tree}")
    };
    let (Some(Expr::Variable(first)), None, Some(Expr::Sum(third))) = (swap.expr(), swap.expr_2(), swap.expr_3())
    else {
        panic!("{swap:?}")
    };
    assert_eq!(
        texts([first.name_token(), third.operator(), empty.semicolon_token()].map(Option::unwrap)),
        ["m", "+", ";"]
    );
    assert_eq!(
        texts(call.arguments().map(Expr::syntax).chain(call.commas().map(typed::Comma::syntax))),
        ["x", "y", ","]
    );
}

/// Slips in a text whose comments are plain to see.
#[test]
fn any_tree_can_be_walked_in_each_direction_and_keeps_its_comments() {
    let words: Vec<_> = "while m /*1*/ + n do #2\n call h ( x , y ) swap m , /*3*/ n ; end file with b p ; ? /*4*/"
        .split(' ')
        .collect();
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..200 {
        let mut words = words.clone();
        for _ in 0..random.usize(..4) {
            let (from, to) = (random.usize(..words.len()), random.usize(..words.len()));
            if random.bool() { words[to] = words[from] } else { _ = words.remove(to) }
        }
        let text = words.join(" ");
        let tree = fields::ProgramParser::new().parse_tree(&text).tree;
        let is_comment = |node: &Node| format!("{:?}", node.kind()).ends_with("COMMENT");
        let comments = words.iter().filter(|word| word.starts_with(['#', '/'])).map(|word| word.trim_end());
        assert_eq!(texts(tree.root().descendants().filter(is_comment)), comments.collect::<Vec<_>>(), "{tree}");
        for node in tree.root().descendants() {
            let children: Vec<_> = node.children().collect();
            for (at, child) in children.iter().enumerate() {
                let before = at.checked_sub(1).map(|before| children[before]);
                assert_eq!((child.previous_sibling(), child.next_sibling()), (before, children.get(at + 1).copied()));
                assert_eq!((child.parent(), child.ancestors().count()), (Some(node), child.depth() + 1));
            }
            assert!(node.is_leaf() || texts(children).concat() == node.text(), "{tree}");
            assert!(!node.is_leaf() || node.span().all(|offset| tree.node_at(offset) == Some(node)), "{tree}");
        }
    }
}

#[test]
fn a_stream_of_tokens_gives_the_same_tree() {
    for text in [" print 1 /* c */ + x; // end", "print 1 print (2;"] {
        let tokens = lang_tree::tokenize(text).map(Result::unwrap);
        let (parsed, lexed) =
            (ProgramParser::new().parse_tree_tokens(text, tokens), ProgramParser::new().parse_tree(text));
        assert_eq!((parsed.tree, parsed.errors.len()), (lexed.tree, lexed.errors.len()));
    }
}

#[test]
fn a_token_with_a_wrong_span_is_an_error_and_loses_no_text() {
    let text = "print 1234 /*é*/ + 2;";
    for (start, end) in [(3, 12), (12, 11), (11, 99), (14, 19), (usize::MAX, 0)] {
        let mut tokens: Vec<_> = lang_tree::tokenize(text).map(Result::unwrap).collect();
        (tokens[2].0, tokens[2].2) = (start, end);
        let parsed = ProgramParser::new().parse_tree_tokens(text, tokens);
        let leaves = parsed.tree.root().descendants().filter(|node| node.is_leaf());
        assert_eq!(leaves.map(|leaf| leaf.text()).collect::<String>(), text);
        assert_eq!(parsed.errors[0].span(), 10..10);
        assert!(parsed.errors[0].to_string().contains(&format!("span, {start}..{end}, is no part of the text")));
    }
}
