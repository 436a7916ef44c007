//! Start conditions as modes.

use std::collections::HashSet;

use super::pieces::Piece;
use super::plan::Plan;
use super::syntax::{File, StateId};

const INITIAL: StateId = 0;

pub struct Modes {
    names: Vec<String>,
    /// A mode that nothing enters, for the tokens that no rule returns.
    pub unported: String,
    /// Without flex's stack, the mode stack holds `initial` and at most one more.
    uses_stack: bool,
}

impl Modes {
    pub fn new(file: &File, plan: &Plan) -> Self {
        let mut taken = HashSet::new();
        // They have to differ in camel case too.
        let mut unique = |name: &str| {
            let name = name.to_ascii_lowercase().replace('-', "_");
            let mut candidates = (1..).map(|number| if number == 1 { name.clone() } else { format!("{name}{number}") });
            candidates.find(|candidate| taken.insert(candidate.replace('_', ""))).expect("the numbers go on")
        };
        let names = file.states.iter().map(|state| unique(&state.name)).collect();
        let uses_stack = plan.pieces().any(|piece| piece.pop != piece.push.is_some());
        Self { names, unported: unique("unported"), uses_stack }
    }

    pub fn name(&self, state: StateId) -> &str {
        &self.names[state]
    }

    /// Each with a space before it.
    pub fn clauses(&self, piece: &Piece) -> String {
        let is_only_initial = piece.states == [INITIAL];
        let (pop, push) = match (piece.pop, piece.push) {
            (true, Some(state)) if piece.states == [state] => (false, None),
            (_, push) if !self.uses_stack => (piece.pop && !is_only_initial, push.filter(|&state| state != INITIAL)),
            change => change,
        };
        let mut clauses = String::new();
        if !is_only_initial {
            clauses +=
                &format!(" %in {}", piece.states.iter().map(|&state| self.name(state)).collect::<Vec<_>>().join(", "));
        }
        clauses.extend(pop.then_some(" %pop"));
        clauses.extend(push.map(|state| format!(" %push {}", self.name(state))));
        clauses
    }
}
