//! A parse that stops at the first error.

use alloc::vec::Vec;

use crate::engine::direct::{Direct, Halt, Question, Reader};
use crate::engine::{Cursor, Engine, Exit, Start};
use crate::error::{Error, Expected};
use crate::incomplete;
use crate::input::{Input, unexpected};
use crate::probe::{FitCache, Probe, ends_or_takes};
use crate::recognizer::Recognizer;
use crate::tables::{LlTables, Spec, TokenKind};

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
    let (spec, mut reader) = (engine.spec(), Reader::new(input, start));
    match engine.run_direct(start.state, &mut reader) {
        Ok(()) => Ok(()),
        Err(Halt(Some(error))) => Err(error),
        Err(Halt(None)) if I::IS_TEXT => Err(read_again(spec, start, reader.input)),
        Err(Halt(None)) => {
            let expected = answers(spec, &reader.questions, reader.returns);
            Err(syntax_error(spec, start, &mut reader.input, reader.lookahead, expected))
        }
    }
}

fn syntax_error<'input, I: Input<'input>>(
    spec: &'static Spec,
    start: Start,
    input: &mut I,
    found: TokenKind,
    expected: Expected,
) -> Error<I::Error> {
    let mut error = unexpected(input, found, expected);
    incomplete::mark(core::slice::from_mut(&mut error), spec, start, input.lexed_text());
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

/// The expected tokens, from the tests that the parser made on its lookahead. For each token, the first
/// test that would have taken or refused it decides. If none would have, the callers on `stack` decide.
fn answers(spec: &'static Spec, questions: &[Question], mut stack: Vec<u32>) -> Expected {
    stack.reverse();
    Expected::collect(spec, |token| {
        let answer = |question: &Question| match *question {
            Question::Choice(nonterminal) => ends_or_takes(spec, nonterminal as usize, token),
            Question::Token(wanted) => Some(wanted == token),
        };
        questions.iter().find_map(answer).unwrap_or_else(|| {
            !stack.is_empty() && FitCache::default().fits(spec, &stack, &Probe::new(&stack, LlTables::EMPTY), token)
        })
    })
}
