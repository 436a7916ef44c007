//! A small LR automaton as code.
//!
//! Between two jumps the states and values that would be pushed are known here, so most rules are
//! reduced without touching a stack. Only what is still open at a jump is pushed.

use super::Emitter;
use super::code::{Arm, State, Statement};
use super::writer::{Local, MOST_STEPS, Writer, group_by_outcome};
use crate::base::SortedSet;
use crate::grammar::{RuleId, Symbol, TokenId};
use crate::lr::compact::{ActionRow, CompactAutomaton, RowAction, Target};
use crate::source::Span;
use crate::source::wording::printable;

/// A state where a rule may end, or go on with any of more tokens, is one of operators. There a `match` is mispredicted
/// where a table lookup is not, and the tables are faster. Near this width the two are level.
const MOST_OPERATORS: usize = 8;

/// A symbol that was parsed since the last jump.
#[derive(Clone)]
struct Pending {
    /// The state before it, unless that is on the stack already.
    below: Option<usize>,
    local: Local,
    /// What made its value, for rustc's message if the type is wrong.
    origin: Span,
}

struct Coder<'a> {
    writer: Writer<'a>,
    machine: &'a CompactAutomaton,
    /// How many shifts lead to each row. One with a single shift is written in its place.
    shifts_into: Vec<usize>,
    /// The state whose arm is being written.
    current: Target,
    jumped_to: SortedSet<Target>,
    /// How many were written. One with no work adds no step.
    reductions: usize,
}

impl Emitter<'_> {
    /// `None` if the tables serve better.
    pub(super) fn direct_lr_code(&self, machine: &CompactAutomaton) -> Option<Vec<State>> {
        let ends_rule =
            |found: &RowAction| matches!(found, RowAction::Reduce(rule) if !self.grammar.rules[*rule].rhs.is_empty());
        let has_many_operators = |(default, listed): &ActionRow| listed.len() > MOST_OPERATORS && ends_rule(default);
        if !self.can_be_direct() || !machine.splits.is_empty() || machine.rows.iter().any(has_many_operators) {
            return None;
        }
        let mut shifts_into = vec![0; machine.rows.len()];
        for (_, found) in machine.rows.iter().flat_map(|(_, listed)| listed) {
            if let RowAction::Shift(Target::Row(row)) = found {
                shifts_into[*row] += 1;
            }
        }
        let jumped_to = SortedSet::default();
        let mut coder = Coder {
            writer: Writer::new(self),
            machine,
            shifts_into,
            current: machine.starts[0],
            jumped_to,
            reductions: 0,
        };
        machine.starts.iter().for_each(|&start| _ = coder.jumped_to.insert(start));
        let (mut written, mut states) = (SortedSet::default(), Vec::new());
        loop {
            let Some(&target) = coder.jumped_to.iter().find(|&target| !written.contains(target)) else {
                return Some(states);
            };
            written.insert(target);
            states.push(coder.state(target)?);
        }
    }
}

impl Coder<'_> {
    fn state(&mut self, target: Target) -> Option<State> {
        self.current = target;
        let outer = self.writer.open();
        match target {
            Target::Row(row) => self.choose(row, &[]),
            Target::Reducing(rule) => self.reduce(rule, None, Vec::new()),
        }?;
        let (grammar, number) = (self.writer.emitter.grammar, self.machine.state_code(target));
        let title = match target {
            Target::Row(row) => {
                self.machine.symbols[row].map_or("the start".to_owned(), |it| format!("after {}", grammar.name(it)))
            }
            Target::Reducing(rule) => grammar.rule_text(rule),
        };
        Some(State { number, title: printable(&title), body: self.writer.close(outer) })
    }

    /// Asked before each step, as the steps call each other: it also bounds their depth.
    fn is_too_long(&self, pending: &[Pending]) -> bool {
        self.writer.steps + pending.len() > MOST_STEPS || self.reductions > MOST_STEPS
    }

    fn choose(&mut self, row: usize, pending: &[Pending]) -> Option<()> {
        if self.is_too_long(pending) {
            return None;
        }
        let (default, listed) = &self.machine.rows[row];
        // Tokens can share an arm only if there is nothing to take from them.
        let emitter = self.writer.emitter;
        let has_work = |token| emitter.makes_value(token) || emitter.storage.is_spanned(Symbol::Token(token));
        let cases = listed.iter().map(|&(token, found)| {
            (token, (found, (matches!(found, RowAction::Shift(_)) && has_work(token)).then_some(token)))
        });
        let mut arms = Vec::new();
        for ((found, _), tokens) in group_by_outcome(cases).into_iter().chain([((*default, None), Vec::new())]) {
            let outer = self.writer.open();
            match found {
                RowAction::Shift(target) => self.shift(row, tokens[0], target, pending.to_vec())?,
                RowAction::Reduce(rule) => self.reduce(rule, Some(row), pending.to_vec())?,
                RowAction::Error | RowAction::Split(_) => {}
            }
            let body = Some(self.writer.close(outer)).filter(|_| found != RowAction::Error);
            arms.push(Arm { tokens, guard: None, body });
        }
        self.writer.add(Statement::Match(arms));
        Some(())
    }

    fn shift(&mut self, from: usize, token: TokenId, target: Target, mut pending: Vec<Pending>) -> Option<()> {
        let origin = self.writer.emitter.grammar.tokens[token].span;
        pending.push(Pending { below: Some(from), local: self.writer.consume(token, true), origin });
        match target {
            Target::Row(row) if self.shifts_into[row] == 1 && target != self.current => self.choose(row, &pending),
            _ => self.enter(target, pending),
        }
    }

    fn enter(&mut self, target: Target, pending: Vec<Pending>) -> Option<()> {
        if self.is_too_long(&pending) {
            return None;
        }
        match target {
            Target::Reducing(rule) => return self.reduce(rule, None, pending),
            Target::Row(_) => self.flush(&pending),
        }
        if target == self.current {
            self.writer.add(Statement::Stay);
        } else {
            self.jumped_to.insert(target);
            self.writer.add(Statement::Jump(self.machine.state_code(target)));
        }
        Some(())
    }

    /// `row` is the current state, which only an empty rule needs.
    fn reduce(&mut self, id: RuleId, row: Option<usize>, mut pending: Vec<Pending>) -> Option<()> {
        let grammar = self.writer.emitter.grammar;
        if grammar.is_accept_rule(id) {
            self.push_values(&pending);
            self.writer.add(Statement::Accept);
            return Some(());
        }
        self.reductions += 1;
        let rule = &grammar.rules[id];
        let taken = pending.split_off(pending.len().saturating_sub(rule.rhs.len()));
        let stacked = &rule.rhs[..rule.rhs.len() - taken.len()];
        let below = if stacked.is_empty() { taken.first().map_or(row, |first| first.below) } else { None };
        // The state before the rule's first symbol stays.
        let states = stacked.len() + taken.iter().filter(|symbol| symbol.below.is_none()).count();
        if states > 1 {
            self.writer.add(Statement::PopStates(states - 1));
        }
        let mut locals: Vec<_> = stacked.iter().map(|&symbol| self.writer.declare(symbol)).collect();
        for (value, stack) in locals.iter().rev().flat_map(|local| self.writer.stored(local)).collect::<Vec<_>>() {
            value.variable().into_iter().for_each(|variable| self.writer.add(Statement::Pop(variable.clone(), stack)));
        }
        locals.extend(taken.into_iter().map(|symbol| symbol.local));
        pending.push(Pending { below, local: self.writer.reduce(id, &locals), origin: grammar.production(id).span });

        let gotos = &self.machine.goto_lists[rule.lhs];
        let known = below.and_then(|below| gotos.iter().find(|&&(from, _)| from == below)).map(|&(_, target)| target);
        if let Some(target) = known.or(self.machine.only_target(rule.lhs)) {
            return self.enter(target, pending);
        }
        self.flush(&pending);
        gotos.iter().for_each(|&(_, target)| _ = self.jumped_to.insert(target));
        self.writer.add(Statement::Goto(rule.lhs));
        (self.writer.steps <= MOST_STEPS).then_some(())
    }

    fn push_values(&mut self, pending: &[Pending]) {
        for symbol in pending {
            for (value, stack) in self.writer.stored(&symbol.local) {
                self.writer.add(Statement::Push { value, stack, origin: symbol.origin });
            }
        }
    }

    fn flush(&mut self, pending: &[Pending]) {
        self.push_values(pending);
        let states: Vec<_> = pending.iter().filter_map(|symbol| symbol.below).collect();
        if !states.is_empty() {
            self.writer.add(Statement::PushStates(states));
        }
    }
}
