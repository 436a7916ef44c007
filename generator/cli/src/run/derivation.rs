//! The leftmost or rightmost derivation of a tree.

use std::collections::BTreeMap;
use std::io::{self, Write};

use grmgen::grammar::Grammar;
use grmgen::source::wording::printable;

use super::trees::{Kind, Node, Tree, name};

/// Symbols on each side of the next rule; more would make a long derivation quadratic.
const MOST_SHOWN: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Order {
    Left,
    Right,
}

/// Each line is a rule's number and the symbols after applying it. An `%inline` rule has no number.
pub fn write(out: &mut dyn Write, grammar: &Grammar, tree: &Tree, order: Order) -> io::Result<()> {
    let numbers: BTreeMap<_, _> =
        grammar.rules.iter().rev().map(|rule| (rule.recipe.production, rule.number.to_string())).collect();
    // Both have the symbols next to the rule to be applied last.
    let (mut done, mut pending) = (Vec::<Node>::new(), vec![tree.root()]);
    writeln!(out, "       {}", printable(name(grammar, tree.root())))?;
    while let Some(node) = pending.pop() {
        if node.is_leaf() {
            done.push(node);
            continue;
        }
        let first_child = pending.len();
        pending.extend(node.children().filter(|child| child.kind() != Kind::Skipped));
        if order == Order::Left {
            pending[first_child..].reverse();
        }
        let nearest = |nodes: &[Node]| {
            let cut = nodes.len().saturating_sub(MOST_SHOWN);
            (cut > 0)
                .then_some("…")
                .into_iter()
                .chain(nodes[cut..].iter().map(|&node| name(grammar, node)))
                .collect::<Vec<_>>()
        };
        let (left, right) = if order == Order::Left { (&done, &pending) } else { (&pending, &done) };
        let form: Vec<_> = nearest(left).into_iter().chain(nearest(right).into_iter().rev()).collect();
        let number = if let Kind::Rule(production) = node.kind() { numbers.get(&production) } else { None };
        writeln!(
            out,
            "{:>4} ⇒ {}",
            number.map_or("", String::as_str),
            if form.is_empty() { "ε".to_owned() } else { printable(&form.join(" ")) }
        )?;
    }
    Ok(())
}
