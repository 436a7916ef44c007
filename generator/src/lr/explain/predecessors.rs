//! Walks an automaton backwards.

use crate::base::{CollectVec, ConcatMap, IndexVec, Order};
use crate::lr::StateId;

/// For each state, those with a transition to it.
pub struct Predecessors(pub IndexVec<StateId, Vec<StateId>>);

impl Predecessors {
    /// The states that lie that many transitions before `state`.
    pub fn before(&self, state: StateId, transitions: usize) -> Vec<StateId> {
        (0..transitions).fold(vec![state], |states, _| {
            let mut before = states.iter().concat_map(|&state| &self.0[state]).copied().collect_vec();
            before.order();
            before.dedup();
            before
        })
    }
}
