//! The automaton for Graphviz.

use std::collections::BTreeMap;
use std::fmt::{Result, Write};

use grmgen::grammar::{Symbol, TokenId};
use grmgen::source::wording::printable;

use super::Subject;
use super::listing::item_text;

/// Text for a quoted label, in which Graphviz would act on backslashes and entities.
pub fn escape(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// Shifts are solid, gotos dashed and `error` dotted. Reductions are diamonds, red if they lost a conflict.
pub fn write(out: &mut String, subject: &Subject) -> Result {
    let grammar = subject.grammar;
    writeln!(out, "digraph \"{}\" {{", escape(subject.source.file_name()))?;
    writeln!(out, "  node [fontname=courier, shape=box]\n  edge [fontname=courier]")?;
    for (id, state) in subject.table.automaton.states.entries() {
        let from = id.0;
        let items: String = state
            .kernel
            .iter()
            .map(|&item| format!("{:3} {}\\l", item.rule.0, escape(&item_text(grammar, item))))
            .collect();
        writeln!(out, "  {from} [label=\"State {from}\\n{items}\"]")?;
        for (symbol, to) in state.transitions() {
            let style = match symbol {
                Symbol::Token(TokenId::ERROR) => "dotted",
                Symbol::Token(_) => "solid",
                Symbol::Nonterminal(_) => "dashed",
            };
            writeln!(out, "  {from} -> {} [style={style}, label=\"{}\"]", to.0, escape(grammar.name(symbol)))?;
        }
        let mut tokens_by_rule = BTreeMap::<_, Vec<_>>::new();
        for listed in subject.reductions(id) {
            tokens_by_rule
                .entry((listed.rule, listed.is_enabled))
                .or_default()
                .push(subject.token_or_default(listed.token));
        }
        for ((rule, is_enabled), tokens) in tokens_by_rule {
            let node = format!("\"{from}R{}{}\"", rule.0, if is_enabled { "" } else { "d" });
            let label = if grammar.is_accept_rule(rule) { "Accept".to_owned() } else { format!("R{}", rule.0) };
            let colour = if is_enabled { "palegreen" } else { "lightpink" };
            writeln!(out, "  {node} [label=\"{label}\", shape=diamond, style=filled, fillcolor={colour}]")?;
            writeln!(out, "  {from} -> {node} [label=\"{}\"]", escape(&tokens.join(", ")))?;
        }
    }
    writeln!(out, "}}")
}
