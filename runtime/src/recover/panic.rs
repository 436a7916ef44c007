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
use crate::glr::graph::SPLIT;
use crate::input::Input;
use crate::input::rescan::{Change, Mark};
use crate::probe::Probe;
use crate::recognizer::Recognizer;
use crate::tables::{GlrTables, Instruction, LlTables, Machine, TokenKind};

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
        probe.backlog.clear();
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
    let was_split = recognizer.state == SPLIT;
    if was_split {
        let mut probe = recognizer.probe();
        probe.leave_split(&recognizer.stack);
        recognizer.become_probe(probe);
        listener.leave_split();
    }
    let (spec, points) = (recognizer.spec, resumption_points(recognizer));
    let (mut points_by_token, mut probe) = (BTreeMap::new(), Probe::default());
    window.note(Change::Abandoned);
    let (chosen, is_lexed_for_it) = loop {
        let (kind, mark) = (window.next(recognizer).kind, window.mark());
        // Where the token depends on the parser, each point has its own.
        let is_shared = kind == TokenKind::END
            || window.look(mark, recognizer, &recognizer.probe()).is_none_or(|seen| !seen.needs_context);
        let mut find_candidates = || -> Vec<usize> {
            let fits = |&point: &usize| {
                let probe = points[point].load(&mut probe);
                let own =
                    if is_shared { Some(kind) } else { window.look(mark, recognizer, probe).map(|seen| seen.kind) };
                own.is_some_and(|kind| recognizer.fit_cache.fits(spec, &recognizer.stack, probe, kind))
            };
            (0..points.len()).filter(fits).take(MOST_POINTS_TRIED).collect()
        };
        let candidates: &Vec<usize> =
            if is_shared { points_by_token.entry(kind).or_insert_with(find_candidates) } else { &find_candidates() };
        let confirmed = candidates.iter().find(|&&point| {
            kind == TokenKind::END || is_confirmed(recognizer, window, mark, points[point].load(&mut probe))
        });
        match confirmed {
            Some(&point) => break (point, is_shared),
            None => {
                assert!(kind != TokenKind::END, "a whole start symbol can be assumed at the bottom of the stack");
                let skipped = window.pop(recognizer);
                window.note(Change::Skipped(kind));
                listener.skip(kind, skipped.span());
            }
        }
    };
    tell_abandoned(recognizer, points[chosen].load(&mut probe), listener);
    listener.resume(&probe);
    recognizer.become_probe(probe);
    if !is_lexed_for_it {
        window.refresh();
    }
    chosen == 0 && !was_split
}

/// Whether the token at `mark` and a few more fit.
fn is_confirmed<'input, I: Input<'input>>(
    recognizer: &mut Recognizer,
    window: &mut Window<'input, I>,
    mut mark: Mark,
    probe: &mut Probe,
) -> bool {
    let steps = &mut { MOST_STEPS };
    for offset in 0..=CONFIRMING_TOKENS {
        let Some(next) = window.look(mark, recognizer, probe) else { break };
        // Text that is no token is an error of its own, and an early end may be.
        if next.kind == TokenKind::INVALID || next.kind == TokenKind::END && offset != 1 {
            return !next.is_wrong_indent;
        }
        match probe.take(recognizer.spec, &recognizer.stack, next.kind, steps) {
            Some(false) => return false,
            Some(true) if next.kind != TokenKind::END => mark = window.changed(next.after, Change::Taken(next.kind)),
            _ => break,
        }
    }
    true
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
            Machine::Lr(tables) | Machine::Glr(GlrTables { lr: tables, .. }) => {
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
