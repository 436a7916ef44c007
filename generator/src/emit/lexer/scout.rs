//! Writes the scout: code that tries the common ways through a token before logos is asked.
//!
//! It is the automaton's first few steps, unrolled as a tree. A state that loops on itself takes
//! eight bytes at a time and finds the end without a branch, where logos mispredicts the last byte
//! of every name and number. The scout never backs up: when in doubt, it leaves the token to logos
//! or the tables.

use std::ops::RangeInclusive;

use tera::Value;

use super::bytes::{bounds, pattern, ranges};
use crate::base::{CollectVec, IndexVec, Order};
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
    /// The rule whose match any other byte ends.
    rule: Option<usize>,
}

struct Planner<'a> {
    dfa: &'a Dfa,
    wide_ranges: &'a IndexVec<ClassId, usize>,
    /// By rule. The scout gives only tokens and changes of mode.
    is_skipped: &'a [bool],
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
        let rule = self.dfa.winner(state).filter(|&rule| !self.is_skipped[rule]);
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
        if rule.is_some() && !given_up.is_empty() {
            given_up.order();
            arms.push((given_up, None));
        }
        (rule.is_some() || !arms.is_empty()).then_some(Step { run, arms, rule })
    }
}

/// The tree of steps. It has none if logos is best left alone.
pub struct Scout(Option<Step>);

impl Scout {
    pub fn new(dfa: &Dfa, is_skipped: &[bool], settled: &[u8]) -> Self {
        let wide_ranges = &dfa.wide_ranges();
        let deepest_that_fits = (1..=DEEPEST).rev().find_map(|depth| {
            let mut planner = Planner { dfa, wide_ranges, is_skipped, path: Vec::new(), depth, visits: 0 };
            let first = planner.step(dfa.starts[0], settled);
            (planner.visits <= MOST_VISITS).then_some(first)
        });
        Self(deepest_that_fits.flatten())
    }

    /// The arms of the outermost `match`, each with those inside it. `name` gives a rule's variant.
    pub fn arms<'a>(&self, name: &dyn Fn(usize) -> &'a str) -> Vec<Value> {
        self.0.as_ref().map_or(Vec::new(), |first| first.arms(true, name))
    }

    /// The same as the lines of view 1. `number` gives a rule's variant.
    pub fn lines(&self, number: &dyn Fn(usize) -> usize) -> Vec<Value> {
        let mut lines = Vec::new();
        self.0.iter().for_each(|first| first.write_lines(0, number, &mut lines));
        lines
    }
}

impl Step {
    fn arms<'a>(&self, is_first: bool, name: &dyn Fn(usize) -> &'a str) -> Vec<Value> {
        let arms = self.arms.iter().map(|(bytes, next)| {
            let (pattern, has_range) = (pattern(&ranges(bytes)), ranges(bytes).iter().any(|range| range.len() > 2));
            record! {
                pattern: if is_first && has_range { format!("__rt::unrolled!({pattern})") } else { pattern },
                passes: true,
                run: next.as_ref().map(|next| bounds(&next.run)),
                arms: next.as_ref().filter(|next| !next.arms.is_empty()).map(|next| next.arms(false, name)),
                variant: next.as_ref().and_then(|next| next.rule).map(name),
            }
        });
        arms.chain([record! { pattern: "_", passes: false, run: (), arms: (), variant: self.rule.map(name) }])
            .collect_vec()
    }

    fn write_lines(&self, depth: usize, number: &dyn Fn(usize) -> usize, lines: &mut Vec<Value>) {
        let line = |op: &str, bytes: &[RangeInclusive<u8>], run: &[RangeInclusive<u8>], rule: Option<usize>| {
            let indent = "    ".repeat(depth);
            record! { op: op, indent: indent, bytes: bounds(bytes), run: bounds(run), variant: rule.map(number) }
        };
        for (bytes, next) in &self.arms {
            // rustc makes one jump of single values, but a chain of branches of ranges.
            let bytes = if depth == 0 { bytes.iter().map(|&byte| byte..=byte).collect_vec() } else { ranges(bytes) };
            match next {
                None => lines.push(line("end", &bytes, &[], None)),
                Some(next) if next.arms.is_empty() => lines.push(line("last", &bytes, &next.run, next.rule)),
                Some(next) => {
                    lines.push(line("step", &bytes, &next.run, None));
                    next.write_lines(depth + 1, number, lines);
                    lines.push(line("close", &[], &[], None));
                }
            }
        }
        lines.push(line("end", &[], &[], self.rule));
    }
}
