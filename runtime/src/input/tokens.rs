//! Tokens that someone else has lexed.

use core::marker::PhantomData;

use super::{Fault, Input, IntoToken, Payload};
use crate::span::Span;
use crate::tables::TokenKind;

/// Tells which of the grammar's tokens a value of the token enum is.
pub trait Classify<T> {
    /// Its number, or [`TokenKind::INVALID`].
    fn classify(token: &T) -> TokenKind;

    /// The token of that kind, if its variant has no field. Only `tokenize` asks.
    fn without_field(_kind: TokenKind) -> Option<T> {
        None
    }
}

/// A token, or a fault with its place if it has one. The token keeps the layout that the user gave it, as
/// copying it into another is slow.
pub(crate) type Item<T, E> = Result<(usize, T, usize), (Option<Span>, Fault<E>)>;

/// The tokens of an iterator.
pub struct Tokens<'input, I, C, T, E> {
    items: I,
    source: Option<&'input str>,
    span: Span,
    current: Option<T>,
    fault: Option<Fault<E>>,
    ended: bool,
    classifier: PhantomData<C>,
}

#[inline]
pub(crate) fn item<T, E>(item: impl IntoToken<T, E>) -> Item<T, E> {
    item.into_token().map_err(|error| (None, Fault::Lexer(error)))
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
        Self { items, source, span: Span::default(), current: None, fault: None, ended: false, classifier: PhantomData }
    }
}

impl<'input, I, C, T, E> Input<'input> for Tokens<'input, I, C, T, E>
where
    I: Iterator<Item = Item<T, E>>,
    C: Classify<T>,
{
    type Token = T;
    type Error = E;

    const NEEDS_STACK: bool = false;

    #[inline(always)]
    fn advance(&mut self) -> TokenKind {
        let next = if self.ended { None } else { self.items.next() };
        let after_last = Span::new(self.span.end..self.span.end);
        match next {
            Some(Ok((start, token, end))) => {
                let kind = C::classify(self.current.insert(token));
                (self.span, self.ended) = (Span::new(start..end), kind == TokenKind::END);
                kind
            }
            Some(Err((span, fault))) => {
                (self.span, self.current, self.fault) = (span.unwrap_or(after_last), None, Some(fault));
                TokenKind::INVALID
            }
            None => {
                (self.span, self.ended) = (after_last, true);
                TokenKind::END
            }
        }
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
        self.current.take().map_or(Payload::Inserted, Payload::Token)
    }

    fn fault(&mut self) -> Fault<E> {
        // A fault that was skipped unread must not be taken for that of a later token.
        self.fault.take().filter(|_| self.current.is_none()).unwrap_or(Fault::Unknown)
    }
}
