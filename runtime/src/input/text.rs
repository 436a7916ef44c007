//! Text, lexed by a generated logos lexer with one mode.

use core::marker::PhantomData;

use logos::{Lexer, Logos};

use super::{Fault, Input, Payload};
use crate::span::Span;
use crate::tables::TokenKind;

/// A generated logos enum. Its variants have no fields: values are made when a token is consumed.
pub trait Lexeme: for<'input> Logos<'input, Source = str, Extras = (), Error = ()> {
    /// What a first byte settles by itself: 0 nothing, 1 it is skipped, or else the token that it is.
    const SHORTCUTS: &'static [u8; 256];

    /// The token that was matched, or [`TokenKind::NONE`] for skipped text.
    fn kind(&self) -> TokenKind;

    /// The same, unless the matched text is a keyword that the automaton leaves out.
    #[inline(always)]
    fn kind_of(&self, _text: &str) -> TokenKind {
        self.kind()
    }
}

const ASK_LOGOS: u8 = 0;
const SKIP: u8 = 1;

/// Why nothing matches at the start of `rest`.
pub(super) fn diagnose<L: Lexeme, E>(rest: &str) -> Fault<E> {
    match Lexer::<L>::new_partial(rest).next() {
        None => Fault::Unfinished,
        Some(_) => Fault::Unknown,
    }
}

/// The tokens of a text.
pub struct Text<'input, L, T, E> {
    source: &'input str,
    /// The end of the current token.
    end: usize,
    length: usize,
    /// The last text that logos matched. Nothing takes the text of a token that a shortcut gave.
    matched: &'input str,
    types: PhantomData<fn(L) -> (T, E)>,
}

impl<'input, L: Lexeme, T, E> Text<'input, L, T, E> {
    /// Starts before the first token.
    #[inline]
    pub fn new(source: &'input str) -> Self {
        Self { source, end: 0, length: 0, matched: "", types: PhantomData }
    }
}

impl<'input, L: Lexeme, T, E> Input<'input> for Text<'input, L, T, E> {
    type Token = T;
    type Error = E;

    const IS_TEXT: bool = true;

    fn rewind(&mut self) {
        *self = Self::new(self.source);
    }

    #[inline(always)]
    fn advance(&mut self) -> TokenKind {
        let mut at = self.end;
        while let Some(&byte) = self.source.as_bytes().get(at) {
            match L::SHORTCUTS[usize::from(byte)] {
                SKIP => at += 1,
                ASK_LOGOS => {
                    let mut lexer = Lexer::<L>::new(&self.source[at..]);
                    let Some(lexeme) = lexer.next() else { break };
                    // Not the span as a pair: one wide load of what logos has just stored would stall.
                    self.matched = lexer.slice();
                    (self.end, self.length) = (at + lexer.span().end, self.matched.len());
                    return lexeme.map_or(TokenKind::INVALID, |lexeme| lexeme.kind_of(self.matched));
                }
                kind => {
                    (self.end, self.length) = (at + 1, 1);
                    return TokenKind(kind.into());
                }
            }
        }
        self.length = 0;
        TokenKind::END
    }

    #[inline]
    fn span(&self) -> Span {
        Span::new(self.end - self.length..self.end)
    }

    #[inline]
    fn text(&self) -> Option<&'input str> {
        Some(&self.source[self.span().range()])
    }

    #[inline]
    fn take(&mut self) -> Payload<'input, T> {
        Payload::Text(self.matched)
    }

    fn fault(&mut self) -> Fault<E> {
        diagnose::<L, E>(&self.source[self.span().start..])
    }
}
