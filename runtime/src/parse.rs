//! A parse that stops at the first error.

use crate::engine::direct::{Direct, Halt, Reader};
use crate::engine::{Cursor, Engine, Exit, Start};
use crate::error::{Error, Expected};
use crate::explain::explain;
use crate::input::ahead::Ahead;
use crate::input::logged::Logged;
use crate::input::{Input, unexpected};
use crate::probe::FitCache;
use crate::recognizer::Recognizer;
use crate::tables::{Spec, TokenKind};

/// Parses all of `input` by the tables, and leaves the value with `engine`.
///
/// # Errors
/// The first fault in the input.
#[inline]
pub fn parse<'input, P, I>(engine: &mut P, start: Start, mut input: I) -> Result<(), Error<P::Error>>
where
    P: Engine<'input>,
    I: Input<'input, Token = P::Token, Error = P::Error>,
{
    let (spec, mut cursor) = (engine.spec(), Cursor::new(start));
    match engine.run(&mut cursor, &mut input) {
        Exit::Accepted | Exit::Starved => Ok(()),
        Exit::Failed(error) => Err(error),
        Exit::Rejected if I::IS_TEXT => Err(read_again(spec, start, input)),
        Exit::Rejected => {
            let expected = cursor.look_back(|stack, state| FitCache::default().expected(spec, stack, state));
            Err(syntax_error(spec, start, &mut input, cursor.lookahead, expected))
        }
    }
}

/// [`parse`] for a parser that is code.
///
/// # Errors
/// The first fault in the input.
#[inline]
pub fn parse_direct<'input, P, I>(engine: &mut P, start: Start, input: I) -> Result<(), Error<P::Error>>
where
    P: Direct<'input>,
    I: Input<'input, Token = P::Token, Error = P::Error>,
{
    let spec = engine.spec();
    if I::IS_TEXT {
        let mut reader = Reader::new(input, start);
        let outcome = engine.run_direct(start.state, &mut reader);
        return outcome.map_err(|Halt(error)| error.unwrap_or_else(|| read_again(spec, start, reader.input)));
    }
    // Code keeps no stack that would tell what was expected, so the tables go over the tokens once more.
    let mut recognizer = Recognizer::new(spec, start.state);
    let replay = |tokens: &[TokenKind]| tokens.iter().for_each(|&token| _ = recognizer.feed(token));
    let mut reader = Reader::new(Logged::new(input, replay), start);
    match engine.run_direct(start.state, &mut reader) {
        Ok(()) => Ok(()),
        Err(Halt(Some(error))) => Err(error),
        Err(Halt(None)) => {
            let (mut found, mut input) = (reader.lookahead, reader.input.finish());
            // A wrong token further ahead can lead to an alternative that stops before it.
            while found != TokenKind::END && recognizer.feed(found) {
                found = input.advance();
            }
            Err(syntax_error(spec, start, &mut input, found, recognizer.expected()))
        }
    }
}

/// [`parse_direct`] for a parser that looks at several tokens.
///
/// # Errors
/// The first fault in the input.
#[inline]
pub fn parse_direct_ahead<'input, P, I>(engine: &mut P, start: Start, mut input: I) -> Result<(), Error<P::Error>>
where
    P: Direct<'input>,
    I: Input<'input, Token = P::Token, Error = P::Error>,
{
    parse_direct(engine, start, Ahead::new(&mut input, TokenKind::NONE))
}

fn syntax_error<'input, I: Input<'input>>(
    spec: &'static Spec,
    start: Start,
    input: &mut I,
    found: TokenKind,
    expected: Expected,
) -> Error<I::Error> {
    let mut error = unexpected(input, found, expected);
    explain(core::slice::from_mut(&mut error), spec, start, input.lexed_text());
    error
}

/// Finds a syntax error in text a second time, now keeping what is needed to say what was expected.
/// So valid text pays nothing for that.
#[cold]
#[inline(never)]
fn read_again<'input, I: Input<'input>>(spec: &'static Spec, start: Start, mut input: I) -> Error<I::Error> {
    input.rewind();
    let mut recognizer = Recognizer::new(spec, start.state);
    loop {
        let token = input.advance();
        if token == TokenKind::END || !recognizer.feed(token) {
            return syntax_error(spec, start, &mut input, token, recognizer.expected());
        }
    }
}
