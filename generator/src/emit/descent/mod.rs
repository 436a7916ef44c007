//! An LL(1) table as recursive functions.
//!
//! A call at the end of an alternative that leads back to its caller becomes a loop, so only real
//! nesting uses the call stack. The parts that rewriting split off a rule go back into its function.
//! Levels of precedence that are written as rules share one function: see [`layout`].

mod coder;
mod layout;

use tera::Value;

use self::coder::Coder;
use super::Emitter;
use super::record::record;
use crate::base::digraph::{self, Edges};
use crate::base::{BitSet, IndexVec};
use crate::grammar::{RuleId, Symbol};
use crate::ll::{self, ProcedureId, Table};
use crate::source::wording::printable;

impl Emitter<'_> {
    pub(super) fn descent(
        &self,
        table: &Table,
        machine: &ll::program::Program,
        is_noop: &dyn Fn(RuleId) -> bool,
    ) -> Value {
        let layout = self.layout(table, machine, is_noop);
        let coder = || Coder::new(self, &layout);
        let entries = table
            .form
            .entries
            .iter()
            .zip(&machine.starts)
            .map(|(&entry, &start)| record! { start: start, lines: coder().entry(entry, start) });

        let roots: Vec<_> = table.form.entries.iter().map(|&entry| layout.function_of(entry)).collect();
        let count = table.choices.len();
        let (mut bodies, mut calls) = (IndexVec::filled(None, count), Edges::filled(Vec::new(), count));
        let functions = digraph::reachable(count, roots.iter().copied(), |id| {
            let mut coder = coder();
            bodies[id] = Some(coder.function(id));
            calls[id].clone_from(&coder.calls);
            coder.calls
        });
        let checking = cut_cycles(&calls, &roots);
        let functions = functions.iter().filter_map(|id| {
            let (parameters, lines) = bodies[id].take()?;
            let procedure = &table.form.procedures[id];
            let name = |id: ProcedureId| self.grammar.nonterminals[table.form.procedures[id].output].name.as_str();
            let title = match (&layout.ladders[id][..], &procedure.inputs[..]) {
                ([], []) => name(id).to_owned(),
                ([], inputs) => format!("{}, after {}", name(id), self.grammar.names(inputs)),
                (rungs, _) => {
                    format!("by `level`: {}", rungs.iter().map(|&id| name(id)).collect::<Vec<_>>().join(", "))
                }
            };
            Some(record! {
                name: layout.names[id].as_str(),
                title: printable(&title),
                parameters: parameters,
                type: tuple(self.stored_types(Symbol::Nonterminal(procedure.output))),
                checks_depth: checking.contains(id),
                lines: lines,
            })
        });
        record! { entries: entries.collect::<Vec<_>>(), functions: functions.collect::<Vec<_>>() }
    }

    fn stored_types(&self, symbol: Symbol) -> Vec<String> {
        let value = self.storage.stack(symbol).map(|stack| self.storage.stacks[stack].to_string());
        value.into_iter().chain(self.storage.is_spanned(symbol).then(|| "__rt::Span".to_owned())).collect()
    }
}

/// Some functions on every cycle of calls: those that a depth-first search comes back to.
fn cut_cycles(calls: &Edges<ProcedureId>, roots: &[ProcedureId]) -> BitSet<ProcedureId> {
    let [mut cuts, mut seen, mut open] = [(); 3].map(|()| BitSet::new(calls.len()));
    for &root in roots {
        let mut path = Vec::from_iter((seen.insert(root) && open.insert(root)).then(|| (root, calls[root].iter())));
        while let Some((caller, callees)) = path.last_mut() {
            match callees.next() {
                Some(&callee) if open.contains(callee) => _ = cuts.insert(callee),
                Some(&callee) => {
                    path.extend((seen.insert(callee) && open.insert(callee)).then(|| (callee, calls[callee].iter())))
                }
                None => {
                    open.remove(*caller);
                    path.pop();
                }
            }
        }
    }
    cuts
}

/// `()`, `a` or `(a, b)`.
fn tuple(parts: Vec<String>) -> String {
    if let [only] = &parts[..] { only.clone() } else { format!("({})", parts.join(", ")) }
}
