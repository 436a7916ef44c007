//! Tokens that someone else has lexed.

use core::marker::PhantomData;

use super::{Fault, Input, IntoToken, Payload};
use crate::span::Span;
use crate::tables::TokenKind;

/// Tells which of the grammar's tokens a value of the token enum is.
pub trait Classify<T> {
    /// Its number, or [`TokenKind::INVALID`].
    fn classify(token: &T) -> TokenKind;
}

/// A token or a fault, with its place if it has one.
pub(crate) type Item<T, E> = (Option<Span>, Result<T, Fault<E>>);

/// The tokens of an iterator.
pub struct Tokens<'input, I, C, T, E> {
    items: I,
    source: Option<&'input str>,
    span: Span,
    current: Option<Result<T, Fault<E>>>,
    ended: bool,
    classifier: PhantomData<C>,
}

#[inline]
pub(crate) fn item<T, E>(item: impl IntoToken<T, E>) -> Item<T, E> {
    match item.into_token() {
        Ok((start, token, end)) => (Some(Span::new(start..end)), Ok(token)),
        Err(error) => (None, Err(Fault::Lexer(error))),
    }
}

impl<'input, C, T, E> Tokens<'input, (), C, T, E> {
    /// Reads a stream in LALRPOP's convention.
    #[inline]
    pub fn new(
        tokens: impl IntoIterator<Item: IntoToken<T, E>>,
    ) -> Tokens<'input, impl Iterator<Item = Item<T, E>>, C, T, E> {
        Tokens::over(tokens.into_iter().map(item), None)
    }
}

impl<'input, I, C, T, E> Tokens<'input, I, C, T, E> {
    #[inline]
    pub(crate) fn over(items: I, source: Option<&'input str>) -> Self {
        Self { items, source, span: Span::default(), current: None, ended: false, classifier: PhantomData }
    }
}

impl<'input, I, C, T, E> Input<'input> for Tokens<'input, I, C, T, E>
where
    I: Iterator<Item = Item<T, E>>,
    C: Classify<T>,
{
    type Token = T;
    type Error = E;

    #[inline(always)]
    fn advance(&mut self) -> TokenKind {
        let next = if self.ended { None } else { self.items.next() };
        let after_last = Span::new(self.span.end..self.span.end);
        let Some((span, token)) = next else {
            self.span = after_last;
            self.ended = true;
            return TokenKind::END;
        };
        let kind = token.as_ref().map_or(TokenKind::INVALID, C::classify);
        self.span = span.unwrap_or(after_last);
        self.current = Some(token);
        self.ended = kind == TokenKind::END;
        kind
    }

    #[inline]
    fn span(&self) -> Span {
        self.span
    }

    fn text(&self) -> Option<&'input str> {
        self.source?.get(self.span.range())
    }

    #[inline]
    fn take(&mut self) -> Payload<'input, T> {
        match self.current.take() {
            Some(Ok(token)) => Payload::Token(token),
            _ => Payload::Inserted,
        }
    }

    fn fault(&mut self) -> Fault<E> {
        match self.current.take() {
            Some(Err(fault)) => fault,
            _ => Fault::Unknown,
        }
    }
}
