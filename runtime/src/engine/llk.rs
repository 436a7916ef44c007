//! The top-down loops for choices that look at several tokens.

use super::direct::{Direct, run_descent};
use super::ll::{LlActions, run_ll};
use super::{Cursor, Exit, Position};
use crate::input::Input;
use crate::input::ahead::Ahead;
use crate::probe::Probe;
use crate::tables::{Machine, Spec, TokenKind};

/// Runs an LL(k) program. Tokens that it has looked at are lost if the input has no more for now.
#[inline(always)]
pub fn run_llk<'input, A, I>(actions: &mut A, cursor: &mut Cursor, input: &mut I) -> Exit<A::Error>
where
    A: LlActions<'input>,
    I: Input<'input, Token = A::Token>,
{
    let spec = actions.spec();
    let Machine::Ll(tables) = &spec.machine else { unreachable!("a top-down parser has LL tables") };
    let (mut input, mut probe) = (Ahead::new(input, cursor.lookahead), Probe::default());
    loop {
        let exit = run_ll(actions, cursor, &mut input);
        let (Exit::Rejected, Some(root)) = (&exit, tables.fork(cursor.position.state)) else { return exit };
        // Text finds its errors by a second reading, and tokens that were looked at have been checked.
        if !I::IS_TEXT
            && !input.has_peeked()
            && let Err(exit) = check_ahead(spec, cursor, &mut probe, &mut input)
        {
            return exit;
        }
        let (mut place, mut distance) = (root.next(cursor.lookahead), 1);
        while let Some(fork) = tables.fork(place) {
            (place, distance) = (fork.next(input.peek(distance)), distance + 1);
        }
        cursor.position.state = place;
    }
}

/// Reads on until no choice is pending, and stops at a token that does not fit, as a stream cannot go back to it.
fn check_ahead<'input, E>(
    spec: &Spec,
    cursor: &mut Cursor,
    probe: &mut Probe,
    input: &mut impl Input<'input>,
) -> Result<(), Exit<E>> {
    let Position { depth, state } = cursor.position;
    let (stack, steps) = (&cursor.stack.cells[..depth], &mut { usize::MAX });
    probe.reset_to(&Probe::new(stack, state));
    let wrong = (0..).find_map(|distance| match input.peek(distance) {
        TokenKind::NONE => Some(Err(Exit::Starved)),
        token if probe.take(spec, stack, token, steps) != Some(true) => Some(Ok(Some(distance))),
        _ => (!probe.is_pending(spec)).then_some(Ok(None)),
    });
    let Some(wrong) = wrong.transpose()?.flatten() else { return Ok(()) };
    if wrong > 0 {
        // The cursor goes to where the wrong token was fetched, which tells what was expected.
        probe.reset_to(&Probe::new(stack, state));
        (0..wrong).for_each(|distance| _ = probe.take(spec, stack, input.peek(distance), steps));
        cursor.replace_top(probe.shared, &probe.own, probe.state, false);
        (cursor.fetched_at, cursor.lookahead) = (cursor.position, input.peek(wrong));
        cursor.overwritten.clear();
    }
    Err(Exit::Rejected)
}

/// [`run_descent`] for a parser that looks at several tokens.
#[inline]
pub fn run_descent_ahead<'input, P, I>(engine: &mut P, cursor: &mut Cursor, input: &mut I) -> Exit<P::Error>
where
    P: Direct<'input>,
    I: Input<'input, Token = P::Token, Error = P::Error>,
{
    run_descent(engine, cursor, &mut Ahead::new(input, TokenKind::NONE))
}
