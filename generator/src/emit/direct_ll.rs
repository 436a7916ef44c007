//! A small LL(1) table as code, with its stack still on the heap.
//!
//! A state is the items that remain of an alternative. Values and places to return to are pushed
//! only if they are still there at a jump.

use tera::Value;

use super::Emitter;
use super::script::{Local, MOST_LINES, Script, add_line, arms_of};
use super::storage::SPAN_FIELD;
use crate::base::IndexVec;
use crate::grammar::{RuleId, Symbol};
use crate::ll::{Item, ProcedureId, Table};
use crate::source::Span;

/// How many procedures may be written inside each other.
const DEEPEST_INLINING: usize = 12;

/// A value or span that belongs on a stack.
#[derive(Clone)]
struct Unpushed {
    expression: String,
    stack: String,
    /// What made it, for rustc's message if the type is wrong.
    origin: Span,
}

/// What happened since the last jump.
#[derive(Clone, Default)]
struct Path<'a> {
    values: Vec<Unpushed>,
    returns: Vec<&'a [Item]>,
    inlined: Vec<ProcedureId>,
    /// The code after a return is written once for each way there, so it must not branch again.
    has_returned: bool,
}

struct Coder<'a> {
    script: Script<'a>,
    table: &'a Table,
    /// The alternatives, without the markers that have no work.
    bodies: &'a IndexVec<ProcedureId, Vec<Vec<Item>>>,
    calls: IndexVec<ProcedureId, usize>,
    /// Each state's number and items.
    states: Vec<(usize, Vec<Item>)>,
    current: usize,
}

impl Emitter<'_> {
    /// `None` if the table serves better. `starts` are the numbers of the entries' states.
    pub(super) fn direct_ll_code(
        &self,
        table: &Table,
        starts: &[usize],
        is_noop: &dyn Fn(RuleId) -> bool,
    ) -> Option<Vec<Value>> {
        if !self.can_be_direct() || table.form.size() > MOST_LINES {
            return None;
        }
        let working =
            |items: &Vec<Item>| items.iter().copied().filter(|item| !item.rule().is_some_and(is_noop)).collect();
        let bodies: IndexVec<ProcedureId, Vec<Vec<Item>>> = table
            .form
            .procedures
            .iter()
            .map(|procedure| procedure.alternatives.iter().map(working).collect())
            .collect();
        let mut calls = IndexVec::filled(0, bodies.len());
        bodies.iter().flatten().flatten().filter_map(|item| item.callee()).for_each(|callee| calls[callee] += 1);
        let states =
            starts.iter().zip(&table.form.entries).map(|(&start, &id)| (start, vec![Item::Call(id)])).collect();
        let mut coder = Coder { script: Script::new(self), table, bodies: &bodies, calls, states, current: 0 };
        while let Some((number, items)) = coder.states.get(coder.current).cloned() {
            add_line!(coder.script, "state", state: number);
            coder.script.enter();
            match items[..] {
                [Item::Call(only)] => coder.choose(only, Path::default()),
                _ => coder.run(&items, Path::default(), false),
            }?;
            coder.script.leave();
            add_line!(coder.script, "end_state");
            coder.current += 1;
        }
        Some(coder.script.lines)
    }
}

impl<'a> Coder<'a> {
    fn state_of(&mut self, items: &[Item]) -> usize {
        if let Some((number, _)) = self.states.iter().find(|(_, known)| known == items) {
            return *number;
        }
        let number = self.states.last().map_or(0, |(last, _)| last + 1);
        self.states.push((number, items.to_vec()));
        number
    }

    fn choose<'p>(&mut self, id: ProcedureId, mut path: Path<'p>) -> Option<()>
    where
        'a: 'p,
    {
        let (choices, bodies) = (&self.table.choices[id], &self.bodies[id]);
        path.inlined.push(id);
        if let Some(only) = choices.only() {
            return self.run(&bodies[only], path, false);
        }
        add_line!(self.script, "match");
        self.script.enter();
        for (chosen, tokens) in arms_of(choices) {
            let Some(index) = self.script.open_arm(chosen, &tokens) else { continue };
            self.run(&bodies[index], path.clone(), !tokens.is_empty())?;
            self.script.close();
        }
        self.script.close();
        Some(())
    }

    /// With `is_checked`, a token that the items start with was just seen.
    fn run<'p>(&mut self, items: &'p [Item], mut path: Path<'p>, is_checked: bool) -> Option<()>
    where
        'a: 'p,
    {
        let grammar = self.script.emitter.grammar;
        if self.script.lines.len() > MOST_LINES {
            return None;
        }
        for (position, &item) in items.iter().enumerate() {
            let (result, origin) = match item {
                Item::Token(token) => {
                    if position > 0 || !is_checked {
                        self.script.expect(token);
                    }
                    (self.script.consume(token), grammar.tokens[token].span)
                }
                Item::Reduce(rule) => {
                    let mut locals: Vec<_> =
                        grammar.rules[rule].rhs.iter().rev().map(|&symbol| self.take(symbol, &mut path)).collect();
                    locals.reverse();
                    (self.script.reduce(rule, &locals), grammar.production(rule).span)
                }
                Item::Call(callee) => {
                    path.returns.extend(Some(&items[position + 1..]).filter(|rest| !rest.is_empty()));
                    return self.call(callee, path);
                }
            };
            let stored = self.script.stored(&result);
            path.values.extend(stored.map(|(expression, stack)| Unpushed { expression, stack, origin }));
        }
        match path.returns.pop() {
            Some(rest) => self.run(rest, Path { has_returned: true, ..path }, false),
            None => {
                self.flush(&path);
                add_line!(self.script, "resume");
                Some(())
            }
        }
    }

    fn call<'p>(&mut self, callee: ProcedureId, path: Path<'p>) -> Option<()>
    where
        'a: 'p,
    {
        let is_cheap = self.calls[callee] == 1 || self.table.choices[callee].is_defaulted();
        if is_cheap && !path.has_returned && !path.inlined.contains(&callee) && path.inlined.len() < DEEPEST_INLINING {
            return self.choose(callee, path);
        }
        self.flush(&path);
        match self.state_of(&[Item::Call(callee)]) {
            state if state == self.states[self.current].0 => add_line!(self.script, "stay"),
            state => add_line!(self.script, "jump", state: state),
        }
        Some(())
    }

    /// What is stored of the last symbol: from the path if it is still there, or else from the stacks.
    fn take(&mut self, symbol: Symbol, path: &mut Path) -> Local {
        let mut local = self.script.variables(symbol);
        let stacks = [self.script.emitter.storage.field(symbol), Some(SPAN_FIELD.to_owned())];
        for (variable, stack) in [&mut local.value, &mut local.span].into_iter().zip(stacks) {
            let (Some(variable), Some(stack)) = (variable, stack) else { continue };
            match path.values.iter().rposition(|value| value.stack == stack) {
                Some(position) => *variable = path.values.remove(position).expression,
                None => add_line!(self.script, "pop", value: variable.as_str(), stack: stack),
            }
        }
        local
    }

    fn flush(&mut self, path: &Path) {
        for Unpushed { expression, stack, origin } in &path.values {
            let location = self.script.emitter.location(*origin);
            add_line!(self.script, "push", value: expression.as_str(), stack: stack.as_str(), location: location);
        }
        let states: Vec<_> = path.returns.iter().map(|rest| self.state_of(rest)).collect();
        if !states.is_empty() {
            add_line!(self.script, "push_states", states: states);
        }
    }
}
