//! What `%scan` code works with.

use alloc::collections::VecDeque;
use core::ops::Range;

use super::choose::Fits;
use super::place::{Lexed, ModeStack};
use super::stacks::Stacks;
use crate::input::source::Source;
use crate::span::Span;
use crate::tables::{ModeChange, TokenKind};

/// A grammar's `TokenKind`.
#[diagnostic::on_unimplemented(message = "`%scan` code names a token by the generated `TokenKind`, not by `{Self}`")]
pub trait TokenName {
    /// Its number in the tables.
    fn number(self) -> u32;
}

/// A grammar's `LexerMode`.
#[diagnostic::on_unimplemented(message = "`%scan` code names a mode by the generated `LexerMode`, not by `{Self}`")]
pub trait ModeName {
    /// Its number in the tables.
    fn number(self) -> u32;
}

/// A match that is being lexed, which `%scan` code has as `scan`. `S` is `str`, or `[u8]` under `%input bytes`.
///
/// Lengths count bytes. One that ends past the input or inside a character changes nothing, and makes the match an
/// invalid token whose error says so.
pub struct Scan<'a, 'input, S: ?Sized, State> {
    /// The grammar's `%lexer-state`.
    pub state: &'a mut State,
    pub(super) source: &'input S,
    /// Its kind is `NONE` for a skip.
    pub(super) token: Lexed,
    /// The end of the match and of what was added, once there is any such thing.
    pub(super) added_to: Option<usize>,
    pub(super) added: &'a mut VecDeque<Lexed>,
    pub(super) modes: &'a mut ModeStack,
    pub(super) mode_stacks: &'a mut Stacks<u32>,
    pub(super) fits: &'a mut Fits<'a>,
    /// The first thing that the code has done wrong.
    pub(super) misuse: Option<&'static str>,
}

impl<'input, S: Source + ?Sized, State> Scan<'_, 'input, S, State> {
    /// The text of the match.
    pub fn text(&self) -> &'input S {
        self.source.slice(self.span())
    }

    /// Where the match is in the input.
    pub fn span(&self) -> Range<usize> {
        self.token.span.range()
    }

    /// The input after the match, and after all that was added.
    pub fn rest(&self) -> &'input S {
        self.source.slice(self.end()..self.source.bytes().len())
    }

    /// Makes the match this long. It may be empty, and what it leaves is lexed again. Nothing may have been added.
    pub fn set_length(&mut self, length: usize) {
        if self.added_to.is_some() {
            self.misuse.get_or_insert("`%scan` code changed the length of this match after it added to it");
        } else if let Some(end) = self.checked_end(self.token.span.start, length) {
            self.token.span = Span::new(self.token.span.start..end);
        }
    }

    /// Makes the match longer by this much.
    pub fn extend(&mut self, length: usize) {
        self.set_length(self.span().len().saturating_add(length));
    }

    /// Makes the match that token. Another token than the pattern's gets its value by its first action.
    pub fn set_token(&mut self, token: impl TokenName) {
        let kind = TokenKind(token.number());
        if kind != self.token.kind {
            (self.token.kind, self.token.action) = (kind, 0);
        }
    }

    /// Makes the match no token.
    pub fn skip(&mut self) {
        (self.token.kind, self.token.action) = (TokenKind::NONE, 0);
    }

    /// Makes that much of the [rest](Self::rest) one more token, which may be empty.
    pub fn add_token(&mut self, token: impl TokenName, length: usize) {
        let start = self.end();
        self.add_skip(length);
        self.added.push_back(Lexed::new(TokenKind(token.number()), start, self.end()));
    }

    /// Skips that much of the [rest](Self::rest).
    pub fn add_skip(&mut self, length: usize) {
        self.added_to = self.checked_end(self.end(), length).or(self.added_to);
    }

    /// Whether the parser can take that token in the place of the match.
    pub fn can_take(&mut self, token: impl TokenName) -> bool {
        (self.fits)(TokenKind(token.number()))
    }

    /// Whether the lexer is in that mode. The pattern's own `%push` and `%pop` come before its code.
    pub fn is_in(&self, mode: impl ModeName) -> bool {
        self.modes.current == mode.number()
    }

    /// Enters a mode, as `%push` does.
    pub fn push_mode(&mut self, mode: impl ModeName) {
        self.modes.change(self.mode_stacks, ModeChange { pop: false, push: Some(mode.number()) });
    }

    /// Leaves the current mode, as `%pop` does.
    pub fn pop_mode(&mut self) {
        self.modes.change(self.mode_stacks, ModeChange { pop: true, push: None });
    }

    /// Where lexing goes on.
    pub(super) fn end(&self) -> usize {
        self.added_to.unwrap_or(self.token.span.end)
    }

    fn checked_end(&mut self, start: usize, length: usize) -> Option<usize> {
        let end = start.saturating_add(length);
        let misuse = if end > self.source.bytes().len() {
            "`%scan` code gave a length here that goes past the end of the input"
        } else if self.source.text().is_some_and(|text| !text.is_char_boundary(end)) {
            "`%scan` code gave a length here that ends inside a character"
        } else {
            return Some(end);
        };
        self.misuse.get_or_insert(misuse);
        None
    }
}
