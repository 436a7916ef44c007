//! Divides a mode's tokens, by their first byte, between logos and the automaton's tables.
//!
//! logos writes code for each state of an automaton over bytes, and backs up without remembering
//! where it failed. So the tables take the tokens whose code would be slow to compile, and those
//! after which a scan can read on without bound and find nothing, as `/` beside a block comment.

use std::ops::RangeInclusive;
use std::slice;

use regex_syntax::hir::{Hir, HirKind};

use crate::base::{BitSet, CollectVec, IndexVec, digraph};
use crate::lexer::{Dfa, StateId};

/// The most [`code_size`] that logos gets for one rule, and for all of a mode's.
const LARGEST_RULE: usize = 100;
const LARGEST_MODE: usize = 400;

/// The number that stands for all first bytes beyond ASCII.
const WIDE: usize = 0x80;

pub struct Division {
    /// The first bytes that are for the tables, up to [`WIDE`].
    table_bytes: BitSet<usize>,
    /// The numbers of the patterns that logos needs for the other bytes.
    pub for_logos: BitSet<usize>,
}

impl Division {
    /// `dfa` is the automaton of these patterns alone. Those that are `special` are more than logos can do.
    pub fn new(patterns: &[Hir], special: &BitSet<usize>, dfa: &Dfa) -> Self {
        let every_byte = || BitSet::of(WIDE + 1, 0..=WIDE);
        let overrunning = overrunning_states(dfa);
        let mut table_bytes = first_bytes(dfa, &|state| overrunning.contains(state));
        let mut firsts = Vec::new();
        for (number, pattern) in patterns.iter().enumerate() {
            let (first, size) = measure(pattern).unwrap_or_else(|| (every_byte(), usize::MAX));
            if size > LARGEST_RULE || special.contains(number) {
                table_bytes.union_with(&first);
            }
            firsts.push(first);
        }
        firsts.iter_mut().for_each(|first| first.subtract(&table_bytes));
        let mut for_logos =
            BitSet::of(patterns.len(), (0..patterns.len()).filter(|&number| !firsts[number].is_empty()));
        let kept = for_logos.iter().map(|number| patterns[number].clone()).collect_vec();
        if !Dfa::new(&kept).is_ok_and(|dfa| code_size(&dfa) <= LARGEST_MODE) {
            table_bytes = every_byte();
            for_logos.clear();
        }
        Self { table_bytes, for_logos }
    }

    pub fn table_bytes(&self) -> Vec<RangeInclusive<u8>> {
        super::bytes::ranges(
            &(0..=u8::MAX).filter(|&byte| self.table_bytes.contains(WIDE.min(byte.into()))).collect_vec(),
        )
    }
}

/// Whether a match of the pattern can start with each ASCII byte.
pub fn can_start(pattern: &Hir) -> impl Fn(u8) -> bool + use<> {
    let first = measure(pattern).map(|(first, _)| first);
    move |byte| first.as_ref().is_none_or(|first| first.contains(WIDE.min(byte.into())))
}

/// A pattern's first bytes and its [`code_size`].
fn measure(pattern: &Hir) -> Option<(BitSet<usize>, usize)> {
    // There may be thousands of literals, and they need no automaton.
    if let HirKind::Literal(literal) = pattern.kind() {
        return Some((BitSet::of(WIDE + 1, [WIDE.min(literal.0[0].into())]), literal.0.len()));
    }
    let dfa = Dfa::new(slice::from_ref(pattern)).ok()?;
    Some((first_bytes(&dfa, &|_| true), code_size(&dfa)))
}

/// About how many states logos would have: a range beyond ASCII takes some of its own in UTF-8.
fn code_size(dfa: &Dfa) -> usize {
    const FOR_ANY_WIDE_RANGE: usize = 6;
    let wide_ranges = dfa.wide_ranges();
    let size = |state| match dfa.states[state].edges.iter().map(|&(class, _)| wide_ranges[class]).sum() {
        0usize => 1,
        ranges => 1 + FOR_ANY_WIDE_RANGE + ranges,
    };
    dfa.states.ids().map(size).sum()
}

/// The first bytes that lead to a live state of that kind.
fn first_bytes(dfa: &Dfa, is_wanted: &dyn Fn(StateId) -> bool) -> BitSet<usize> {
    let mut is_first = IndexVec::filled(false, dfa.alphabet.samples.len());
    dfa.states[dfa.starts[0]].edges.iter().for_each(|&(class, next)| is_first[class] = is_wanted(next));
    let ranges = dfa.alphabet.ranges.iter().filter(|&&(_, class)| is_first[class]);
    BitSet::of(WIDE + 1, ranges.map(|&(first, _)| WIDE.min(first as usize)))
}

/// The states from which a scan can pass a match, and then go round a cycle that has none.
fn overrunning_states(dfa: &Dfa) -> BitSet<StateId> {
    let accepts = |state: StateId| dfa.winner(state).is_some();
    let mut predecessors = digraph::Edges::filled(Vec::new(), dfa.states.len());
    let mut without_matches = digraph::Edges::default();
    for state in dfa.states.ids() {
        let successors = dfa.successors(state);
        successors.iter().for_each(|&next| predecessors[next].push(state));
        without_matches.push(if accepts(state) { Vec::new() } else { successors });
    }
    let leading_to =
        |goals: Vec<StateId>| digraph::reachable(dfa.states.len(), goals, |state| predecessors[state].clone());
    let before_cycles = leading_to(digraph::cycles(&without_matches).concat());
    leading_to(before_cycles.iter().filter(|&state| accepts(state)).collect_vec())
}
