//! A lexer with one token of lookahead.

use anyhow::{Error, Result, anyhow};
use logos::{Lexer, Logos};

/// A logos token with no value, which fits in a register. Its text is taken only where needed.
pub trait Kind<'input>: Logos<'input, Source = str, Extras = (), Error = ()> + Copy + PartialEq {}

impl<'input, T> Kind<'input> for T where T: Logos<'input, Source = str, Extras = (), Error = ()> + Copy + PartialEq {}

pub struct Cursor<'input, T: Kind<'input>> {
    lexer: Lexer<'input, T>,
    /// A lexer error stays here and matches no token, so advancing needs no error path.
    current: Option<Result<T, ()>>,
}

impl<'input, T: Kind<'input>> Cursor<'input, T> {
    pub fn new(input: &'input str) -> Self {
        let mut lexer = T::lexer(input);
        let current = lexer.next();
        Self { lexer, current }
    }

    #[inline]
    pub fn peek(&self) -> Option<T> {
        self.current?.ok()
    }

    #[inline]
    pub fn at_end(&self) -> bool {
        self.current.is_none()
    }

    /// Moves past the current token and gives its text.
    #[inline]
    pub fn advance(&mut self) -> &'input str {
        let text = self.lexer.slice();
        self.current = self.lexer.next();
        text
    }

    #[inline]
    pub fn eat(&mut self, token: T) -> bool {
        let found = self.current == Some(Ok(token));
        if found {
            self.advance();
        }
        found
    }

    #[inline]
    pub fn expect(&mut self, token: T, expected: &str) -> Result<&'input str> {
        if self.current == Some(Ok(token)) { Ok(self.advance()) } else { Err(self.error(expected)) }
    }

    /// `anyhow::Error` is one pointer wide, which keeps the results on the hot path small.
    #[cold]
    #[inline(never)]
    pub fn error(&self, expected: &str) -> Error {
        anyhow!("expected {expected} at byte {}", self.lexer.span().start)
    }
}
