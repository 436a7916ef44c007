//! A parse that goes on after errors.

mod checker;
mod earlier;
mod feed;
mod fix;
mod history;
mod input;
mod listener;
mod panic;
mod recheck;
mod remainder;
mod repair;
pub(crate) mod rules;
mod spelling;
mod watched;
mod window;

use alloc::vec::Vec;

pub(crate) use input::RecoveringInput;
pub(crate) use listener::Listener;

use self::feed::Feed;
use crate::engine::{Engine, Exit, Start};
use crate::error::{BoxError, Error, ErrorKind};
use crate::explain::explain;
use crate::input::Input;
use crate::tables::Recovery;

/// What a recovering parse found.
#[derive(Debug)]
#[non_exhaustive]
pub struct Recovered<T, E = BoxError> {
    /// The value of the input as it was mended. `None` if no value could be made.
    pub value: Option<T>,
    /// Every error, in the order of the input. Empty exactly if the input is valid.
    pub errors: Vec<Error<E>>,
}

impl<T, E> Recovered<T, E> {
    /// For generated code, as a part of `v1`.
    #[doc(hidden)]
    #[inline]
    pub fn without_errors(value: T) -> Self {
        Self { value: Some(value), errors: Vec::new() }
    }
}

/// Parses all of `input`. `value` takes the result from the engine, if it got to the end.
#[inline]
pub fn recover<'input, P, I, T>(engine: P, start: Start, input: I, value: impl FnOnce(P) -> T) -> Recovered<T, P::Error>
where
    P: Engine<'input>,
    I: Input<'input, Token = P::Token, Error = P::Error>,
{
    recover_with::<true, P, I, T>(engine, start, input, value)
}

/// [`recover`]. Without `TAKES_SHORTCUTS` it is ready for an error at every token, which is slower and gives the same.
#[inline]
pub fn recover_with<'input, const TAKES_SHORTCUTS: bool, P, I, T>(
    mut engine: P,
    start: Start,
    input: I,
    value: impl FnOnce(P) -> T,
) -> Recovered<T, P::Error>
where
    P: Engine<'input>,
    I: Input<'input, Token = P::Token, Error = P::Error>,
{
    let (mut errors, text) = (Vec::new(), input.lexed_text());
    let has_value = match engine.spec().recovery {
        Recovery::Rules => rules::run(&mut engine, start, input, &mut errors),
        Recovery::Repair | Recovery::Panic => {
            let mended = Feed::new(engine.spec(), start, input, TAKES_SHORTCUTS);
            run_on_mended_input(&mut engine, start, mended, &mut errors)
        }
    };
    // Sorting allocates as much again, and only a failed action is ever out of place.
    if !errors.is_sorted_by_key(|error| error.span().start) {
        errors.sort_by_key(|error| error.span().start);
    }
    explain(&mut errors, engine.spec(), start, text);
    Recovered { value: has_value.then(|| value(engine)), errors }
}

/// Once the engine has stopped, the input goes on alone to find the other syntax errors. Tokens need no values but their
/// own, so their actions still run.
fn run_on_mended_input<'input, P, I>(
    engine: &mut P,
    start: Start,
    mut mended: Feed<'input, P, I>,
    errors: &mut Vec<Error<P::Error>>,
) -> bool
where
    P: Engine<'input>,
    I: Input<'input, Token = P::Token, Error = P::Error>,
{
    let exit = mended.drive(engine, start);
    let has_value = matches!(exit, Exit::Accepted) && !mended.is_starved;
    let mut failures = Vec::new();
    match exit {
        Exit::Accepted if mended.is_valid() => return true,
        Exit::Failed(error) if error.kind() != ErrorKind::User && mended.is_starved => {}
        Exit::Failed(error) if error.is_fatal() => {
            *errors = mended.stop();
            errors.push(error);
            return false;
        }
        Exit::Failed(error) if error.kind() == ErrorKind::User && mended.has_repair_in(error.span()) => {}
        Exit::Failed(error) => failures.push(error),
        _ => {}
    }
    *errors = mended.finish(&mut |token| failures.extend(remainder::run_action(engine, token)));
    errors.append(&mut failures);
    has_value
}
