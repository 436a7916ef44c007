//! Text, lexed by a generated logos lexer with one mode.

use core::marker::PhantomData;
use core::ops::Range;

use logos::Lexer;

use super::lexeme::{Lexeme, UNSETTLED, ask_scout, ask_tables, invalid_length, is_unfinished, pass_blanks};
use super::longest_match::Memo;
use super::{Fault, Input, LexedText, Payload};
use crate::span::Span;
use crate::tables::TokenKind;

/// The scout's token and its end, which is 0 if it has given up. Two words come back in registers.
#[inline(never)]
fn scout<L: Lexeme>(source: &str, at: usize, memo: &Memo) -> (TokenKind, usize) {
    let Some((lexeme, length)) = ask_scout::<L>(&source.as_bytes()[at..], memo) else { return (TokenKind::NONE, 0) };
    // Without a check that could fail, the text costs nothing where no keyword is looked up.
    (lexeme.kind_of(source.get(at..at + length).unwrap_or_default()), at + length)
}

/// The tokens of a text.
pub struct Text<'input, L, T, E> {
    source: &'input str,
    start: usize,
    end: usize,
    memo: Memo,
    types: PhantomData<fn(L) -> (T, E)>,
}

impl<'input, L: Lexeme, T, E> Text<'input, L, T, E> {
    /// Starts before the first token.
    #[inline]
    pub fn new(source: &'input str) -> Self {
        Self { source, start: 0, end: 0, memo: Memo::default(), types: PhantomData }
    }

    /// The match at `at` by the tables or by logos, with [`TokenKind::NONE`] for a skip.
    #[cold]
    #[inline(never)]
    fn match_slowly(source: &str, at: usize, memo: &mut Memo) -> (TokenKind, Range<usize>) {
        let rest = &source[at..];
        if let Some(scan) = ask_tables::<L>(rest, memo) {
            return (scan.kind, at..at + scan.length);
        }
        let mut lexer = Lexer::<L>::new(rest);
        let (kind, length) = match lexer.next() {
            None => return (TokenKind::NONE, at..source.len()),
            Some(Ok(lexeme)) => (lexeme.kind_of(lexer.slice()), lexer.slice().len()),
            Some(Err(())) => {
                (TokenKind::INVALID, invalid_length::<L>(&rest[lexer.span().start..], lexer.slice().len()))
            }
        };
        let start = at + lexer.span().start;
        (kind, start..start + length)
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
        while let Some(shortcut) = pass_blanks(self.source.as_bytes(), &mut at, L::SHORTCUTS) {
            if shortcut != UNSETTLED {
                (self.start, self.end) = (at, at + 1);
                return TokenKind(shortcut.into());
            }
            let (kind, span) = match scout::<L>(self.source, at, &self.memo) {
                (_, 0) => Self::match_slowly(self.source, at, &mut self.memo),
                (kind, end) => (kind, at..end),
            };
            if kind != TokenKind::NONE {
                (self.start, self.end) = (span.start, span.end);
                return kind;
            }
            at = span.end;
        }
        self.start = self.end;
        TokenKind::END
    }

    #[inline]
    fn span(&self) -> Span {
        Span::new(self.start..self.end)
    }

    #[inline]
    fn text(&self) -> Option<&'input str> {
        Some(&self.source[self.start..self.end])
    }

    #[inline]
    fn take(&mut self) -> Payload<'input, T> {
        Payload::Text(&self.source[self.start..self.end])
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
