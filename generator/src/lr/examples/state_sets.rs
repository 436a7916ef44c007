//! Sets of states that are a number each. The searches for a grammar's conflicts go back through the same few sets
//! again and again, so each answer is kept.

use crate::base::{HashMap, IndexVec, Order, define_index};
use crate::grammar::{Grammar, NonterminalId, Symbol};
use crate::lr::{Automaton, StateId};

define_index!(
    /// Equal sets have equal numbers.
    StateSetId
);

pub struct StateSets<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    predecessors: IndexVec<StateId, Vec<StateId>>,
    /// Each in order.
    members: IndexVec<StateSetId, Vec<StateId>>,
    known: HashMap<Vec<StateId>, StateSetId>,
    before: HashMap<(StateSetId, Symbol), StateSetId>,
    first_starts: HashMap<(StateSetId, NonterminalId), usize>,
}

impl<'a> StateSets<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        Self {
            grammar,
            automaton,
            predecessors: automaton.predecessors(),
            members: IndexVec::default(),
            known: HashMap::default(),
            before: HashMap::default(),
            first_starts: HashMap::default(),
        }
    }

    pub fn of(&mut self, mut states: Vec<StateId>) -> StateSetId {
        states.order();
        *self.known.entry(states).or_insert_with_key(|states| self.members.push(states.clone()))
    }

    pub fn size(&self, set: StateSetId) -> usize {
        self.members[set].len()
    }

    /// The states from which `symbol` leads into the set.
    pub fn before(&mut self, set: StateSetId, symbol: Symbol) -> StateSetId {
        if self.members[set].is_empty() {
            return set;
        }
        if let Some(&known) = self.before.get(&(set, symbol)) {
            return known;
        }
        // A state has one transition on the symbol at most, so none comes twice.
        let mut states = Vec::new();
        for &state in &self.members[set] {
            if self.automaton.states[state].symbol(self.grammar) == Some(symbol) {
                states.extend_from_slice(&self.predecessors[state]);
            }
        }
        let before = self.of(states);
        self.before.insert((set, symbol), before);
        before
    }

    /// How many of the set's states come before the first in which the nonterminal can start; all, if it cannot.
    pub fn first_start(&mut self, set: StateSetId, nonterminal: NonterminalId) -> usize {
        let members = &self.members[set];
        if members.is_empty() {
            return 0;
        }
        let starts = |&state: &StateId| match nonterminal {
            NonterminalId::ACCEPT => state == StateId::START,
            _ => self.automaton.states[state].goto(nonterminal).is_some(),
        };
        let find = || members.iter().position(starts).unwrap_or(members.len());
        *self.first_starts.entry((set, nonterminal)).or_insert_with(find)
    }
}
