//! A small LL(1) table as code, with its stack still on the heap.
//!
//! A state is the items that remain of an alternative. Values and places to return to are pushed
//! only if they are still there at a jump.

use super::Emitter;
use super::code::{Arm, Expression, Stack, State, Statement};
use super::writer::{Local, MOST_STEPS, Writer, group_by_outcome};
use crate::base::{CollectVec, IndexVec, PushAll};
use crate::grammar::{RuleId, Symbol};
use crate::ll::{Item, ProcedureId, Table};
use crate::source::Span;
use crate::source::wording::printable;

/// How many procedures may be written inside each other.
const DEEPEST_INLINING: usize = 12;

/// A value or span that belongs on a stack.
#[derive(Clone)]
struct Unpushed {
    value: Expression,
    stack: Stack,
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
    writer: Writer<'a>,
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
    ) -> Option<Vec<State>> {
        if !self.can_be_direct() || table.form.size() > MOST_STEPS {
            return None;
        }
        let working =
            |items: &Vec<Item>| items.iter().copied().filter(|item| !item.rule().is_some_and(is_noop)).collect_vec();
        let bodies: IndexVec<ProcedureId, Vec<Vec<Item>>> = table
            .form
            .procedures
            .iter()
            .map(|procedure| procedure.alternatives.iter().map(working).collect_vec())
            .collect();
        let mut calls = IndexVec::filled(0, bodies.len());
        bodies.iter().flatten().flatten().filter_map(|item| item.callee()).for_each(|callee| calls[callee] += 1);
        let states =
            starts.iter().zip(&table.form.entries).map(|(&start, &id)| (start, vec![Item::Call(id)])).collect_vec();
        let mut coder = Coder { writer: Writer::new(self), table, bodies: &bodies, calls, states, current: 0 };
        let mut written = Vec::new();
        while let Some((number, items)) = coder.states.get(coder.current).cloned() {
            let outer = coder.writer.open();
            match items[..] {
                [Item::Call(only)] => coder.choose(only, Path::default()),
                _ => coder.run(&items, Path::default(), false),
            }?;
            written.push(State { number, title: self.items_title(table, &items), body: coder.writer.close(outer) });
            coder.current += 1;
        }
        Some(written)
    }

    fn items_title(&self, table: &Table, items: &[Item]) -> String {
        let name = |item: &Item| match *item {
            Item::Token(token) => self.grammar.name(Symbol::Token(token)).to_owned(),
            Item::Call(callee) => match &table.form.procedures[callee] {
                rest if rest.inputs.is_empty() => self.grammar.nonterminals[rest.output].name.clone(),
                rest => format!("the rest of {}", self.grammar.nonterminals[rest.output].name),
            },
            Item::Reduce(rule) => {
                format!("the end of {}", self.grammar.nonterminals[self.grammar.rules[rule].lhs].name)
            }
        };
        printable(&items.iter().map(name).collect_vec().join(", "))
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
        let mut arms = Vec::new();
        for (chosen, tokens) in
            group_by_outcome(choices.listed.iter().copied()).into_iter().chain([(choices.default, Vec::new())])
        {
            let outer = self.writer.open();
            if let Some(index) = chosen {
                self.run(&bodies[index], path.clone(), !tokens.is_empty())?;
            }
            arms.push(Arm { tokens, guard: None, body: chosen.and(Some(self.writer.close(outer))) });
        }
        self.writer.add(Statement::Match(arms));
        Some(())
    }

    /// With `is_checked`, a token that the items start with was just seen.
    fn run<'p>(&mut self, items: &'p [Item], mut path: Path<'p>, is_checked: bool) -> Option<()>
    where
        'a: 'p,
    {
        let grammar = self.writer.emitter.grammar;
        if self.writer.steps > MOST_STEPS {
            return None;
        }
        for (position, &item) in items.iter().enumerate() {
            let (result, origin) = match item {
                Item::Token(token) => {
                    (self.writer.consume(token, position == 0 && is_checked), grammar.tokens[token].span)
                }
                Item::Reduce(rule) => {
                    let mut locals =
                        grammar.rules[rule].rhs.iter().rev().map(|&symbol| self.take(symbol, &mut path)).collect_vec();
                    locals.reverse();
                    (self.writer.reduce(rule, &locals), grammar.production(rule).span)
                }
                Item::Call(callee) => {
                    path.returns.push_all(Some(&items[position + 1..]).filter(|rest| !rest.is_empty()));
                    return self.call(callee, path);
                }
            };
            let stored = self.writer.stored(&result);
            path.values.push_all(stored.into_iter().map(|(value, stack)| Unpushed { value, stack, origin }));
        }
        match path.returns.pop() {
            Some(rest) => self.run(rest, Path { has_returned: true, ..path }, false),
            None => {
                self.flush(&path);
                self.writer.add(Statement::Resume);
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
            state if state == self.states[self.current].0 => self.writer.add(Statement::Stay),
            state => self.writer.add(Statement::Jump(state)),
        }
        Some(())
    }

    /// What is stored of the last symbol: from the path if it is still there, or else from the stacks.
    fn take(&mut self, symbol: Symbol, path: &mut Path) -> Local {
        let emitter = self.writer.emitter;
        let mut take = |stack, ending: &str| match path.values.iter().rposition(|value| value.stack == stack) {
            Some(position) => path.values.remove(position).value,
            None => {
                let variable = self.writer.variables.declare(&format!("{}{ending}", emitter.names.words.of(symbol)));
                self.writer.add(Statement::Pop(variable.clone(), stack));
                variable.into()
            }
        };
        let value = emitter.storage.stack(symbol).map(|stack| take(stack, ""));
        Local { symbol, value, span: emitter.storage.is_spanned(symbol).then(|| take(Stack::Spans, "_span")) }
    }

    fn flush(&mut self, path: &Path) {
        for Unpushed { value, stack, origin } in path.values.iter().cloned() {
            self.writer.add(Statement::Push { value, stack, origin });
        }
        let states = path.returns.iter().map(|rest| self.state_of(rest)).collect_vec();
        if !states.is_empty() {
            self.writer.add(Statement::PushStates(states));
        }
    }
}
