//! The automaton of a lexer mode, made deterministic only along the paths that are asked for.

use regex_automata::PatternID;
use regex_automata::nfa::thompson::{self, NFA};
use regex_automata::util::primitives::StateID;

use crate::base::Order;
use crate::expand::lexer_nfa;
use crate::grammar::LexRule;

pub struct Automaton(NFA);

/// The places in the patterns that some text leads to, in order.
#[derive(Clone, PartialEq, Eq)]
pub struct State(Vec<StateID>);

impl State {
    /// No match starts with that text.
    pub fn is_dead(&self) -> bool {
        self.0.is_empty()
    }
}

impl Automaton {
    /// `None` if it would be too large.
    pub fn new(rules: &[&LexRule]) -> Option<Self> {
        lexer_nfa(rules).map(Self)
    }

    /// Where a match begins, if only the rules at these positions take part.
    pub fn start(&self, rules: &[usize]) -> State {
        self.close(rules.iter().filter_map(|&rule| self.0.start_pattern(PatternID::must(rule))).collect())
    }

    pub fn next(&self, state: &State, byte: u8) -> State {
        let step = |&place: &StateID| match self.0.state(place) {
            thompson::State::ByteRange { trans } => trans.matches_byte(byte).then_some(trans.next),
            thompson::State::Sparse(sparse) => sparse.matches_byte(byte),
            thompson::State::Dense(dense) => dense.matches_byte(byte),
            _ => None,
        };
        self.close(state.0.iter().filter_map(step).collect())
    }

    /// Each state that one byte leads to, the dead one too, with its bytes in order.
    pub fn successors(&self, state: &State) -> Vec<(State, Vec<u8>)> {
        let (classes, mut found, mut group) = (self.0.byte_classes(), Vec::<(State, Vec<u8>)>::new(), 0);
        for byte in 0..=u8::MAX {
            if byte == 0 || classes.get(byte) != classes.get(byte - 1) {
                let next = self.next(state, byte);
                group = found.iter().position(|(known, _)| *known == next).unwrap_or(found.len());
                if group == found.len() {
                    found.push((next, Vec::new()));
                }
            }
            found[group].1.push(byte);
        }
        found
    }

    /// The position of the rule that wins if the match ends here.
    pub fn winner(&self, state: &State) -> Option<usize> {
        let matched = |&place: &StateID| match self.0.state(place) {
            thompson::State::Match { pattern_id } => Some(pattern_id.as_usize()),
            _ => None,
        };
        state.0.iter().filter_map(matched).min()
    }

    fn close(&self, mut pending: Vec<StateID>) -> State {
        let (mut seen, mut places) = (Vec::new(), Vec::new());
        while let Some(place) = pending.pop() {
            let Err(at) = seen.binary_search(&place) else { continue };
            seen.insert(at, place);
            match self.0.state(place) {
                thompson::State::Union { alternates } => pending.extend_from_slice(alternates),
                thompson::State::BinaryUnion { alt1, alt2 } => pending.extend_from_slice(&[*alt1, *alt2]),
                thompson::State::Fail => {}
                _ => places.push(place),
            }
        }
        places.order();
        State(places)
    }
}
