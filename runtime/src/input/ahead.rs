//! An input that can be seen further than its current token.

use alloc::collections::VecDeque;

use super::adapters::Held;
use super::{Fault, Input, LexedText, Payload, Unused};
use crate::span::Span;
use crate::tables::TokenKind;

/// What is left of a token for its action.
pub(crate) fn take_unused<'input, T, E>(mut token: Held<'input, T, E>) -> Unused<'input, T> {
    (token.kind, token.span(), token.take())
}

/// The last token that was read stays in the inner input, so only those that a parser has looked past are moved.
pub(crate) struct Ahead<'a, 'input, I: Input<'input>> {
    input: &'a mut I,
    /// The tokens before that one, from the current one on.
    held: VecDeque<Held<'input, I::Token, I::Error>>,
    last: TokenKind,
}

impl<'a, 'input, I: Input<'input>> Ahead<'a, 'input, I> {
    /// `current` is the kind of the input's current token.
    #[inline]
    pub fn new(input: &'a mut I, current: TokenKind) -> Self {
        Self { input, held: VecDeque::new(), last: current }
    }

    /// Whether any token after the current one has been read.
    #[inline]
    pub fn has_peeked(&self) -> bool {
        !self.held.is_empty()
    }

    #[inline]
    fn kind_at(&self, distance: usize) -> TokenKind {
        self.held.get(distance).map_or(self.last, |token| token.kind)
    }
}

impl<'input, I: Input<'input>> Drop for Ahead<'_, 'input, I> {
    #[inline]
    fn drop(&mut self) {
        if let Some(unused) = self.input.unused() {
            unused.extend(self.held.drain(..).map(take_unused));
        }
    }
}

impl<'input, I: Input<'input>> Input<'input> for Ahead<'_, 'input, I> {
    type Token = I::Token;
    type Error = I::Error;

    const IS_TEXT: bool = I::IS_TEXT;

    fn rewind(&mut self) {
        self.held.clear();
        self.input.rewind();
    }

    #[inline]
    fn advance(&mut self) -> TokenKind {
        if self.held.pop_front().is_some() {
            return self.kind_at(0);
        }
        self.last = self.input.advance();
        self.last
    }

    #[inline]
    fn peek(&mut self, distance: usize) -> TokenKind {
        while self.held.len() < distance {
            self.held.push_back(Held::take_from(self.input, self.last));
            self.last = self.input.advance();
        }
        self.kind_at(distance)
    }

    fn layout_tokens(&self) -> Option<[TokenKind; 3]> {
        self.input.layout_tokens()
    }

    #[inline]
    fn span(&self) -> Span {
        self.held.front().map_or_else(|| self.input.span(), Held::span)
    }

    fn text(&self) -> Option<&'input str> {
        self.held.front().map_or_else(|| self.input.text(), Held::text)
    }

    fn bytes(&self) -> Option<&'input [u8]> {
        self.held.front().map_or_else(|| self.input.bytes(), Held::bytes)
    }

    #[inline]
    fn take(&mut self) -> Payload<'input, I::Token> {
        self.held.front_mut().map_or_else(|| self.input.take(), Held::take)
    }

    fn fault(&mut self) -> Fault<I::Error> {
        self.held.front_mut().map_or_else(|| self.input.fault(), Held::fault)
    }

    fn lexed_text(&self) -> Option<LexedText<'input>> {
        self.input.lexed_text()
    }
}
