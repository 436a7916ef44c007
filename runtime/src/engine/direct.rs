//! What a parser that is code rather than tables reads its input through.

use alloc::vec::Vec;

use super::{Actions, Cursor, Exit, Start};
use crate::error::Error;
use crate::input::Input;
use crate::input::adapters::Lazy;
use crate::span::Span;
use crate::tables::TokenKind;

/// A parser as code.
pub trait Direct<'input>: Actions<'input> {
    /// Parses the start symbol that `start` stands for, and leaves its value on the stacks.
    ///
    /// # Errors
    /// At the first fault.
    fn run_direct<I>(&mut self, start: usize, reader: &mut Reader<I>) -> Result<(), Halt<Self::Error>>
    where
        I: Input<'input, Token = Self::Token, Error = Self::Error>;
}

/// Runs a recursive-descent parser as an [`Engine`](super::Engine), which cannot be resumed.
#[inline]
pub fn run_descent<'input, P, I>(engine: &mut P, cursor: &mut Cursor, input: &mut I) -> Exit<P::Error>
where
    P: Direct<'input>,
    I: Input<'input, Token = P::Token, Error = P::Error>,
{
    match engine.run_direct(cursor.start.state, &mut Reader::new(Lazy(input), cursor.start)) {
        Ok(()) => Exit::Accepted,
        Err(Halt(error)) => error.map_or(Exit::Rejected, Exit::Failed),
    }
}

/// Why such a parser stopped: an error, or else the lookahead does not fit. One word wide, as every
/// function returns it.
pub struct Halt<E>(pub(crate) Option<Error<E>>);

impl<E> From<Error<E>> for Halt<E> {
    #[inline]
    fn from(error: Error<E>) -> Self {
        Self(Some(error))
    }
}

/// The result of a function of such a parser.
pub type Parsed<T, E> = Result<T, Halt<E>>;

/// An input that has the tokens and the errors of the parser `P`.
pub trait InputOf<'input, P: Actions<'input>>: Input<'input, Token = P::Token, Error = P::Error> {}

impl<'input, P: Actions<'input>, I: Input<'input, Token = P::Token, Error = P::Error>> InputOf<'input, P> for I {}

/// An input with its lookahead, and the limit on nesting.
pub struct Reader<I> {
    pub(crate) input: I,
    pub(crate) lookahead: TokenKind,
    max_depth: usize,
    /// The call stack may grow this far from its start.
    stack_bytes: usize,
    stack_start: usize,
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = 0u8;
    (&raw const marker).addr()
}

impl<'input, I: Input<'input>> Reader<I> {
    /// Frames differ widely between grammars and builds, so the default limit is on their bytes.
    /// It leaves most of a 2 MiB thread to the caller and to actions.
    const DEFAULT_STACK_BYTES: usize = 768 << 10;

    #[inline]
    pub(crate) fn new(mut input: I, start: Start) -> Self {
        Self {
            lookahead: if I::IS_TEXT { input.advance() } else { TokenKind::NONE },
            input,
            max_depth: start.max_depth.unwrap_or(usize::MAX),
            stack_bytes: if start.max_depth.is_some() { usize::MAX } else { Self::DEFAULT_STACK_BYTES },
            stack_start: stack_address(),
        }
    }

    /// The next token's number.
    #[inline]
    pub fn peek(&mut self) -> u32 {
        if !I::IS_TEXT && self.lookahead == TokenKind::NONE {
            self.lookahead = self.input.advance();
        }
        self.lookahead.0
    }

    /// The number of the token so many after the one that [`peek`](Self::peek) has just given.
    #[inline]
    pub fn ahead(&mut self, distance: usize) -> u32 {
        self.input.peek(distance).0
    }

    /// The first release's code calls this in place of [`peek`](Self::peek).
    #[inline]
    pub fn choose(&mut self, _nonterminal: u32) -> u32 {
        self.peek()
    }

    /// Checks the next token, without passing it.
    ///
    /// # Errors
    /// If it is another.
    #[inline]
    pub fn expect(&mut self, token: u32) -> Result<(), Halt<I::Error>> {
        if self.peek() == token { Ok(()) } else { self.reject() }
    }

    /// Stops at the next token.
    ///
    /// # Errors
    /// Always.
    #[inline]
    pub fn reject<T>(&self) -> Result<T, Halt<I::Error>> {
        Err(Halt(None))
    }

    /// The first release's code calls this as an error passes. Nothing needs it.
    #[inline]
    pub fn unwind(&mut self, _place: u32) {}

    /// The input, whose current token is the next one.
    #[inline]
    pub fn input(&mut self) -> &mut I {
        &mut self.input
    }

    /// Where the next token is.
    #[inline]
    pub fn span(&self) -> Span {
        self.input.span()
    }

    /// Passes the next token. Each copy of this has its own branch history, which predicts better.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pass(&mut self) {
        self.lookahead = if I::IS_TEXT { self.input.advance() } else { TokenKind::NONE };
    }

    /// The depth one call further in.
    ///
    /// # Errors
    /// If that is past the limit.
    #[inline]
    pub fn deeper(&self, depth: usize) -> Result<usize, Halt<I::Error>> {
        if depth >= self.max_depth || stack_address().abs_diff(self.stack_start) > self.stack_bytes {
            return Err(Error::too_deep(self.span().range()).into());
        }
        Ok(depth + 1)
    }

    /// Pushes the states of a parser whose stack is on the heap.
    ///
    /// # Errors
    /// If that takes the stack past the limit.
    #[inline]
    pub fn push<const N: usize>(&self, stack: &mut Vec<u32>, states: [u32; N]) -> Result<(), Halt<I::Error>> {
        if stack.len() + N > self.max_depth {
            return Err(Error::too_deep(self.span().range()).into());
        }
        stack.extend(states);
        Ok(())
    }
}
