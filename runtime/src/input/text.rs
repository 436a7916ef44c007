//! Text, lexed by a generated logos lexer with one mode.

use core::marker::PhantomData;

use logos::Lexer;

use super::lexeme::{Lexeme, SKIP, UNSETTLED, ask_tables, invalid_length, is_unfinished};
use super::longest_match::Memo;
use super::{Fault, Input, LexedText, Payload};
use crate::span::Span;
use crate::tables::TokenKind;

/// The scout's token and its length, or [`TokenKind::NONE`]. Two words come back in registers.
#[inline(never)]
fn ask_scout<L: Lexeme>(rest: &str) -> (TokenKind, usize) {
    let token = |(lexeme, length): (L, usize)| Some((lexeme.kind_of(rest.get(..length)?), length));
    L::scout(rest.as_bytes()).and_then(token).unwrap_or((TokenKind::NONE, 0))
}

/// The first token, where it ends, and its text.
#[inline(never)]
fn ask_logos<L: Lexeme>(rest: &str) -> Option<(TokenKind, usize, &str)> {
    let mut lexer = Lexer::<L>::new(rest);
    let Ok(lexeme) = lexer.next()? else {
        let start = lexer.span().start;
        let end = start + invalid_length::<L>(&rest[start..], lexer.slice().len());
        return Some((TokenKind::INVALID, end, &rest[start..end]));
    };
    // Not the span as a pair: one wide load of what logos has just stored would stall.
    Some((lexeme.kind_of(lexer.slice()), lexer.span().end, lexer.slice()))
}

/// The tokens of a text.
pub struct Text<'input, L, T, E> {
    source: &'input str,
    /// The end of the current token.
    end: usize,
    length: usize,
    /// The text of the last token that no shortcut gave. Nothing takes the text of the others.
    matched: &'input str,
    memo: Memo,
    types: PhantomData<fn(L) -> (T, E)>,
}

impl<'input, L: Lexeme, T, E> Text<'input, L, T, E> {
    /// Starts before the first token.
    #[inline]
    pub fn new(source: &'input str) -> Self {
        Self { source, end: 0, length: 0, matched: "", memo: Memo::default(), types: PhantomData }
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
                UNSETTLED => {
                    let rest = &self.source[at..];
                    let (kind, end, text) = match ask_scout::<L>(rest) {
                        (TokenKind::NONE, _) => {
                            let token = match ask_tables::<L>(rest, &mut self.memo) {
                                Some(scan) => Some((scan.kind, scan.length, &rest[..scan.length])),
                                None => ask_logos::<L>(rest),
                            };
                            match token {
                                Some((TokenKind::NONE, end, _)) if L::USES_TABLES => {
                                    at += end;
                                    continue;
                                }
                                Some(token) => token,
                                None => break,
                            }
                        }
                        (kind, length) => (kind, length, &rest[..length]),
                    };
                    (self.end, self.length, self.matched) = (at + end, text.len(), text);
                    return kind;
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
        if is_unfinished::<L>(&self.source[self.span().start..]) { Fault::Unfinished } else { Fault::Unknown }
    }

    fn lexed_text(&self) -> Option<LexedText<'input>> {
        L::DFA.map(|dfa| LexedText::Plain(self.source, dfa))
    }

    fn table_steps(&self) -> usize {
        self.memo.steps
    }
}
