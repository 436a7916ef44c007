//! A parse that goes on after errors.

mod rules;

use alloc::vec::Vec;

use crate::engine::{Engine, Start};
use crate::error::{BoxError, Error};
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

/// Parses all of `input`. `value` takes the result from the engine, if it got to the end.
#[inline]
pub fn recover<'input, P, I, T>(
    mut engine: P,
    start: Start,
    input: I,
    value: impl FnOnce(P) -> T,
) -> Recovered<T, P::Error>
where
    P: Engine<'input>,
    I: Input<'input, Token = P::Token, Error = P::Error>,
{
    let mut errors = Vec::new();
    let has_value = match engine.spec().recovery {
        Recovery::Rules => rules::run(&mut engine, start, input, &mut errors),
        _ => crate::parse::parse(&mut engine, start, input).map_err(|error| errors.push(error)).is_ok(),
    };
    Recovered { value: has_value.then(|| value(engine)), errors }
}
