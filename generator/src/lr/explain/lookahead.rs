//! Finds how many tokens of lookahead would settle a conflict (LALR(k)), by making all its moves side
//! by side for as long as they take the same tokens.

use super::predecessors::Predecessors;
use crate::base::{CollectVec, PushAll, SortedMap, SortedSet};
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::lr::{Automaton, Conflict, StateId};

const MOST_TOKENS: usize = 3;
const MOST_STEPS: usize = 5_000;

/// The move that it stems from, and the top of its stack. Below that, any way into the state may lie.
type Thread = (Option<RuleId>, Vec<StateId>);

struct Search<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    predecessors: &'a Predecessors,
    steps_left: usize,
}

/// `None` if [`MOST_TOKENS`] would not do, or the search is too long.
pub fn needed(
    grammar: &Grammar,
    automaton: &Automaton,
    predecessors: &Predecessors,
    conflict: &Conflict,
) -> Option<usize> {
    let mut search = Search { grammar, automaton, predecessors, steps_left: MOST_STEPS };
    let mut reduced = Vec::new();
    for &rule in &conflict.rules {
        reduced.push_all(search.reduce(&[conflict.state], rule)?.into_iter().map(|stack| (Some(rule), stack)));
    }
    let mut first = search.take_one_token(reduced)?.remove(&conflict.token).unwrap_or_default();
    if let Some(to) = automaton.states[conflict.state].shift(conflict.token) {
        first.insert((None, vec![conflict.state, to]));
    }
    let mut groups = vec![(conflict.token, first.into_members())];
    for tokens in 2..=MOST_TOKENS {
        for (last, group) in std::mem::take(&mut groups) {
            if last == TokenId::END {
                return None;
            }
            for (token, threads) in search.take_one_token(group)?.into_entries() {
                let threads = threads.into_members();
                if threads[0].0 != threads[threads.len() - 1].0 {
                    groups.push((token, threads));
                }
            }
        }
        if groups.is_empty() {
            return Some(tokens);
        }
    }
    None
}

impl Search<'_> {
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps_left.checked_sub(steps).map(|left| self.steps_left = left)
    }

    fn reduce(&mut self, stack: &[StateId], rule: RuleId) -> Option<Vec<Vec<StateId>>> {
        let (lhs, length) = (self.grammar.rules[rule].lhs, self.grammar.rules[rule].rhs.len());
        let below: Vec<Vec<StateId>> = match stack.len().checked_sub(length) {
            Some(kept @ 1..) => vec![stack[..kept].to_vec()],
            _ => self
                .predecessors
                .before(stack[0], length + 1 - stack.len())
                .into_iter()
                .map(|state| vec![state])
                .collect_vec(),
        };
        self.spend(below.len() + stack.len())?;
        let goto = |mut stack: Vec<StateId>| {
            stack.push(self.automaton.states[*stack.last()?].goto(lhs)?);
            Some(stack)
        };
        Some(below.into_iter().filter_map(goto).collect_vec())
    }

    fn take_one_token(&mut self, mut pending: Vec<Thread>) -> Option<SortedMap<TokenId, SortedSet<Thread>>> {
        let (mut seen, mut by_token) = (SortedSet::default(), SortedMap::<_, SortedSet<_>>::default());
        while let Some((origin, stack)) = pending.pop() {
            if !seen.insert((origin, stack.clone())) {
                continue;
            }
            let state = &self.automaton.states[*stack.last()?];
            self.spend(state.shifts.len())?;
            for &(token, target) in &state.shifts {
                by_token.get_or_default(token).insert((origin, [&stack[..], &[target]].concat()));
            }
            for reduction in &state.reductions {
                pending.push_all(self.reduce(&stack, reduction.rule)?.into_iter().map(|stack| (origin, stack)));
            }
        }
        Some(by_token)
    }
}
