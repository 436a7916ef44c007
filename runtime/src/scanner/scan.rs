//! What `%scan` code works with.

use alloc::collections::VecDeque;

use super::choose::Fits;
use super::place::{Lexed, ModeStack};
use super::stacks::Stacks;
use crate::input::source::Source;

/// A match that is being lexed.
pub struct Scan<'a, 'input, S: ?Sized, State> {
    /// The grammar's `%lexer-state`.
    pub state: &'a mut State,
    pub(super) source: &'input S,
    /// Its kind is `NONE` for a skip. Lexing goes on at its end.
    pub(super) token: Lexed,
    pub(super) added: &'a mut VecDeque<Lexed>,
    pub(super) modes: &'a mut ModeStack,
    pub(super) mode_stacks: &'a mut Stacks<u32>,
    pub(super) fits: &'a mut Fits<'a>,
}

impl<'input, S: Source + ?Sized, State> Scan<'_, 'input, S, State> {
    /// The text of the match.
    pub fn text(&self) -> &'input S {
        self.source.slice(self.token.span.range())
    }
}
