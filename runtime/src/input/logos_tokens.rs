//! Text, lexed by the user's own logos enum.

use alloc::format;
use core::fmt::Debug;
use core::marker::PhantomData;

use logos::{Lexer, Logos};

use super::Fault;
use super::tokens::{Item, Tokens};
use crate::span::Span;

/// The tokens of `source`. `explain` is for errors other than "nothing matches".
#[inline]
pub fn logos_tokens<'input, C, T, E>(
    source: &'input str,
    explain: impl Fn(LexerFailure<T::Error, E>) -> Fault<E>,
) -> Tokens<'input, impl Iterator<Item = Item<T, E>>, C, T, E>
where
    T: Logos<'input, Source = str, Extras: Default>,
{
    let items = Lexer::<T>::new(source).spanned().map(move |(token, span)| {
        let token = token.map_err(|error| {
            if error == T::Error::default() { Fault::Unknown } else { explain(LexerFailure(error, PhantomData)) }
        });
        token.map(|token| (span.start, token, span.end)).map_err(|fault| (Some(Span::new(span)), fault))
    });
    Tokens::over(items, Some(source))
}

/// An error of the user's lexer. Method lookup finds the inherent `explain` if the error converts
/// to the grammar's error type, and [`ShownByDebug::explain`] if not.
pub struct LexerFailure<X, E>(X, PhantomData<E>);

impl<X: Into<E>, E> LexerFailure<X, E> {
    /// Converts the error.
    pub fn explain(self) -> Fault<E> {
        Fault::Lexer(self.0.into())
    }
}

/// The fallback for [`LexerFailure::explain`].
pub trait ShownByDebug<E> {
    /// Prints the error.
    fn explain(self) -> Fault<E>;
}

impl<X: Debug, E> ShownByDebug<E> for LexerFailure<X, E> {
    fn explain(self) -> Fault<E> {
        Fault::Message(format!("{:?}", self.0))
    }
}
