//! An LL(1) table as recursive functions.
//!
//! A call at the end of an alternative that leads back to its caller becomes a loop, so only real
//! nesting uses the call stack. The parts that rewriting split off a rule go back into its function.

use tera::Value;

use super::Emitter;
use super::record::record;
use super::script::{Local, Script, add_line, arms_of};
use crate::base::digraph::{self, Edges};
use crate::base::{BitSet, IndexVec};
use crate::grammar::{RuleId, Symbol};
use crate::ll::{self, Item, ProcedureId, Role, Table};
use crate::source::Span;
use crate::source::wording::printable;
use crate::syntax::identifiers::{Namespace, camel_case, snake_case};

/// Deeper than this, a part gets a function of its own, which keeps rustc's recursion in bounds.
const DEEPEST_PART: usize = 8;

/// An alternative that the table can choose.
struct Choice<'a> {
    items: &'a [Item],
    /// The callee whose result is this alternative's too. `items` ends before it.
    jump: Option<ProcedureId>,
    /// What makes the result, for rustc's message if the type is wrong.
    origin: Span,
}

struct Layout<'a> {
    table: &'a Table,
    machine: &'a ll::machine::Machine,
    choices: IndexVec<ProcedureId, Vec<Option<Choice<'a>>>>,
    /// The procedures that jump to each other, and to this one. Empty if it is in no loop.
    cycles: IndexVec<ProcedureId, Vec<ProcedureId>>,
    /// How many calls and jumps lead to it from outside its cycle.
    uses: IndexVec<ProcedureId, usize>,
    names: IndexVec<ProcedureId, String>,
    /// Whether `%nonassoc` can reject a token where a rule could end. To say what was expected there,
    /// the callers have to tell where they would have gone on.
    tells_callers: bool,
}

/// A loop that is open around the line being written.
struct Loop {
    label: String,
    members: Vec<ProcedureId>,
    /// What an iteration starts from.
    variables: String,
}

struct Coder<'a> {
    script: Script<'a>,
    layout: &'a Layout<'a>,
    loops: Vec<Loop>,
    parts_open: usize,
    calls: Vec<ProcedureId>,
}

impl Emitter<'_> {
    pub(super) fn descent(
        &self,
        table: &Table,
        machine: &ll::machine::Machine,
        is_silent: &dyn Fn(RuleId) -> bool,
    ) -> Value {
        let layout = self.layout(table, machine, is_silent);
        let coder = || Coder {
            script: Script::new(self),
            layout: &layout,
            loops: Vec::new(),
            parts_open: 0,
            calls: Vec::new(),
        };
        let entries = table
            .form
            .entries
            .iter()
            .zip(&machine.starts)
            .map(|(&entry, &start)| record! { start: start, lines: coder().entry(entry, start) });

        let count = table.choices.len();
        let (mut bodies, mut calls) = (IndexVec::filled(None, count), Edges::filled(Vec::new(), count));
        let functions = digraph::reachable(count, table.form.entries.iter().copied(), |id| {
            let mut coder = coder();
            bodies[id] = Some(coder.function(id));
            calls[id].clone_from(&coder.calls);
            coder.calls
        });
        let checking = cut_cycles(&calls, &table.form.entries);
        let functions = functions.iter().filter_map(|id| {
            let (parameters, lines) = bodies[id].take()?;
            let procedure = &table.form.procedures[id];
            let (name, inputs) =
                (&self.grammar.nonterminals[procedure.output].name, self.grammar.names(&procedure.inputs));
            Some(record! {
                name: layout.names[id].as_str(),
                title: printable(&if inputs.is_empty() { name.clone() } else { format!("{name}, after {inputs}") }),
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

    fn layout<'a>(
        &self,
        table: &'a Table,
        machine: &'a ll::machine::Machine,
        is_silent: &dyn Fn(RuleId) -> bool,
    ) -> Layout<'a> {
        let (grammar, procedures) = (self.grammar, &table.form.procedures);
        let choice = |id: ProcedureId, items: &'a [Item]| {
            let procedure = &procedures[id];
            let last_rule = items.iter().rev().find_map(|item| item.rule());
            let origin =
                last_rule.map_or(grammar.nonterminals[procedure.output].span, |rule| grammar.production(rule).span);
            let last = items.iter().rposition(|item| !item.rule().is_some_and(is_silent));
            let jump = last.and_then(|last| items[last].callee()).filter(|&callee| {
                let values = table.form.values_after(grammar, &procedure.inputs, &items[..=last.unwrap_or(0)]);
                let stored: Vec<_> = values.iter().map(|&symbol| self.stored_types(symbol)).collect();
                let result = self.stored_types(Symbol::Nonterminal(procedure.output));
                stored[..stored.len() - 1].iter().all(Vec::is_empty)
                    && self.stored_types(Symbol::Nonterminal(procedures[callee].output)) == result
            });
            Choice { items: &items[..last.filter(|_| jump.is_some()).unwrap_or(items.len())], jump, origin }
        };
        let choices: IndexVec<ProcedureId, Vec<_>> = (table.choices.entries())
            .map(|(id, choices)| {
                procedures[id]
                    .alternatives
                    .iter()
                    .enumerate()
                    .map(|(index, items)| choices.can_choose(index).then(|| choice(id, items)))
                    .collect()
            })
            .collect();

        let jumps: Edges<ProcedureId> =
            choices.iter().map(|choices| choices.iter().flatten().filter_map(|choice| choice.jump).collect()).collect();
        let mut cycles = IndexVec::filled(Vec::new(), procedures.len());
        for members in digraph::cycles(&jumps) {
            members.iter().for_each(|&member| cycles[member].clone_from(&members));
        }
        let mut uses = IndexVec::filled(0, procedures.len());
        for (id, choices) in choices.entries() {
            for choice in choices.iter().flatten() {
                let jump = choice.jump.filter(|callee| !cycles[id].contains(callee));
                choice.items.iter().filter_map(|item| item.callee()).chain(jump).for_each(|callee| uses[callee] += 1);
            }
        }
        let mut namespace = Namespace::default();
        let names = table
            .form
            .names(grammar)
            .iter()
            .map(|name| namespace.claim(format!("parse_{}", snake_case(name))))
            .collect();
        let tells_callers = table.choices.iter().any(ll::Choices::forbids_a_token);
        Layout { table, machine, choices, cycles, uses, names, tells_callers }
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

fn expressions(locals: &[Local]) -> Vec<String> {
    locals.iter().flat_map(|local| local.value.iter().chain(&local.span)).cloned().collect()
}

impl Coder<'_> {
    fn entry(mut self, id: ProcedureId, start: usize) -> Vec<Value> {
        let (emitter, result) = (self.script.emitter, self.call(id, &[], Some(start + 1)));
        if let Some((value, stack)) = result.value.zip(emitter.storage.field(result.symbol)) {
            let location =
                emitter.location(emitter.grammar.nonterminals[self.layout.table.form.procedures[id].output].span);
            add_line!(self.script, "push", value: value, stack: stack, location: location);
        }
        self.script.lines
    }

    /// Its parameters and lines.
    fn function(&mut self, id: ProcedureId) -> (Vec<Value>, Vec<Value>) {
        let inputs = self.fresh_inputs(id);
        let types = inputs.iter().flat_map(|local| self.script.emitter.stored_types(local.symbol));
        let parameters = expressions(&inputs)
            .into_iter()
            .zip(types)
            .map(|(name, ty)| record! { pattern: self.script.pattern(&name), type: ty })
            .collect();
        self.procedure(id, inputs);
        (parameters, std::mem::take(&mut self.script.lines))
    }

    fn fresh_inputs(&mut self, id: ProcedureId) -> Vec<Local> {
        self.layout.table.form.procedures[id].inputs.iter().map(|&symbol| self.script.variables(symbol)).collect()
    }

    fn patterns(&self, locals: &[Local]) -> String {
        tuple(expressions(locals).iter().map(|name| self.script.pattern(name)).collect())
    }

    /// The value that starts an iteration at `id`.
    fn next(&self, id: ProcedureId, inputs: String) -> String {
        if self.layout.cycles[id].len() > 1 {
            format!("Next::{}({inputs})", camel_case(&self.layout.names[id]))
        } else {
            inputs
        }
    }

    fn procedure(&mut self, id: ProcedureId, inputs: Vec<Local>) {
        let members = &self.layout.cycles[id];
        let (label, first) =
            (self.layout.names[id].replacen("parse", "in", 1), self.next(id, tuple(expressions(&inputs))));
        match members[..] {
            [] => return self.choose(id, &inputs),
            [_] => {
                let carried = self.fresh_inputs(id);
                let pattern = tuple(expressions(&carried).iter().map(|name| format!("mut {name}")).collect());
                self.open_loop(
                    Loop { label, members: members.clone(), variables: tuple(expressions(&carried)) },
                    pattern,
                    first,
                );
                self.choose(id, &carried);
            }
            _ => {
                add_line!(self.script, "cycle", variants: members.iter().map(|&member| camel_case(&self.layout.names[member])).collect::<Vec<_>>());
                self.open_loop(
                    Loop { label, members: members.clone(), variables: "next".to_owned() },
                    "mut next".to_owned(),
                    first,
                );
                add_line!(self.script, "match_next");
                self.script.enter();
                for &member in members {
                    let carried = self.fresh_inputs(member);
                    add_line!(self.script, "next_arm", pattern: self.next(member, self.patterns(&carried)));
                    self.script.enter();
                    self.choose(member, &carried);
                    self.script.close();
                }
                self.script.close();
            }
        }
        self.script.close();
        self.loops.pop();
    }

    fn open_loop(&mut self, opened: Loop, pattern: String, first: String) {
        add_line!(self.script, "loop", label: opened.label.as_str(), pattern: pattern, value: first);
        self.script.enter();
        self.loops.push(opened);
    }

    fn choose(&mut self, id: ProcedureId, inputs: &[Local]) {
        let choices = &self.layout.table.choices[id];
        if let Some(only) = choices.default.filter(|_| choices.is_blind()) {
            return self.alternative(id, only, inputs, false);
        }
        add_line!(self.script, "choose", row: self.layout.machine.rows[id]);
        self.script.enter();
        for (chosen, tokens) in arms_of(choices) {
            let Some(index) = chosen else {
                self.script.reject_arm(&tokens);
                continue;
            };
            self.script.arm(&tokens);
            self.script.enter();
            self.alternative(id, index, inputs, !tokens.is_empty());
            self.script.close();
        }
        self.script.close();
    }

    /// With `is_checked`, a token that it starts with was just seen.
    fn alternative(&mut self, id: ProcedureId, index: usize, inputs: &[Local], is_checked: bool) {
        let (emitter, procedures) = (self.script.emitter, &self.layout.table.form.procedures);
        let Some(choice) = &self.layout.choices[id][index] else { return };
        let mut locals = inputs.to_vec();
        for (position, &item) in choice.items.iter().enumerate() {
            let (taken, result) = match item {
                Item::Token(token) => {
                    if position > 0 || !is_checked {
                        self.script.expect(token);
                    }
                    (0, self.script.consume(token))
                }
                Item::Call(callee) => {
                    let place = self.layout.machine.returns.get(&(id, index, position)).copied();
                    (procedures[callee].inputs.len(), self.call(callee, &locals, place))
                }
                Item::Reduce(rule) => (emitter.grammar.rules[rule].rhs.len(), self.script.reduce(rule, &locals)),
            };
            locals.truncate(locals.len() - taken);
            locals.push(result);
        }
        if let Some(callee) = choice.jump {
            let arguments = locals.split_off(locals.len() - procedures[callee].inputs.len());
            if let Some(open) = self.loops.iter().rfind(|open| open.members.contains(&callee)) {
                let value = self.next(callee, tuple(expressions(&arguments)));
                return add_line!(self.script, "repeat", label: open.label.as_str(), pattern: open.variables.as_str(), value: value);
            }
            if procedures[callee].role != Role::Whole && self.layout.uses[callee] == 1 && self.parts_open < DEEPEST_PART
            {
                self.parts_open += 1;
                self.procedure(callee, arguments);
                self.parts_open -= 1;
                return;
            }
            locals = vec![self.call(callee, &arguments, None)];
        }
        add_line!(self.script, "return", value: tuple(expressions(&locals)), location: emitter.location(choice.origin));
    }

    /// The callee takes its inputs from the end of `locals`.
    fn call(&mut self, id: ProcedureId, locals: &[Local], return_place: Option<usize>) -> Local {
        let callee = &self.layout.table.form.procedures[id];
        let result = self.script.variables(Symbol::Nonterminal(callee.output));
        let (pattern, arguments) =
            (self.patterns(std::slice::from_ref(&result)), expressions(&locals[locals.len() - callee.inputs.len()..]));
        add_line!(self.script, "call", pattern: pattern, function: self.layout.names[id].as_str(), arguments: arguments, return_place: return_place.filter(|_| self.layout.tells_callers));
        self.calls.push(id);
        result
    }
}
