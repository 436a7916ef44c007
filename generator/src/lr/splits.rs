//! The cells in which a GLR parser takes every action.

use super::{Action, Conflict, StateId, Table};
use crate::base::{CollectVec, IndexVec};
use crate::grammar::TokenId;

/// By state: each token with a conflict.
pub type Splits = IndexVec<StateId, Vec<Conflict>>;

/// The table with a syntax error in place of each conflict, and those conflicts. What is left is the part that the LR
/// loop runs by itself, and only that can loop for ever.
pub fn take_out(table: &Table) -> (Table, Splits) {
    let (mut rest, mut splits) = (table.clone(), IndexVec::filled(Vec::new(), table.decisions.len()));
    for conflict in std::mem::take(&mut rest.conflicts) {
        // `%nonassoc` wins over the reductions that it has not ruled out itself.
        if !table.decisions[conflict.state].errors.contains(&conflict.token) {
            rest.decisions[conflict.state].errors.push(conflict.token);
            splits[conflict.state].push(conflict);
        }
    }
    (rest, splits)
}

/// All that a state of that table does at one of its conflicts.
pub fn actions(table: &Table, conflict: &Conflict) -> (TokenId, Vec<Action>) {
    let shift = table.automaton.states[conflict.state].shift(conflict.token).map(Action::Shift);
    (conflict.token, shift.into_iter().chain(conflict.rules.iter().copied().map(Action::Reduce)).collect_vec())
}
