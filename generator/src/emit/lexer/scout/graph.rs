//! The part of an automaton that the scout follows, by bytes.

use std::ops::RangeInclusive;

use crate::base::{BitSet, CollectVec, IndexVec};
use crate::emit::lexer::bytes::ranges;
use crate::grammar::Encoding;
use crate::lexer::{Dfa, StateId};

/// Those nearest the start are kept. This bounds the code, and how deep it nests.
const MOST_NODES: usize = 200;
/// A run costs about three operations for each range of bytes.
const MOST_RANGES: usize = 6;

/// What the scout may do.
pub struct Reach<'a> {
    pub start: StateId,
    pub encoding: Encoding,
    /// By rule: whether it may give that rule's matches.
    pub gives: &'a [bool],
    /// The first bytes that it leaves alone.
    pub settled: &'a [u8],
    /// Whether it keeps to what the lexer of view 1 can take: ASCII, and no run that may be in vain.
    pub is_plain: bool,
}

pub struct Node {
    /// The bytes to pass first. Those beyond ASCII are all among them, or none.
    pub run: Vec<RangeInclusive<u8>>,
    /// By the next byte: the node after it, or none to give up.
    pub arms: Vec<(Vec<u8>, Option<usize>)>,
    /// The rule whose match any other byte ends.
    pub rule: Option<usize>,
}

/// The first node is the start. Each comes before those that it leads to, except along cycles.
pub struct Graph(pub Vec<Node>);

/// Where the bytes lead from a state: each live state once, and `None` for those that only the tables can follow.
type Moves = Vec<(Vec<u8>, Option<StateId>)>;

/// The state that all characters beyond ASCII lead to, if that is one.
fn wide_successor(dfa: &Dfa, state: StateId) -> Option<StateId> {
    let mut successors = dfa.alphabet.beyond_ascii().iter().map(|&(_, class)| dfa.next_by_class(state, class));
    successors.next().filter(|&first| successors.all(|next| next == first))
}

fn moves(dfa: &Dfa, state: StateId, reach: &Reach, settled: &[u8]) -> Moves {
    // The scout does not decode. A state that takes every such character also takes the rest of the one before.
    let wide = wide_successor(dfa, state).filter(|&next| wide_successor(dfa, next) == Some(next));
    let mut moves = Moves::new();
    for byte in (0..=u8::MAX).filter(|byte| !settled.contains(byte)) {
        let next = if byte.is_ascii() || reach.encoding == Encoding::Bytes {
            Some(dfa.next(state, byte.into()))
        } else {
            wide
        };
        let next = next.filter(|&next| byte.is_ascii() || next == StateId::DEAD || !reach.is_plain);
        match moves.iter_mut().find(|(_, known)| *known == next) {
            Some((bytes, _)) => bytes.push(byte),
            None => moves.push((vec![byte], next)),
        }
    }
    moves.retain(|(_, next)| *next != Some(StateId::DEAD));
    moves
}

fn can_run(bytes: &[u8]) -> bool {
    let ascii = bytes.partition_point(u8::is_ascii);
    matches!(bytes.len() - ascii, 0 | 0x80) && ranges(&bytes[..ascii]).len() <= MOST_RANGES
}

struct Builder<'a> {
    dfa: &'a Dfa,
    reach: &'a Reach<'a>,
    /// The states that were looked at, with their moves. The start comes again if something leads back to it.
    found: Vec<(StateId, Moves)>,
    places: IndexVec<StateId, Option<usize>>,
}

impl Builder<'_> {
    fn rule(&self, place: usize) -> Option<usize> {
        self.dfa.winner(self.found[place].0).filter(|&rule| self.reach.gives[rule])
    }

    fn successors(&self, place: usize) -> impl Iterator<Item = usize> {
        self.found[place].1.iter().filter_map(|(_, next)| self.places[(*next)?])
    }

    /// The places from which a match can be given.
    fn useful(&self) -> BitSet<usize> {
        let (mut useful, mut has_grown) = (BitSet::new(self.found.len()), true);
        while std::mem::take(&mut has_grown) {
            for place in (0..self.found.len()).rev() {
                if self.rule(place).is_some() || self.successors(place).any(|next| useful.contains(next)) {
                    has_grown |= useful.insert(place);
                }
            }
        }
        useful
    }

    fn add_in_postorder(&self, place: usize, unseen: &mut BitSet<usize>, order: &mut Vec<usize>) {
        if unseen.contains(place) {
            unseen.remove(place);
            self.successors(place)
                .collect_vec()
                .iter()
                .rev()
                .for_each(|&next| self.add_in_postorder(next, unseen, order));
            order.push(place);
        }
    }
}

impl Graph {
    pub fn new(dfa: &Dfa, reach: &Reach) -> Self {
        let (found, places) = (
            vec![(reach.start, moves(dfa, reach.start, reach, reach.settled))],
            IndexVec::filled(None, dfa.states.len()),
        );
        let mut builder = Builder { dfa, reach, found, places };
        let mut done = 0;
        while let Some((_, known)) = builder.found.get(done) {
            for next in known.iter().filter_map(|(_, next)| *next).collect_vec() {
                if builder.places[next].is_none() && builder.found.len() < MOST_NODES {
                    builder.places[next] = Some(builder.found.len());
                    builder.found.push((next, moves(dfa, next, reach, &[])));
                }
            }
            done += 1;
        }
        let (mut order, mut numbers) = (Vec::new(), vec![None; builder.found.len()]);
        builder.add_in_postorder(0, &mut builder.useful(), &mut order);
        order.reverse();
        order.iter().enumerate().for_each(|(number, &place)| numbers[place] = Some(number));

        let mut nodes = Vec::new();
        let mut follows_match = vec![false; order.len()];
        for (number, &place) in order.iter().enumerate() {
            let ((state, moves), rule) = (&builder.found[place], builder.rule(place));
            let (mut run, mut arms, accepts) = (Vec::new(), Vec::new(), dfa.winner(*state).is_some());
            // A loop past the last match may be in vain, and the lexer of view 1 cannot remember that.
            let may_loop = !reach.is_plain || accepts || !follows_match[number];
            for (bytes, next) in moves {
                let next = next.and_then(|next| numbers[builder.places[next]?]);
                next.into_iter().for_each(|next| follows_match[next] |= accepts || follows_match[number]);
                if next == Some(number) && may_loop && can_run(bytes) {
                    run = ranges(bytes);
                } else if next.is_some() || rule.is_some() {
                    arms.push((bytes.clone(), next.filter(|&next| next > number || !reach.is_plain)));
                }
            }
            nodes.push(Node { run, arms, rule });
        }
        Self(nodes)
    }
}
