//! Syntax trees: building them, and printing them without recursion.

use std::io::{self, Write};
use std::ops::Range;

use grmgen::base::Index;
use grmgen::grammar::{Grammar, ProductionId, TokenId};
use grmgen::source::wording::printable;
use grmgen::{ll, tree};
use grmgen_runtime::v1::{TokenKind, TreeShapes};
use grmgen_runtime::workbench::TreeBuilder;
use serde_json::Value;

use super::Event;
use super::lexer::SpannedToken;
use super::tables::column;
use super::text::Text;
use crate::report::dot;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Skipped,
    Token(TokenId),
    Rule(ProductionId),
}

pub type Tree<'input> = grmgen_runtime::Tree<'input, Kind>;
pub type Node<'a> = grmgen_runtime::Node<'a, 'a, Kind>;

/// `top_down` is the table that recovery would run on.
pub fn shapes(grammar: &Grammar, top_down: Option<&ll::Table>) -> &'static TreeShapes<Kind> {
    let tree::shapes::TreeShapes { starts, steps, inputs } =
        tree::shapes::build(grammar, top_down, &|id| grammar.tokens.len() + id.index());
    let kinds = [Kind::Skipped]
        .into_iter()
        .chain(grammar.tokens.ids().skip(1).map(Kind::Token))
        .chain(grammar.productions.ids().map(Kind::Rule));
    Box::leak(Box::new(TreeShapes {
        kinds: kinds.collect::<Vec<_>>().leak(),
        starts: column(starts),
        steps: column(steps),
        inputs: column(inputs),
    }))
}

pub fn build<'input>(
    shapes: &'static TreeShapes<Kind>,
    text: &'input str,
    lexemes: &[SpannedToken],
    events: &[Event],
) -> Tree<'input> {
    let mut builder = TreeBuilder::new(shapes);
    // The end of the input can be shifted any number of times.
    let mut lexemes = lexemes.iter().chain(lexemes.last().into_iter().cycle());
    for event in events {
        match event {
            Event::Shift => {
                lexemes.next().into_iter().for_each(|lexeme| builder.shift(TokenKind(lexeme.token.0), lexeme.span))
            }
            Event::Reduce(rule) => builder.reduce(rule.index()),
        }
    }
    builder.finish(shapes, text)
}

pub fn name<'a>(grammar: &'a Grammar, node: Node) -> &'a str {
    match node.kind() {
        Kind::Skipped => "",
        Kind::Token(token) => &grammar.tokens[token].name,
        Kind::Rule(production) => grammar.productions[production].node_name(),
    }
}

fn shown<'a>(tree: &'a Tree) -> impl Iterator<Item = Node<'a>> {
    tree.root().descendants().filter(|node| node.kind() != Kind::Skipped)
}

/// One line. `write` is told whether the node is the first in its parent, and `closer` ends a rule.
fn nested(
    out: &mut dyn Write,
    tree: &Tree,
    closer: &str,
    write: impl Fn(&mut dyn Write, Node, bool) -> io::Result<()>,
) -> io::Result<()> {
    let (mut open, mut is_first) = (0, true);
    for node in shown(tree) {
        out.write_all(closer.repeat(open - node.depth()).as_bytes())?;
        write(out, node, is_first && open == node.depth())?;
        (open, is_first) = (node.depth() + usize::from(!node.is_leaf()), !node.is_leaf());
    }
    writeln!(out, "{}", closer.repeat(open))
}

pub fn write_sexp(out: &mut dyn Write, grammar: &Grammar, text: Text, tree: &Tree) -> io::Result<()> {
    nested(out, tree, ")", |out, node, _| match node.is_leaf() {
        true => write!(out, " {}", text.quoted(node.span())),
        false => write!(out, "{}({}", if node.depth() == 0 { "" } else { " " }, name(grammar, node)),
    })
}

/// The root's span without the skipped text at either end, which is not shown.
fn span_of_tokens(tree: &Tree) -> Range<usize> {
    let spans = shown(tree).filter(|node| node.is_leaf()).map(|node| node.span());
    spans.reduce(|first, last| first.start..last.end).unwrap_or_default()
}

pub fn write_json(out: &mut dyn Write, grammar: &Grammar, text: Text, tree: &Tree) -> io::Result<()> {
    nested(out, tree, "]}", |out, node, is_first| {
        let (comma, name) = (if is_first { "" } else { "," }, name(grammar, node));
        let span = if node.depth() == 0 { span_of_tokens(tree) } else { node.span() };
        match node.is_leaf() {
            true => write!(out, "{comma}{}", text.token_json(name, span)),
            false => {
                let name = Value::from(name);
                write!(out, r#"{comma}{{"rule":{name},"span":[{},{}],"children":["#, span.start, span.end)
            }
        }
    })
}

/// A literal is shown by its text alone. `%layout` makes tokens that have no text.
fn label(grammar: &Grammar, text: Text, node: Node) -> String {
    let is_made = |token| grammar.lexicon.layout.as_ref().is_some_and(|it| [it.newline, it.dedent].contains(&token));
    match node.kind() {
        Kind::Token(token) if node.is_leaf() && node.span().is_empty() && !is_made(token) => {
            format!("{} (missing)", grammar.tokens[token].name)
        }
        Kind::Token(token) if grammar.tokens[token].is_literal => text.quoted(node.span()),
        Kind::Token(token) if node.is_leaf() => {
            format!("{} {}", grammar.tokens[token].written(), text.quoted(node.span()))
        }
        _ => name(grammar, node).to_owned(),
    }
}

pub fn write_text(out: &mut dyn Write, grammar: &Grammar, text: Text, tree: &Tree) -> io::Result<()> {
    /// Deeper nodes show their depth as a number, so that the output stays linear.
    const DEEPEST_INDENT: usize = 60;
    shown(tree).try_for_each(|node| {
        let depth = if node.depth() > DEEPEST_INDENT { format!("[{}] ", node.depth()) } else { String::new() };
        writeln!(
            out,
            "{}{depth}{}",
            "  ".repeat(node.depth().min(DEEPEST_INDENT)),
            printable(&label(grammar, text, node))
        )
    })
}

pub fn write_dot(out: &mut dyn Write, grammar: &Grammar, text: Text, tree: &Tree) -> io::Result<()> {
    writeln!(out, "digraph tree {{\n  ordering=out\n  node [fontname=courier]")?;
    let mut ancestors = Vec::new();
    for (number, node) in shown(tree).enumerate() {
        writeln!(
            out,
            "  {number} [label=\"{}\", shape={}]",
            dot::escape(&label(grammar, text, node)),
            if node.is_leaf() { "box" } else { "ellipse" }
        )?;
        ancestors.truncate(node.depth());
        ancestors.last().map_or(Ok(()), |parent| writeln!(out, "  {parent} -> {number}"))?;
        ancestors.push(number);
    }
    writeln!(out, "}}")
}
