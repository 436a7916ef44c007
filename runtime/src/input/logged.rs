//! Remembers a token stream, which cannot be read again to find what was expected at an error.

use alloc::vec::Vec;

use super::{Fault, Input, LexedText, Payload};
use crate::span::Span;
use crate::tables::TokenKind;

/// An input that keeps the kinds of its tokens, and hands them to `spill` when there are too many.
pub(crate) struct Logged<I, F> {
    input: I,
    /// Ends with the current token.
    log: Vec<TokenKind>,
    spill: F,
}

impl<I, F: FnMut(&[TokenKind])> Logged<I, F> {
    /// Bounds the memory for a stream of any length.
    const MOST_TOKENS: usize = 1 << 22;

    pub fn new(input: I, spill: F) -> Self {
        Self { input, log: Vec::new(), spill }
    }

    /// Spills all tokens but the current one.
    pub fn finish(mut self) -> I {
        self.log.pop();
        (self.spill)(&self.log);
        self.input
    }

    #[cold]
    #[inline(never)]
    fn make_room(&mut self) {
        if self.log.len() >= Self::MOST_TOKENS {
            (self.spill)(&self.log);
            self.log.clear();
        }
        self.log.reserve(64);
    }
}

impl<'input, I: Input<'input>, F: FnMut(&[TokenKind])> Input<'input> for Logged<I, F> {
    type Token = I::Token;
    type Error = I::Error;

    #[inline]
    fn advance(&mut self) -> TokenKind {
        if self.log.len() == self.log.capacity() {
            self.make_room();
        }
        let kind = self.input.advance();
        self.log.push(kind);
        kind
    }

    #[inline]
    fn peek(&mut self, distance: usize) -> TokenKind {
        self.input.peek(distance)
    }

    #[inline]
    fn span(&self) -> Span {
        self.input.span()
    }

    fn layout_tokens(&self) -> Option<[TokenKind; 3]> {
        self.input.layout_tokens()
    }

    fn text(&self) -> Option<&'input str> {
        self.input.text()
    }

    fn bytes(&self) -> Option<&'input [u8]> {
        self.input.bytes()
    }

    #[inline]
    fn take(&mut self) -> Payload<'input, I::Token> {
        self.input.take()
    }

    fn fault(&mut self) -> Fault<I::Error> {
        self.input.fault()
    }

    fn lexed_text(&self) -> Option<LexedText<'input>> {
        self.input.lexed_text()
    }
}
