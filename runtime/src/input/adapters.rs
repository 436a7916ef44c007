//! Inputs that stand in for others.

use core::marker::PhantomData;

use super::{Fault, Input, Payload};
use crate::span::Span;
use crate::tables::TokenKind;

/// An input that is read once, and no sooner than needed, even if it is text. Actions that drop
/// tokens need that.
pub struct Lazy<'a, I>(pub &'a mut I);

impl<'input, I: Input<'input>> Input<'input> for Lazy<'_, I> {
    type Token = I::Token;
    type Error = I::Error;

    #[inline]
    fn advance(&mut self) -> TokenKind {
        self.0.advance()
    }

    #[inline]
    fn span(&self) -> Span {
        self.0.span()
    }

    fn text(&self) -> Option<&'input str> {
        self.0.text()
    }

    #[inline]
    fn take(&mut self) -> Payload<'input, I::Token> {
        self.0.take()
    }

    fn fault(&mut self) -> Fault<I::Error> {
        self.0.fault()
    }
}

/// A token that is not in the input, and so has only a place.
pub(crate) struct Placeholder<T, E>(Span, PhantomData<fn() -> (T, E)>);

impl<T, E> Placeholder<T, E> {
    pub fn new(span: Span) -> Self {
        Self(span, PhantomData)
    }
}

impl<'input, T, E> Input<'input> for Placeholder<T, E> {
    type Token = T;
    type Error = E;

    fn advance(&mut self) -> TokenKind {
        TokenKind::NONE
    }

    fn span(&self) -> Span {
        self.0
    }
}
