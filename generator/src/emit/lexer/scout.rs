//! Writes the scout: code that tries the common ways through a token before logos is asked.
//!
//! It is the automaton's first few steps, unrolled as a tree. A state that loops on itself takes
//! eight bytes at a time and finds the end without a branch, where logos mispredicts the last byte
//! of every name and number. The scout never backs up: when in doubt, it leaves the token to logos.

use std::ops::RangeInclusive;

use tera::Value;

use super::automaton::{Automaton, State};
use crate::base::Order;
use crate::emit::record::record;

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
    automaton: &'a Automaton,
    /// By rule: its variant of the logos enum, if it has one.
    variants: &'a [Option<usize>],
    path: Vec<State>,
    depth: usize,
    visits: usize,
}

fn ranges(bytes: &[u8]) -> Vec<RangeInclusive<u8>> {
    bytes.chunk_by(|left, right| left + 1 == *right).map(|run| run[0]..=run[run.len() - 1]).collect()
}

impl Planner<'_> {
    /// `None` if no way on from here ends in a token. The bytes that are `settled` never come.
    fn step(&mut self, state: &State, settled: &[u8]) -> Option<Step> {
        if self.path.len() > self.depth || self.path.contains(state) {
            return None;
        }
        self.visits += 1;
        if self.visits > MOST_VISITS {
            return None;
        }
        let variant = self.automaton.winner(state).and_then(|rule| self.variants[rule]);
        let (mut run, mut arms, mut given_up) = (Vec::new(), Vec::new(), Vec::new());
        self.path.push(state.clone());
        for (next, mut bytes) in self.automaton.successors(state) {
            bytes.retain(|byte| !settled.contains(byte));
            if next.is_dead() || bytes.is_empty() {
                continue;
            }
            // Only ASCII is taken, so a token always ends between characters.
            given_up.extend(bytes.split_off(bytes.partition_point(u8::is_ascii)));
            if next == *state && self.path.len() > 1 && ranges(&bytes).len() <= MOST_RANGES {
                run = ranges(&bytes);
            } else if let Some(step) = (!bytes.is_empty()).then(|| self.step(&next, &[])).flatten() {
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
pub fn lines(automaton: &Automaton, start: &State, variants: &[Option<usize>], settled: &[u8]) -> Vec<Value> {
    let mut lines = Vec::new();
    for depth in (1..=DEEPEST).rev() {
        let mut planner = Planner { automaton, variants, path: Vec::new(), depth, visits: 0 };
        let first = planner.step(start, settled);
        if planner.visits <= MOST_VISITS {
            first.inspect(|step| write_arms(step, 0, &mut lines));
            break;
        }
    }
    lines
}

fn bounds(ranges: &[RangeInclusive<u8>]) -> Vec<Value> {
    ranges.iter().map(|range| record! { first: u32::from(*range.start()), last: u32::from(*range.end()) }).collect()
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
