//! The trace of a GLR parser. It follows each stack by itself, as that is easier to read than a graph of stacks.

use std::collections::{HashMap, VecDeque};
use std::iter::successors;

use grmgen::grammar::{Grammar, TokenId};
use grmgen::lr::splits::{self, Splits};
use grmgen::lr::{Action, StateId, Table};

use super::trace::{Line, Tracer, accepts, action_text, stack_entry, start_state};

/// Stacks that are followed one by one can double with each token.
const MOST_STACKS: usize = 64;

/// A state on top of another cell. Equal stacks are the same cell.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Cell {
    state: StateId,
    below: Option<usize>,
}

#[derive(Clone, Copy)]
struct Stack {
    /// As the trace calls it.
    number: usize,
    top: usize,
    /// How many of its cells were pushed since the last token.
    fresh: usize,
}

struct Run<'a> {
    grammar: &'a Grammar,
    table: Table,
    splits: Splits,
    cells: Vec<Cell>,
    places: HashMap<Cell, usize>,
    /// The highest number of a stack since there was only one.
    last_number: usize,
    tracer: &'a mut Tracer,
}

/// Up to the first error.
pub fn follow(grammar: &Grammar, table: &Table, entry: usize, tokens: &[TokenId], tracer: &mut Tracer) {
    let state = start_state(grammar, table, entry);
    let (table, splits) = splits::take_out(table);
    let mut run = Run { grammar, table, splits, cells: Vec::new(), places: HashMap::new(), last_number: 1, tracer };
    let mut stacks = vec![Stack { number: 1, top: run.push(state, None), fresh: 0 }];
    for position in 0..tokens.len() {
        if let [only] = &mut stacks[..] {
            (only.number, run.last_number) = (1, 1);
        }
        stacks = run.take(stacks.into(), tokens, position);
    }
}

impl Run<'_> {
    fn push(&mut self, state: StateId, below: Option<usize>) -> usize {
        *self.places.entry(Cell { state, below }).or_insert_with_key(|&cell| {
            self.cells.push(cell);
            self.cells.len() - 1
        })
    }

    fn down_from(&self, top: usize) -> impl Iterator<Item = usize> {
        successors(Some(top), |&cell| self.cells[cell].below)
    }

    fn actions(&self, state: StateId, token: TokenId) -> Vec<Action> {
        match self.splits[state].iter().find(|conflict| conflict.token == token) {
            Some(conflict) => splits::actions(&self.table, conflict).1,
            None => vec![self.table.action(state, token)],
        }
    }

    fn say(&mut self, stack: Stack, position: usize, text: &str) {
        let Self { grammar, table, cells, .. } = self;
        let label = if self.last_number > 1 { format!("[{}] ", stack.number) } else { String::new() };
        let entry = |Cell { state, below }| stack_entry(grammar, table, state, state, below.is_none());
        let path = successors(Some(cells[stack.top]), |cell| cell.below.map(|below| cells[below]));
        self.tracer.add(|| Line::new(path.map(entry), position, label + text));
    }

    /// Gives the stacks that have shifted the token.
    fn take(&mut self, mut pending: VecDeque<Stack>, tokens: &[TokenId], position: usize) -> Vec<Stack> {
        let (mut shifted, mut visitors) = (Vec::new(), HashMap::new());
        while let Some(stack) = pending.pop_front() {
            if pending.len() + shifted.len() >= MOST_STACKS {
                self.say(stack, position, &format!("the trace ends, as there are more than {MOST_STACKS} stacks"));
                return Vec::new();
            }
            if let Some(first) = visitors.get(&stack.top) {
                self.say(stack, position, &format!("join [{first}]"));
                continue;
            }
            visitors.insert(stack.top, stack.number);
            // Left recursion behind an empty rule piles up a state, and only a token can take one off again.
            let state = self.cells[stack.top].state;
            let repeats = self.down_from(stack.top).take(stack.fresh).filter(|&it| self.cells[it].state == state);
            let is_hopeless = repeats.count() > tokens.len() - position + 1;
            let actions = if is_hopeless { vec![Action::Error] } else { self.actions(state, tokens[position]) };
            let numbers: Vec<_> =
                [stack.number].into_iter().chain(self.last_number + 1..).take(actions.len()).collect();
            if numbers.len() > 1 {
                let names: Vec<_> = numbers.iter().map(|number| format!("[{number}]")).collect();
                self.say(stack, position, &format!("split into {}", names.join(" ")));
                self.last_number += numbers.len() - 1;
            }
            for (action, number) in actions.into_iter().zip(numbers) {
                let stack = Stack { number, ..stack };
                let is_alone = pending.is_empty() && shifted.is_empty();
                let text = match action {
                    Action::Error if !is_alone => "drop".to_owned(),
                    _ => action_text(self.grammar, &self.table, action, |state| state),
                };
                self.say(stack, position, &text);
                match action {
                    Action::Shift(target) => {
                        let is_done = accepts(self.grammar, &self.table, action);
                        let top = if is_done { stack.top } else { self.push(target, Some(stack.top)) };
                        shifted.push(Stack { number, top, fresh: 0 });
                    }
                    Action::Reduce(rule) => {
                        let rule = &self.grammar.rules[rule];
                        let Some(below) = self.down_from(stack.top).nth(rule.rhs.len()) else { continue };
                        let Some(target) = self.table.automaton.states[self.cells[below].state].goto(rule.lhs) else {
                            continue;
                        };
                        let fresh = stack.fresh.saturating_sub(rule.rhs.len()) + 1;
                        pending.push_back(Stack { number, top: self.push(target, Some(below)), fresh });
                    }
                    Action::Error => {}
                }
            }
        }
        shifted
    }
}
