//! A top-down table as recursive functions.
//!
//! Each rule is a function. A call at the end of an alternative that leads back to its caller becomes a loop, so only
//! real nesting uses the call stack. What rewriting split off a rule goes back into its function, unless several
//! places need it. The copies that precedence made become one loop (`levels`), and levels of precedence that are
//! written as rules share one function (`layout`).

mod alternatives;
mod body;
mod choice;
mod layout;
mod levels;

use tera::Value;

use self::body::Body;
use self::layout::Layout;
use super::Emitter;
use super::record::record;
use super::style::Style;
use crate::base::digraph::{self, Edges};
use crate::base::{BitSet, CollectVec, IndexVec, PushAll};
use crate::grammar::{RuleId, Symbol};
use crate::ll::{ProcedureId, Table};
use crate::source::wording::printable;

impl Emitter<'_> {
    /// `machine.code` in the plain style, or else `unstable.machine.code`. `starts` are the entries' numbers.
    pub(super) fn descent(
        &self,
        table: &Table,
        starts: &[usize],
        style: Style,
        is_noop: &dyn Fn(RuleId) -> bool,
    ) -> Value {
        let layout = Layout::new(self, table, style, is_noop);
        let entries = table.form.entries.iter().zip(starts).map(|(&entry, &start)| {
            let block = Body::new(self, &layout, style).entry(entry);
            match style {
                Style::Readable => {
                    record! { start: start, body: self.print_block(block, if starts.len() > 1 { 4 } else { 2 }) }
                }
                Style::Plain => record! { start: start, lines: self.view1_block(block) },
            }
        });

        let roots = table.form.entries.iter().map(|&entry| layout.function_of(entry)).collect_vec();
        let count = table.choices.len();
        let (mut written, mut calls) = (IndexVec::filled(None, count), Edges::filled(Vec::new(), count));
        let functions = digraph::reachable(count, roots.iter().copied(), |id| {
            let mut body = Body::new(self, &layout, style);
            written[id] = Some(body.function(id));
            calls[id].clone_from(&body.calls);
            body.calls
        });
        let checking = cut_cycles(&calls, &roots);
        let functions = functions.iter().filter_map(|id| {
            let (function, name, title) = (written[id].take()?, layout.names[id].as_str(), self.title(&layout, id));
            let ty = self.stored_type(Symbol::Nonterminal(table.form.procedures[id].output));
            let checks_depth = checking.contains(id);
            Some(match style {
                Style::Readable => {
                    record! { name: name, title: title, type: ty, checks_depth: checks_depth, code: self.print_function(function) }
                }
                Style::Plain => {
                    let (parameters, lines) = self.view1_function(function);
                    record! { name: name, title: title, type: ty, checks_depth: checks_depth, parameters: parameters, lines: lines }
                }
            })
        });
        record! { entries: entries.collect_vec(), functions: functions.collect_vec() }
    }

    fn title(&self, layout: &Layout, id: ProcedureId) -> String {
        let procedures = &layout.table.form.procedures;
        let name = |id: ProcedureId| self.grammar.nonterminals[procedures[id].output].name.as_str();
        let title = match (&layout.ladders[id][..], &procedures[id].inputs[..]) {
            ([], []) => name(id).to_owned(),
            ([], inputs) => format!("{}, after {}", name(id), self.grammar.names(inputs)),
            (rungs, _) => format!("by `level`: {}", rungs.iter().map(|&id| name(id)).collect_vec().join(", ")),
        };
        printable(&title) + if layout.routines.has_levels(id) { "; a higher `level` takes fewer operators" } else { "" }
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
                    path.push_all((seen.insert(callee) && open.insert(callee)).then(|| (callee, calls[callee].iter())))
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
