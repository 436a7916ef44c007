//! Text, lexed by a generated logos lexer with one mode.

use core::marker::PhantomData;
use core::ops::Range;

use logos::Lexer;

use super::lexeme::{Lexeme, SKIP, UNSETTLED, ask_scout, ask_tables, invalid_length, is_unfinished, pass_blanks};
use super::longest_match::Memo;
use super::{Fault, Input, LexedText, Payload};
use crate::span::Span;
use crate::tables::TokenKind;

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

    /// Finds the token from `at` on, where that is not punctuation right at `at`, and sets its start. Its end stays in
    /// a register, as the next token waits for it.
    #[inline(never)]
    fn next_further(&mut self, mut at: usize) -> (TokenKind, usize) {
        let source = self.source;
        while let Some(shortcut) = pass_blanks(source.as_bytes(), &mut at, L::SHORTCUTS) {
            let (kind, end) = if shortcut != UNSETTLED {
                (TokenKind(shortcut.into()), at + 1)
            } else if let Some((lexeme, length)) = ask_scout::<L>(&source.as_bytes()[at..], &self.memo) {
                // Without a check that could fail, the text costs nothing where no keyword is looked up.
                (lexeme.kind_of(source.get(at..at + length).unwrap_or_default()), at + length)
            } else {
                let (kind, span) = Self::match_slowly(source, at, &mut self.memo);
                at = span.start;
                (kind, span.end)
            };
            if kind != TokenKind::NONE {
                self.start = at;
                return (kind, end);
            }
            at = end;
        }
        self.start = self.end;
        (TokenKind::END, self.end)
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
        let at = self.end;
        let (kind, end) = match self.source.as_bytes().get(at).map(|&byte| L::SHORTCUTS[usize::from(byte)]) {
            None | Some(UNSETTLED | SKIP) => self.next_further(at),
            Some(kind) => {
                self.start = at;
                (TokenKind(kind.into()), at + 1)
            }
        };
        self.end = end;
        kind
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
