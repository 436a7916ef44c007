//! A small linter on the typed view of the syntax tree. Its fixes edit single tokens, so comments stay.

use std::collections::HashSet;
use std::ops::Range;

use crate::syntax::typed::{self, Expr, Field, Prefix, Statement};
use crate::syntax::{ChunkParser, Error, NodeKind};

type Node<'tree, 'input> = grmgen_runtime::Node<'tree, 'input, NodeKind, [u8]>;

pub struct Finding {
    pub span: Range<usize>,
    pub message: String,
    /// The tokens to replace, each with its new text. Empty if it takes a person to mend.
    pub fix: Vec<(Range<usize>, &'static str)>,
}

/// The findings in the order of the source, and its syntax errors. What those leave whole is checked too.
pub fn check(source: &[u8]) -> (Vec<Finding>, Vec<Error>) {
    let parsed = ChunkParser::new().parse_tree(source);
    let mut findings = Vec::new();
    for node in parsed.tree.root().descendants() {
        findings.extend(condition(node).and_then(needless_parentheses));
        findings.extend(typed::Prefixed::cast(node).and_then(negated_comparison));
        findings.extend(empty_block(node));
        findings.extend(typed::Table::cast(node).into_iter().flat_map(repeated_keys));
    }
    findings.sort_by_key(|finding| finding.span.start);
    (findings, parsed.errors)
}

/// The source with all fixes made. One with a syntax error stays as it is.
pub fn fix(source: &[u8]) -> Vec<u8> {
    let mut source = source.to_vec();
    // One fix can make way for another.
    loop {
        let (findings, errors) = check(&source);
        let mut edits: Vec<_> = findings.into_iter().flat_map(|finding| finding.fix).collect();
        if edits.is_empty() || !errors.is_empty() {
            return source;
        }
        edits.sort_by_key(|(span, _)| span.start);
        let (mut fixed, mut copied) = (Vec::new(), 0);
        for (span, text) in edits {
            fixed.extend(source[copied..span.start].iter().chain(text.as_bytes()));
            copied = span.end;
            // `if(x)then` must not become `ifxthen`.
            if text.is_empty() && is_solid(fixed.last()) && is_solid(source.get(copied)) {
                fixed.push(b' ');
            }
        }
        fixed.extend(&source[copied..]);
        source = fixed;
    }
}

fn is_solid(byte: Option<&u8>) -> bool {
    byte.is_some_and(|byte| !byte.is_ascii_whitespace() && !b"();,".contains(byte))
}

fn condition<'tree, 'input>(node: Node<'tree, 'input>) -> Option<Expr<'tree, 'input>> {
    match Statement::cast(node) {
        Some(Statement::WhileLoop(statement)) => statement.condition(),
        Some(Statement::RepeatLoop(statement)) => statement.condition(),
        _ => typed::Branch::cast(node)?.condition(),
    }
}

fn needless_parentheses(condition: Expr) -> Option<Finding> {
    let Expr::Prefix(Prefix::Parenthesized(group)) = condition else { return None };
    Some(Finding {
        span: group.syntax().span(),
        message: "a condition needs no parentheses".to_owned(),
        fix: vec![(group.l_paren_token()?.span(), ""), (group.r_paren_token()?.span(), "")],
    })
}

fn negated_comparison(negation: typed::Prefixed) -> Option<Finding> {
    let not = negation.unary()?.not_token()?;
    let Expr::Prefix(Prefix::Parenthesized(group)) = negation.expr()? else { return None };
    let Expr::Infix(comparison) = group.expr()? else { return None };
    let operator = comparison.binary()?;
    let (written, opposite) = match operator.equal_equal_token() {
        Some(equal) => (equal, "~="),
        None => (operator.tilde_equal_token()?, "=="),
    };
    let space = not.parent()?.next_sibling().filter(|next| next.text() == b" ");
    Some(Finding {
        span: negation.syntax().span(),
        message: format!("`{opposite}` says this without `not`"),
        fix: vec![(not.span().start..space.unwrap_or(not).span().end, ""), (written.span(), opposite)],
    })
}

/// A comment says that a block is empty on purpose.
fn empty_block(node: Node) -> Option<Finding> {
    let block = match Statement::cast(node)? {
        Statement::DoBlock(statement) => statement.block(),
        Statement::NumericFor(statement) => statement.block(),
        Statement::GenericFor(statement) => statement.block(),
        Statement::Conditional(statement) => statement.otherwise().or(statement.branches().last()?.block()),
        _ => None,
    }?;
    // Skipped text lies beside a block, or beside the branch that ends in it.
    let after = block.syntax().ancestors().find_map(Node::next_sibling);
    let has_comment = std::iter::successors(after, |node| node.next_sibling()).any(|it| it.kind() == NodeKind::COMMENT);
    (block.syntax().span().is_empty() && !has_comment).then(|| Finding {
        span: node.span(),
        message: "this ends in an empty block".to_owned(),
        fix: Vec::new(),
    })
}

fn repeated_keys(table: typed::Table) -> Vec<Finding> {
    let keys =
        table.fields().filter_map(|field| if let Field::NamedField(it) = field { it.name_token() } else { None });
    let mut seen = HashSet::new();
    let finding = |key: Node| Finding {
        span: key.span(),
        message: format!("the table has the key `{}` already", key.text().escape_ascii()),
        fix: Vec::new(),
    };
    keys.filter(|key| !key.span().is_empty() && !seen.insert(key.text())).map(finding).collect()
}

#[cfg(test)]
mod tests {
    use super::{check, fix};

    fn found(source: &str) -> Vec<&str> {
        check(source.as_bytes()).0.into_iter().map(|finding| &source[finding.span]).collect()
    }

    #[test]
    fn each_rule_finds_its_fault_and_no_more() {
        assert_eq!(found("while (a) do f() end while (a) or b do f() end"), ["(a)"]);
        assert_eq!(found("x = not (a == b), not (a < b), -(a == b)"), ["not (a == b)"]);
        assert_eq!(
            found("do end do --[[ none ]] end if a then -- none\nend if b then end"),
            ["do end", "if b then end"]
        );
        assert_eq!(found("x = { a = 1, b = { a = 2 }, a, a = 3 }"), ["a"]);
    }

    #[test]
    fn a_syntax_error_hides_no_other_finding() {
        let source = "x = = 1\nif (a) then f() end";
        assert_eq!((found(source), check(source.as_bytes()).1.len()), (vec!["(a)"], 1));
        assert_eq!(fix(source.as_bytes()), source.as_bytes());
    }

    #[test]
    fn fixes_keep_comments() {
        for (source, fixed) in [
            ("if(x)then f() end", "if x then f() end"),
            ("if --[[a]] ( --[[b]] x -- c\n) then f() end", "if --[[a]]  --[[b]] x -- c\n then f() end"),
            ("repeat f() until not (a --[[c]] ~= b)", "repeat f() until a --[[c]] == b"),
            ("x = not --[[c]] (a == b) and y", "x = --[[c]] (a ~= b) and y"),
        ] {
            assert_eq!(String::from_utf8(fix(source.as_bytes())).unwrap(), fixed);
        }
    }
}
