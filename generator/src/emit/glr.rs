//! What a GLR parser has beside the tables and reductions of an LR parser.

use tera::Value;

use super::Emitter;
use super::code::Stack;
use super::columns::list;
use super::record::record;
use crate::base::{CollectVec, ConcatMap, Order, PushAll, digraph};
use crate::grammar::{Language, Symbol};
use crate::source::wording::printable;
use crate::tables::{GlrTables, LrTables, Merger};

/// The number that the runtime knows a stack by.
fn number(stack: Stack) -> usize {
    match stack {
        Stack::Spans => 0,
        Stack::Values(number) => number + 1,
    }
}

impl Emitter<'_> {
    /// `unstable.machine.glr`.
    pub(super) fn glr(&self, lr: &LrTables, glr: &GlrTables) -> Value {
        let (grammar, storage) = (self.grammar, &self.storage);
        // The states that have no row can only reduce, and are entered by the last symbol of their rule.
        let last_symbols = grammar.rule_ids().map(|rule| grammar.rules[rule].rhs.last().copied());
        let stored = lr.automaton.symbols.iter().copied().chain(last_symbols).map(|symbol| {
            symbol.map_or(0, |it| 2 * storage.stack(it).map_or(0, number) + usize::from(storage.is_spanned(it)))
        });
        let merger = |Merger { function, span, symbol }: &Merger| {
            let symbol = Symbol::Nonterminal(*symbol);
            record! {
                function: (grammar.settings.language == Language::Rust).then_some(function.as_str()),
                location: self.location(*span),
                stack: storage.field_of(symbol),
                span_stack: storage.is_spanned(symbol).then(|| storage.field(Stack::Spans)),
            }
        };
        record! {
            lists: vec![
                list("conflicts", &glr.conflicts),
                list("ranks", &glr.ranks),
                list("mergers", &glr.mergers),
                list("stored", &stored.collect()),
            ],
            texts: grammar.rule_ids().map(|rule| printable(&grammar.production(rule).text)).collect_vec(),
            mergers: glr.functions.iter().map(merger).collect_vec(),
            shelves: self.shelves(&glr.functions),
        }
    }

    /// The stacks of all that can stand inside a merged symbol. Only their values need to be `Clone`.
    fn shelves(&self, mergers: &[Merger]) -> Vec<Value> {
        let grammar = self.grammar;
        let children = |id| grammar.nonterminals[id].rules.iter().concat_map(|&rule| &grammar.rules[rule].rhs);
        let merged = mergers.iter().map(|merger| merger.symbol);
        let inside =
            digraph::reachable(grammar.nonterminals.len(), merged, |id| children(id).filter_map(|it| it.nonterminal()));
        let mut stacks = Vec::new();
        for id in inside.iter() {
            for symbol in children(id).copied().chain([Symbol::Nonterminal(id)]) {
                stacks.push_all(self.storage.stacks_of(symbol));
            }
        }
        stacks.order();
        stacks.dedup();
        let shelf = |stack: Stack| {
            record! {
                number: number(stack),
                stack: self.storage.field(stack),
                type: self.element_type(stack),
                location: self.location(mergers[0].span),
            }
        };
        stacks.into_iter().map(shelf).collect_vec()
    }
}
