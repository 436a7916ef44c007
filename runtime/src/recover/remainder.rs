//! Finds the errors in what is left of an input once no more rules can be reduced.

use alloc::vec::Vec;

use crate::engine::Actions;
use crate::error::Error;
use crate::glr::graph::SPLIT;
use crate::input::adapters::Held;
use crate::input::rescan::Change;
use crate::input::{Input, Payload, Unused, unexpected};
use crate::probe::{Probe, StepResult};
use crate::recognizer::Recognizer;
use crate::tables::{LrAction, Spec, TokenKind};

/// As in yacc, this many tokens have to fit after an error before the next is reported.
const QUIET_TOKENS: usize = 3;

/// Runs a token's action for the sake of its error, unless it has run or the token is not in the input.
pub(super) fn run_action<'input, A: Actions<'input>>(
    actions: &mut A,
    (kind, span, payload): Unused<'input, A::Token>,
) -> Option<Error<A::Error>> {
    if matches!(payload, Payload::Inserted) {
        return None;
    }
    actions.shift(kind, &mut Held::<_, A::Error>::new(kind, span, payload)).err()
}

pub(super) fn run_unused<'input, A: Actions<'input>>(
    actions: &mut A,
    unused: &mut Vec<Unused<'input, A::Token>>,
    errors: &mut Vec<Error<A::Error>>,
) {
    for token in unused.drain(..) {
        errors.extend(run_action(actions, token));
    }
}

/// The state that shifting `error` leads to.
pub(super) fn after_error(spec: &Spec, state: usize) -> Option<usize> {
    // A shift comes first among the actions of a conflict.
    let first = spec.machine.generalised().and_then(|tables| tables.actions(state, TokenKind::ERROR).next());
    match first.or_else(|| Some(spec.machine.bottom_up()?.action(state, TokenKind::ERROR)))? {
        LrAction::Shift(target) => Some(target),
        LrAction::Reduce(_) => None,
    }
}

/// Recovers by `error` rules without their actions. `token` is the input's current one, unless that is used up.
pub(super) fn check<'input, A, I>(
    actions: &mut A,
    mut recognizer: Recognizer,
    mut token: TokenKind,
    input: &mut I,
    errors: &mut Vec<Error<A::Error>>,
) where
    A: Actions<'input>,
    I: Input<'input, Token = A::Token, Error = A::Error>,
{
    let mut quiet = 0;
    loop {
        if token == TokenKind::NONE {
            token = match input.rescan() {
                Some(scanner) => scanner.advance_for(&mut |kind| recognizer.fits(kind)),
                None => input.advance(),
            };
        }
        if recognizer.feed(token) {
            errors.extend(run_action(actions, (token, input.span(), input.take())));
            quiet = usize::saturating_sub(quiet, 1);
        } else if quiet == QUIET_TOKENS {
            input.rescan().into_iter().for_each(|scanner| scanner.note(Change::Skipped(token)));
        } else {
            let is_excused = input.rescan().is_some_and(|scanner| scanner.excuses(&mut |kind| recognizer.fits(kind)));
            if quiet == 0 && !is_excused {
                errors.push(unexpected(input, token, recognizer.expected()));
            }
            if !input.rescan().is_some_and(|scanner| scanner.is_wrong_indent()) {
                if !shift_error(&mut recognizer, token) {
                    return;
                }
                quiet = QUIET_TOKENS;
                if let Some(scanner) = input.rescan() {
                    scanner.put_back();
                    scanner.note(Change::Abandoned);
                    token = TokenKind::NONE;
                }
                continue;
            }
        }
        if core::mem::replace(&mut token, TokenKind::NONE) == TokenKind::END {
            return;
        }
    }
}

/// Takes the default steps that an engine would at a wrong token, and pops until `error` fits. Tells whether it does.
fn shift_error(recognizer: &mut Recognizer, wrong: TokenKind) -> bool {
    let (Recognizer { spec, stack, .. }, mut probe) = (&*recognizer, recognizer.probe());
    // A GLR step that fails leaves its graph in the probe, so each step is made on a copy.
    let mut trial = probe.clone();
    while let StepResult::Reduced(_) | StepResult::PassedEnd = trial.step(spec, stack, wrong) {
        probe.reset_to(&trial);
    }
    if probe.state == SPLIT {
        probe.leave_split(stack);
    }
    recognizer.become_probe(probe);
    let (mut shared, mut state) = (recognizer.stack.len(), recognizer.state);
    loop {
        if let Some(target) = after_error(recognizer.spec, state) {
            recognizer.become_probe(Probe { state: target, shared, own: [state as u32].into(), ..Probe::default() });
            return true;
        }
        let Some(below) = shared.checked_sub(1) else { return false };
        (shared, state) = (below, recognizer.stack[below] as usize);
    }
}
