//! A parse that stops at the first error.

use crate::engine::{Cursor, Engine, Exit, Start};
use crate::error::Error;
use crate::input::{Input, unexpected};
use crate::probe::Oracle;
use crate::tables::Spec;

/// Parses all of `input`, and leaves the value with `engine`.
///
/// # Errors
/// The first fault in the input.
#[inline]
pub fn parse<'input, P, I>(engine: &mut P, start: Start, mut input: I) -> Result<(), Error<P::Error>>
where
    P: Engine<'input>,
    I: Input<'input, Token = P::Token, Error = P::Error>,
{
    let mut cursor = Cursor::new(start);
    let exit = engine.run(&mut cursor, &mut input);
    explain(exit, engine.spec(), &mut cursor, &mut input, &mut Oracle::default())
}

/// Turns the reason why an engine stopped into the user's error.
#[inline]
pub(crate) fn explain<'input, I: Input<'input>>(
    exit: Exit<I::Error>,
    spec: &'static Spec,
    cursor: &mut Cursor,
    input: &mut I,
    oracle: &mut Oracle,
) -> Result<(), Error<I::Error>> {
    match exit {
        Exit::Accepted | Exit::Starved => Ok(()),
        Exit::Failed(error) => Err(error),
        Exit::TooDeep => Err(Error::too_deep(input.span().range())),
        Exit::Rejected => {
            let expected = cursor.look_back(|stack, state| oracle.expected(spec, stack, state));
            Err(unexpected(input, cursor.lookahead, expected))
        }
    }
}
