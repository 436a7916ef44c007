//! Panic mode: skips to a token that something open on the stack can start with or be followed by.
//!
//! Take statements `NAME '=' expr ';'` and the input `a = ) ) ; b = 1 ;`. The places to go on at are
//! each state on the stack, and what comes after each symbol that its rule still needs. `)` fits at
//! none of them, so both are skipped. `;` fits once the `expr` is assumed, and `b =` fits after it,
//! which confirms the choice.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::Listener;
use super::window::Window;
use crate::input::Input;
use crate::probe::Probe;
use crate::recognizer::Recognizer;
use crate::tables::{Instruction, LlTables, Machine, TokenKind};

/// So that one error takes bounded time, only the top and the bottom of a deep stack are searched.
const TOP_ENTRIES: usize = 32;
const BOTTOM_ENTRIES: usize = 3;
/// A token synchronises if this many after it fit too; else one slip would give several errors.
const CONFIRMING_TOKENS: usize = 2;
const MOST_POINTS_TRIED: usize = 6;
const MOST_STEPS: usize = 256;

/// A place to go on at. There are hundreds for one error, so unlike a [`Probe`] it allocates nothing.
#[derive(Clone, Copy)]
struct Point {
    state: usize,
    shared: usize,
    /// The state below a nonterminal that is assumed.
    own: Option<u32>,
}

impl Point {
    fn load(self, probe: &mut Probe) -> &mut Probe {
        (probe.state, probe.shared) = (self.state, self.shared);
        probe.own.clear();
        probe.own.extend(self.own);
        probe
    }
}

/// Afterwards the next token fits. Returns whether skipping tokens was enough for that.
pub(super) fn resynchronise<'input, I: Input<'input>>(
    recognizer: &mut Recognizer,
    window: &mut Window<'input, I>,
    listener: &mut impl Listener,
) -> bool {
    let (spec, points) = (recognizer.spec, resumption_points(recognizer));
    let (mut points_by_token, mut probe) = (BTreeMap::new(), Probe::default());
    let chosen = loop {
        let kind = window.token(0).kind;
        let Recognizer { stack, fit_cache, .. } = recognizer;
        let candidates: &Vec<usize> = points_by_token.entry(kind).or_insert_with(|| {
            (0..points.len())
                .filter(|&point| fit_cache.fits(spec, stack, points[point].load(&mut probe), kind))
                .take(MOST_POINTS_TRIED)
                .collect()
        });
        let confirmed = candidates.iter().find(|&&point| {
            let (probe, steps) = (points[point].load(&mut probe), &mut { MOST_STEPS });
            for offset in 0..=CONFIRMING_TOKENS {
                let next = window.token(offset).kind;
                // Text that is no token is an error of its own, and an early end may be.
                if next == TokenKind::INVALID || next == TokenKind::END && offset != 1 {
                    break;
                }
                match probe.take(spec, stack, next, steps) {
                    Some(false) => return false,
                    Some(true) if next != TokenKind::END => {}
                    _ => break,
                }
            }
            true
        });
        match confirmed {
            Some(&point) => break point,
            None => {
                assert!(kind != TokenKind::END, "a whole start symbol can be assumed at the bottom of the stack");
                let skipped = window.pop();
                listener.skip(kind, skipped.span());
            }
        }
    };
    tell_abandoned(recognizer, points[chosen].load(&mut probe), listener);
    recognizer.become_probe(probe);
    chosen == 0
}

/// Where parsing could go on, innermost first. The first is where it is now.
fn resumption_points(recognizer: &Recognizer) -> Vec<Point> {
    let (stack, height) = (&recognizer.stack, recognizer.stack.len());
    let lowest_top = height.saturating_sub(TOP_ENTRIES);
    let mut points = Vec::new();
    for shared in (lowest_top..=height).rev().chain((0..lowest_top.min(BOTTOM_ENTRIES)).rev()) {
        let state = stack.get(shared).map_or(recognizer.state, |&state| state as usize);
        points.push(Point { state, shared, own: None });
        match &recognizer.spec.machine {
            Machine::Lr(tables) => {
                let after =
                    |assumed| Point { state: tables.gotos.get(assumed, state), shared, own: Some(state as u32) };
                points.extend(tables.kernel_gotos(state).map(after));
            }
            Machine::Ll(tables) => {
                let later = rest_of_rule(tables, state).skip(1).take(TOP_ENTRIES);
                points.extend(later.map(|(state, _)| Point { state, shared, own: None }));
            }
        }
    }
    points
}

/// The instructions from a place to the end of its right-hand side, each with its place.
fn rest_of_rule(tables: &LlTables, start: usize) -> impl Iterator<Item = (usize, Instruction)> {
    let mut is_over = false;
    (start..).map_while(move |place| {
        let instruction = (!is_over).then(|| tables.instruction(place))?;
        is_over =
            !matches!(instruction, Instruction::Call(_) | Instruction::Reduce(_) | Instruction::Match(TokenKind(1..)));
        Some((place, instruction))
    })
}

fn tell_abandoned(recognizer: &Recognizer, point: &Probe, listener: &mut impl Listener) {
    let stack = &recognizer.stack;
    let Machine::Ll(tables) = &recognizer.spec.machine else {
        (point.shared..stack.len()).for_each(|_| _ = listener.pop());
        point.own.iter().for_each(|_| listener.assume(None));
        return;
    };
    for height in (point.shared..=stack.len()).rev() {
        let start = stack.get(height).map_or(recognizer.state, |&place| place as usize);
        for (_, instruction) in
            rest_of_rule(tables, start).take_while(|&(place, _)| (height, place) != (point.shared, point.state))
        {
            match instruction {
                Instruction::Match(_) => listener.assume(None),
                Instruction::Call(nonterminal) | Instruction::Jump(nonterminal) => listener.assume(Some(nonterminal)),
                Instruction::Reduce(rule) => listener.reduce(rule),
                _ => {}
            }
        }
    }
}
