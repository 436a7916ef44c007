//! Text, lexed by one logos lexer for each mode.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

use logos::Lexer;

use super::lexeme::{Lexeme, UNSETTLED, ask_scout, ask_tables, invalid_length, is_unfinished, pass_blanks};
use super::longest_match::{Match, Memo};
use super::{Fault, Input, LexedText, Payload};
use crate::span::Span;
use crate::tables::{Dfa, ModeChange, TokenKind};

/// A lexer with modes. Mode 0 is the initial one.
pub trait ModalLexer {
    /// The first match in `rest`, or `None` if only skipped text is left.
    fn next_match(&self, mode: u32, rest: &str, memo: &mut Memo) -> Option<Match>;

    /// The lexer's tables, if it has any.
    fn dfa(&self) -> Option<&'static Dfa>;
}

/// A [`ModalLexer`] as release 0.1.0 generates it, without tables.
pub trait Modes {
    /// The first match in `rest`, or `None` if only skipped text is left.
    fn first_match(&self, mode: u32, rest: &str) -> Option<Match>;
}

impl<M: Modes> ModalLexer for M {
    #[inline]
    fn next_match(&self, mode: u32, rest: &str, _: &mut Memo) -> Option<Match> {
        self.first_match(mode, rest)
    }

    fn dfa(&self) -> Option<&'static Dfa> {
        None
    }
}

/// [`Modes::first_match`] for the mode that `L` lexes.
#[inline]
pub fn match_in<L: Lexeme>(rest: &str, change: impl FnOnce(&L) -> ModeChange) -> Option<Match> {
    match_with_memo(rest, &mut Memo::default(), change)
}

/// [`ModalLexer::next_match`] for the mode that `L` lexes.
#[inline]
pub fn match_with_memo<L: Lexeme>(rest: &str, memo: &mut Memo, change: impl FnOnce(&L) -> ModeChange) -> Option<Match> {
    let mut at = 0;
    let shortcut = pass_blanks(rest.as_bytes(), &mut at, L::SHORTCUTS)?;
    let (rest, no_change) = (&rest[at..], ModeChange::default());
    let (lexeme, mut span) = match shortcut {
        UNSETTLED => match ask_scout::<L>(rest.as_bytes(), memo) {
            Some((lexeme, length)) => (Ok(lexeme), 0..length),
            None => match ask_tables::<L>(rest, memo) {
                Some(scan) => return Some(scan.at(at)),
                None => Lexer::<L>::new(rest).spanned().next()?,
            },
        },
        kind => {
            return Some(Match {
                kind: TokenKind(kind.into()),
                span: at..at + 1,
                change: no_change,
                unfinished: false,
            });
        }
    };
    let (kind, change, unfinished) = match lexeme {
        Ok(lexeme) => (lexeme.kind_of(&rest[span.clone()]), change(&lexeme), false),
        Err(()) => {
            span.end = span.start + invalid_length::<L>(&rest[span.start..], span.len());
            (TokenKind::INVALID, no_change, is_unfinished::<L>(&rest[span.start..]))
        }
    };
    Some(Match { kind, span: at + span.start..at + span.end, change, unfinished })
}

/// The tokens of a text.
pub struct ModalText<'input, M, T, E> {
    lexer: M,
    source: &'input str,
    /// The modes entered and not yet left.
    modes: Vec<u32>,
    position: usize,
    token: Range<usize>,
    unfinished: bool,
    memo: Memo,
    types: PhantomData<fn() -> (T, E)>,
}

impl<'input, M: ModalLexer, T, E> ModalText<'input, M, T, E> {
    /// Starts before the first token.
    pub fn new(lexer: M, source: &'input str) -> Self {
        let (modes, memo) = (Vec::new(), Memo::default());
        Self { lexer, source, modes, position: 0, token: 0..0, unfinished: false, memo, types: PhantomData }
    }
}

impl<'input, M: ModalLexer, T, E> Input<'input> for ModalText<'input, M, T, E> {
    type Token = T;
    type Error = E;

    const IS_TEXT: bool = true;

    fn rewind(&mut self) {
        self.modes.clear();
        (self.position, self.token, self.memo) = (0, 0..0, Memo::default());
    }

    #[inline]
    fn advance(&mut self) -> TokenKind {
        loop {
            let mode = self.modes.last().copied().unwrap_or(0);
            let Some(found) = self.lexer.next_match(mode, &self.source[self.position..], &mut self.memo) else {
                self.position = self.source.len();
                self.token.start = self.token.end;
                return TokenKind::END;
            };
            let start = self.position + found.span.start;
            self.position += found.span.end;
            found.change.apply(&mut self.modes);
            if found.kind != TokenKind::NONE {
                self.token = start..self.position;
                self.unfinished = found.unfinished;
                return found.kind;
            }
        }
    }

    #[inline]
    fn span(&self) -> Span {
        Span::new(self.token.clone())
    }

    #[inline]
    fn text(&self) -> Option<&'input str> {
        Some(&self.source[self.token.clone()])
    }

    #[inline]
    fn take(&mut self) -> Payload<'input, T> {
        Payload::Text(&self.source[self.token.clone()])
    }

    fn fault(&mut self) -> Fault<E> {
        if self.unfinished { Fault::Unfinished } else { Fault::Unknown }
    }

    fn lexed_text(&self) -> Option<LexedText<'input>> {
        self.lexer.dfa().map(|dfa| LexedText::Plain(self.source, dfa))
    }

    fn table_steps(&self) -> usize {
        self.memo.steps
    }
}
