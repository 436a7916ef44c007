//! The subset construction, over classes of characters.
//!
//! With the patterns `if` and `[a-z]+`, the text `i` leads to the state that holds the place before
//! `f` and the loop of the second pattern. After `if`, both patterns match, and the first wins.

use regex_syntax::hir::Hir;

use super::alphabet::{Alphabet, ClassId};
use super::nfa::{Nfa, Place, PlaceId, TooLarge};
use crate::base::{BitSet, CollectVec, HashMap, Index, IndexVec, Order, define_index, digraph};
use crate::limits;

define_index!(
    /// A state of a [`Dfa`].
    StateId
);

impl StateId {
    /// No match starts with a text that leads here. Every other state can still reach one.
    pub const DEAD: Self = Self(0);
}

#[derive(Default)]
pub struct State {
    /// The transitions to live states, in order of class.
    pub edges: Vec<(ClassId, StateId)>,
    /// The numbers of all patterns that match here, in rising order. The first wins.
    pub matches: Vec<usize>,
}

pub struct Dfa {
    pub alphabet: Alphabet,
    pub states: IndexVec<StateId, State>,
    pub starts: Vec<StateId>,
}

struct Subsets<'a> {
    nfa: &'a Nfa,
    /// By state: its places that read or match, in order.
    places: IndexVec<StateId, Vec<PlaceId>>,
    states: HashMap<Vec<PlaceId>, StateId>,
    /// By place: `steps` at the start of the last closure that came to it.
    visits: IndexVec<PlaceId, Option<usize>>,
    steps: usize,
}

impl Subsets<'_> {
    /// The state of all that these places lead to without reading.
    fn close(&mut self, from: &[PlaceId]) -> Result<StateId, TooLarge> {
        let (mut pending, mut places, visit) = (from.to_vec(), Vec::new(), Some(self.steps));
        while let Some(place) = pending.pop() {
            self.steps += 1;
            if std::mem::replace(&mut self.visits[place], visit) != visit {
                match &self.nfa.places[place] {
                    Place::Choose(choices) => pending.extend_from_slice(choices),
                    Place::Mark(_, next) => pending.push(*next),
                    Place::Read(..) | Place::Match(_) => places.push(place),
                }
            }
        }
        if self.steps > limits::LEXER_STEPS || self.places.len() > limits::LEXER_DFA_STATES {
            return Err(TooLarge);
        }
        places.order();
        Ok(*self.states.entry(places).or_insert_with_key(|places| self.places.push(places.clone())))
    }
}

impl Dfa {
    /// With one start, from which all of the patterns can match.
    pub fn new(patterns: &[Hir]) -> Result<Self, TooLarge> {
        Self::with_starts(patterns, &[(0..patterns.len()).collect_vec()])
    }

    /// With a start for each list of pattern numbers.
    pub fn with_starts(patterns: &[Hir], starts: &[Vec<usize>]) -> Result<Self, TooLarge> {
        let nfa = Nfa::new(patterns)?;
        let (alphabet, set_classes) = Alphabet::new(&nfa.sets);
        let visits = IndexVec::filled(None, nfa.places.len());
        let mut subsets = Subsets { nfa: &nfa, places: IndexVec::default(), states: HashMap::new(), visits, steps: 0 };
        // The empty set comes first, as the dead state.
        subsets.close(&[])?;
        let mut dfa = Self { alphabet, states: IndexVec::default(), starts: Vec::new() };
        for numbers in starts {
            let places = numbers.iter().filter_map(|&number| nfa.starts[number]).collect_vec();
            dfa.starts.push(subsets.close(&places)?);
        }

        let mut targets = IndexVec::<ClassId, Vec<PlaceId>>::filled(Vec::new(), dfa.alphabet.samples.len());
        while dfa.states.len() < subsets.places.len() {
            let (mut state, mut classes) = (State::default(), Vec::new());
            for place in std::mem::take(&mut subsets.places[StateId::new(dfa.states.len())]) {
                match nfa.places[place] {
                    Place::Match(number) => state.matches.push(number),
                    Place::Read(set, next) => {
                        subsets.steps += set_classes[set].len();
                        for &class in &set_classes[set] {
                            if targets[class].is_empty() {
                                classes.push(class);
                            }
                            targets[class].push(next);
                        }
                    }
                    Place::Choose(_) | Place::Mark(..) => {}
                }
            }
            classes.order();
            // Neighbouring classes mostly lead to the same places, as the letters of a name do.
            let (mut last_places, mut next) = (Vec::new(), StateId::DEAD);
            for class in classes {
                if targets[class] != last_places {
                    next = subsets.close(&targets[class])?;
                    std::mem::swap(&mut last_places, &mut targets[class]);
                }
                targets[class].clear();
                state.edges.push((class, next));
            }
            dfa.states.push(state);
        }
        Ok(dfa)
    }

    pub fn next(&self, state: StateId, character: char) -> StateId {
        self.next_by_class(state, self.alphabet.class(character))
    }

    pub fn next_by_class(&self, state: StateId, class: ClassId) -> StateId {
        let edges = &self.states[state].edges;
        edges.binary_search_by_key(&class, |edge| edge.0).map_or(StateId::DEAD, |at| edges[at].1)
    }

    pub fn after(&self, state: StateId, text: &str) -> StateId {
        text.chars().fold(state, |state, character| self.next(state, character))
    }

    /// The pattern that wins if the match ends here.
    pub fn winner(&self, state: StateId) -> Option<usize> {
        self.states[state].matches.first().copied()
    }

    /// The live states that one character leads to. Some may come twice.
    pub fn successors(&self, state: StateId) -> Vec<StateId> {
        let mut successors = Vec::new();
        for &(_, next) in &self.states[state].edges {
            if successors.last() != Some(&next) {
                successors.push(next);
            }
        }
        successors
    }

    /// The states that any text leads to from these.
    pub fn reachable(&self, from: Vec<StateId>) -> BitSet<StateId> {
        digraph::reachable(self.states.len(), from, |state| self.successors(state))
    }

    /// By class: how many ranges of characters beyond ASCII it has.
    pub fn wide_ranges(&self) -> IndexVec<ClassId, usize> {
        let mut counts = IndexVec::filled(0, self.alphabet.samples.len());
        self.alphabet.beyond_ascii().iter().for_each(|&(_, class)| counts[class] += 1);
        counts
    }
}
