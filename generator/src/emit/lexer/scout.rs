//! Writes the scout: code that tries the common ways through a token before logos is asked.
//!
//! It is the automaton's first few steps, unrolled as a tree. A state that loops on itself takes
//! eight bytes at a time and finds the end without a branch, where logos mispredicts the last byte
//! of every name and number. The scout never backs up: when in doubt, it leaves the token to logos
//! or the tables.

use std::ops::RangeInclusive;

use tera::Value;

use super::{bounds, ranges};
use crate::base::{IndexVec, Order};
use crate::emit::record::record;
use crate::lexer::{ClassId, Dfa, StateId};

/// Enough for `false`, or for a number with a sign and a fraction.
const DEEPEST: usize = 5;
/// How many states may be looked at. This bounds the code too.
const MOST_VISITS: usize = 150;
/// A run costs three operations for each range of bytes.
const MOST_RANGES: usize = 6;

/// What to do in a state.
struct Step {
    /// The bytes to pass first.
    run: Vec<RangeInclusive<u8>>,
    /// By the next byte: the step after it, or none to give up.
    arms: Vec<(Vec<u8>, Option<Step>)>,
    /// The variant that any other byte ends.
    variant: Option<usize>,
}

struct Planner<'a> {
    dfa: &'a Dfa,
    wide_ranges: &'a IndexVec<ClassId, usize>,
    /// By rule: its variant of the logos enum, if it has one.
    variants: &'a [Option<usize>],
    path: Vec<StateId>,
    depth: usize,
    visits: usize,
}

impl Planner<'_> {
    /// Each live state that an ASCII byte leads to, with its bytes in order.
    fn ascii_successors(&self, state: StateId, settled: &[u8]) -> Vec<(StateId, Vec<u8>)> {
        let mut found = Vec::<(StateId, Vec<u8>)>::new();
        for byte in (0..0x80).filter(|byte| !settled.contains(byte)) {
            let next = self.dfa.next(state, byte.into());
            match found.iter_mut().find(|(known, _)| *known == next) {
                Some((_, bytes)) => bytes.push(byte),
                None => found.push((next, vec![byte])),
            }
        }
        found.retain(|(next, _)| *next != StateId::DEAD);
        found
    }

    /// `None` if no way on from here ends in a token. The bytes that are `settled` never come.
    fn step(&mut self, state: StateId, settled: &[u8]) -> Option<Step> {
        if self.path.len() > self.depth || self.path.contains(&state) {
            return None;
        }
        self.visits += 1;
        if self.visits > MOST_VISITS {
            return None;
        }
        let variant = self.dfa.winner(state).and_then(|rule| self.variants[rule]);
        let (mut run, mut arms, mut given_up) = (Vec::new(), Vec::new(), Vec::new());
        // Only ASCII is taken, so a token always ends between characters.
        if self.dfa.states[state].edges.iter().any(|&(class, _)| self.wide_ranges[class] > 0) {
            given_up.extend(0x80..=u8::MAX);
        }
        // A run that passes the last match may be in vain, and only the tables remember that.
        let accepts = |&state: &StateId| self.dfa.winner(state).is_some();
        let may_run = !self.path.is_empty() && (accepts(&state) || !self.path.iter().any(accepts));
        self.path.push(state);
        for (next, bytes) in self.ascii_successors(state, settled) {
            if next == state && may_run && ranges(&bytes).len() <= MOST_RANGES {
                run = ranges(&bytes);
            } else if let Some(step) = self.step(next, &[]) {
                arms.push((bytes, Some(step)));
            } else {
                given_up.extend(bytes);
            }
        }
        self.path.pop();
        if variant.is_some() && !given_up.is_empty() {
            given_up.order();
            arms.push((given_up, None));
        }
        (variant.is_some() || !arms.is_empty()).then_some(Step { run, arms, variant })
    }
}

/// The lines of the outermost `match`'s arms. There are none if logos is best left alone.
pub fn lines(dfa: &Dfa, variants: &[Option<usize>], settled: &[u8]) -> Vec<Value> {
    let (mut lines, wide_ranges) = (Vec::new(), dfa.wide_ranges());
    for depth in (1..=DEEPEST).rev() {
        let mut planner = Planner { dfa, wide_ranges: &wide_ranges, variants, path: Vec::new(), depth, visits: 0 };
        let first = planner.step(dfa.starts[0], settled);
        if planner.visits <= MOST_VISITS {
            first.inspect(|step| write_arms(step, 0, &mut lines));
            break;
        }
    }
    lines
}

fn write_arms(step: &Step, depth: usize, lines: &mut Vec<Value>) {
    let line = |op: &str, bytes: &[RangeInclusive<u8>], run: &[RangeInclusive<u8>], variant: Option<usize>| {
        record! { op: op, indent: "    ".repeat(depth), bytes: bounds(bytes), run: bounds(run), variant: variant }
    };
    for (bytes, next) in &step.arms {
        // rustc makes one jump of single values, but a chain of branches of ranges.
        let bytes = if depth == 0 { bytes.iter().map(|&byte| byte..=byte).collect() } else { ranges(bytes) };
        match next {
            None => lines.push(line("end", &bytes, &[], None)),
            Some(next) if next.arms.is_empty() => lines.push(line("last", &bytes, &next.run, next.variant)),
            Some(next) => {
                lines.push(line("step", &bytes, &next.run, None));
                write_arms(next, depth + 1, lines);
                lines.push(line("close", &[], &[], None));
            }
        }
    }
    lines.push(line("end", &[], &[], step.variant));
}
