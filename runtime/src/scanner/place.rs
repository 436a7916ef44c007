//! Where a scanner stands, and what it gives.

use alloc::collections::VecDeque;

use super::layout::Lines;
use super::stacks::{StackId, Stacks};
use crate::span::Span;
use crate::tables::{ModeChange, TokenKind};

/// A token.
#[derive(Clone, Copy)]
pub(crate) struct Lexed {
    pub kind: TokenKind,
    /// Which of the token's actions makes its value.
    pub action: u32,
    pub span: Span,
}

impl Lexed {
    #[inline(always)]
    pub fn new(kind: TokenKind, start: usize, end: usize) -> Self {
        Self { kind, action: 0, span: Span::new(start..end) }
    }
}

/// The mode of a lexer, and those that it will go back to.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ModeStack {
    pub current: u32,
    outer: StackId,
}

impl ModeStack {
    pub fn outer(self, stacks: &Stacks<u32>) -> u32 {
        stacks.pop(self.outer).unwrap_or_default().0
    }

    #[inline(always)]
    pub fn change(&mut self, stacks: &mut Stacks<u32>, change: ModeChange) {
        if change.pop {
            (self.current, self.outer) = stacks.pop(self.outer).unwrap_or_default();
        }
        if let Some(mode) = change.push {
            (self.current, self.outer) = (mode, stacks.push(self.outer, self.current));
        }
    }
}

/// All that the next tokens depend on, beside the parser. Lexing can go on from any copy of it.
#[derive(Clone, Default)]
pub(crate) struct Place<State> {
    pub at: usize,
    /// The end of the last token.
    pub last_end: usize,
    pub modes: ModeStack,
    pub lines: Lines,
    /// `%lexer-state`.
    pub state: State,
    /// The tokens that `%scan` code has added, and that were not given out so far.
    pub added: VecDeque<Lexed>,
    /// How often such code has taken no input.
    pub stalls: usize,
}
