//! A small LR automaton as code.
//!
//! Between two jumps the states and values that would be pushed are known here, so most rules are
//! reduced without touching a stack. Only what is still open at a jump is pushed.

use std::collections::BTreeSet;

use tera::Value;

use super::Emitter;
use super::script::{Local, MOST_LINES, Script, add_line, group_by_outcome};
use crate::grammar::{RuleId, TokenId};
use crate::lr::compact::{CompactAutomaton, RowAction, Target};
use crate::source::Span;

/// A state that tells more tokens apart is one of operators. There a `match` is mispredicted where
/// a table lookup is not, and the tables are faster.
const WIDEST_STATE: usize = 8;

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
    script: Script<'a>,
    machine: &'a CompactAutomaton,
    /// How many shifts lead to each row. One with a single shift is written in its place.
    shifts_into: Vec<usize>,
    /// The state whose arm is being written.
    current: Target,
    jumped_to: BTreeSet<Target>,
    /// How many were written. One with no work adds no line.
    reductions: usize,
}

impl Emitter<'_> {
    /// `None` if the tables serve better.
    pub(super) fn direct_lr_code(&self, machine: &CompactAutomaton) -> Option<Vec<Value>> {
        if !self.can_be_direct() || machine.rows.iter().any(|(_, listed)| listed.len() > WIDEST_STATE) {
            return None;
        }
        let mut shifts_into = vec![0; machine.rows.len()];
        for (_, found) in machine.rows.iter().flat_map(|(_, listed)| listed) {
            if let RowAction::Shift(Target::Row(row)) = found {
                shifts_into[*row] += 1;
            }
        }
        let jumped_to = BTreeSet::new();
        let mut coder = Coder {
            script: Script::new(self),
            machine,
            shifts_into,
            current: machine.starts[0],
            jumped_to,
            reductions: 0,
        };
        coder.jumped_to.extend(&machine.starts);
        let mut written = BTreeSet::new();
        while let Some(&target) = coder.jumped_to.difference(&written).next() {
            written.insert(target);
            coder.arm(target)?;
        }
        Some(coder.script.lines)
    }
}

impl Coder<'_> {
    fn arm(&mut self, target: Target) -> Option<()> {
        self.current = target;
        add_line!(self.script, "state", state: self.machine.state_code(target));
        self.script.enter();
        match target {
            Target::Row(row) => self.choose(row, &[]),
            Target::Reducing(rule) => self.reduce(rule, None, Vec::new()),
        }?;
        self.script.leave();
        add_line!(self.script, "end_state");
        Some(())
    }

    /// Asked before each step, as the steps call each other: it also bounds their depth.
    fn is_too_long(&self, pending: &[Pending]) -> bool {
        self.script.lines.len() + pending.len() > MOST_LINES || self.reductions > MOST_LINES
    }

    fn choose(&mut self, row: usize, pending: &[Pending]) -> Option<()> {
        if self.is_too_long(pending) {
            return None;
        }
        let (default, listed) = &self.machine.rows[row];
        // Tokens can share an arm only if there is nothing to take from them.
        let cases = listed.iter().map(|&(token, found)| {
            (token, (found, (matches!(found, RowAction::Shift(_)) && self.script.has_work(token)).then_some(token)))
        });
        let mut arms = group_by_outcome(cases);
        arms.push(((*default, None), Vec::new()));
        add_line!(self.script, "match");
        self.script.enter();
        for ((found, _), tokens) in arms {
            if found == RowAction::Error {
                self.script.reject_arm(&tokens);
                continue;
            }
            self.script.arm(&tokens);
            self.script.enter();
            match found {
                RowAction::Shift(target) => self.shift(row, tokens[0], target, pending.to_vec()),
                RowAction::Reduce(rule) => self.reduce(rule, Some(row), pending.to_vec()),
                RowAction::Error => None,
            }?;
            self.script.close();
        }
        self.script.close();
        Some(())
    }

    fn shift(&mut self, from: usize, token: TokenId, target: Target, mut pending: Vec<Pending>) -> Option<()> {
        let origin = self.script.emitter.grammar.tokens[token].span;
        pending.push(Pending { below: Some(from), local: self.script.consume(token), origin });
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
            add_line!(self.script, "stay");
        } else {
            self.jumped_to.insert(target);
            add_line!(self.script, "jump", state: self.machine.state_code(target));
        }
        Some(())
    }

    /// `row` is the current state, which only an empty rule needs.
    fn reduce(&mut self, id: RuleId, row: Option<usize>, mut pending: Vec<Pending>) -> Option<()> {
        let grammar = self.script.emitter.grammar;
        if grammar.is_accept_rule(id) {
            self.push_values(&pending);
            add_line!(self.script, "accept");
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
            add_line!(self.script, "pop_states", count: states - 1);
        }
        let mut locals: Vec<_> = stacked.iter().map(|&symbol| self.script.variables(symbol)).collect();
        for (value, stack) in locals.iter().rev().flat_map(|local| self.script.stored(local)).collect::<Vec<_>>() {
            add_line!(self.script, "pop", value: value, stack: stack);
        }
        locals.extend(taken.into_iter().map(|symbol| symbol.local));
        pending.push(Pending { below, local: self.script.reduce(id, &locals), origin: grammar.production(id).span });

        let gotos = &self.machine.goto_lists[rule.lhs];
        let known = below.and_then(|below| gotos.iter().find(|&&(from, _)| from == below)).map(|&(_, target)| target);
        if let Some(target) = known.or(self.machine.only_target(rule.lhs)) {
            return self.enter(target, pending);
        }
        self.flush(&pending);
        self.jumped_to.extend(gotos.iter().map(|&(_, target)| target));
        add_line!(self.script, "goto", nonterminal: rule.lhs.0);
        (self.script.lines.len() <= MOST_LINES).then_some(())
    }

    fn push_values(&mut self, pending: &[Pending]) {
        for symbol in pending {
            for (value, stack) in self.script.stored(&symbol.local) {
                add_line!(self.script, "push", value: value, stack: stack, location: self.script.emitter.location(symbol.origin));
            }
        }
    }

    fn flush(&mut self, pending: &[Pending]) {
        self.push_values(pending);
        let states: Vec<_> = pending.iter().filter_map(|symbol| symbol.below).collect();
        if !states.is_empty() {
            add_line!(self.script, "push_states", states: states);
        }
    }
}
