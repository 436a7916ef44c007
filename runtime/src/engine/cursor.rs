//! The control state of a table-driven parse.

use alloc::vec::Vec;

use crate::input::Input;
use crate::input::rescan::ParserStack;
use crate::tables::TokenKind;

/// Where a parse begins, and its limit.
#[derive(Clone, Copy, Debug)]
pub struct Start {
    /// The LR state or LL place of the start symbol.
    pub state: usize,
    /// How many entries the stack may hold.
    pub max_depth: Option<usize>,
}

/// A state, and the height of the stack below it.
#[derive(Clone, Copy)]
pub(crate) struct Position {
    pub depth: usize,
    pub state: usize,
}

/// The stack, the current state and the lookahead.
///
/// A parser takes default steps before it notices that a token is wrong, and so forgets which other
/// tokens would have fitted. Popping leaves cells in place, so going back to the moment of the last
/// fetch takes only its position and the few cells overwritten since. For text none of this is kept,
/// as text can be read again.
pub struct Cursor {
    pub(crate) start: Start,
    pub(crate) stack: Stack,
    pub(crate) position: Position,
    pub(crate) lookahead: TokenKind,
    pub(crate) fetched_at: Position,
    pub(crate) overwritten: Vec<(usize, u32)>,
    /// The length of the rule whose action has just failed.
    pub(crate) failed_length: Option<usize>,
    pub(crate) split: SplitStatus,
}

/// What a GLR engine and those that run it have to tell each other.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum SplitStatus {
    #[default]
    Nothing,
    /// Any cell may have changed since the last token was fetched.
    Rebuilt,
    /// The next run is only to give up all stacks but one.
    MustLeave,
    /// The values no longer match the stack, so the parse cannot go on.
    Broken,
}

pub(crate) struct Stack {
    pub cells: Vec<u32>,
    max_depth: usize,
}

impl Stack {
    /// Makes room for more cells, unless the limit is reached.
    #[cold]
    #[inline(never)]
    pub fn grow(&mut self) -> Option<&mut [u32]> {
        let length = self.cells.len();
        if length >= self.max_depth {
            return None;
        }
        self.cells.resize((length * 2).max(64).min(self.max_depth), 0);
        Some(&mut self.cells)
    }
}

impl Cursor {
    pub(crate) fn new(start: Start) -> Self {
        let position = Position { depth: 0, state: start.state };
        Self {
            start,
            stack: Stack { cells: Vec::new(), max_depth: start.max_depth.unwrap_or(usize::MAX) },
            position,
            lookahead: TokenKind::NONE,
            fetched_at: position,
            overwritten: Vec::new(),
            failed_length: None,
            split: SplitStatus::Nothing,
        }
    }

    /// Enters an LR state from outside the engine, unless the stack is at its limit.
    pub(crate) fn shift(&mut self, target: usize) -> Option<()> {
        let Position { depth, state } = self.position;
        let cells = if depth < self.stack.cells.len() { &mut self.stack.cells[..] } else { self.stack.grow()? };
        cells[depth] = state as u32;
        self.position = Position { depth: depth + 1, state: target };
        self.fetched_at = self.position;
        self.overwritten.clear();
        Some(())
    }

    /// The lookahead, which is fetched if there is none. `None` if the input has none for now.
    #[inline]
    pub(crate) fn fetch<'input, I: Input<'input>>(&mut self, input: &mut I) -> Option<TokenKind> {
        if self.lookahead == TokenKind::NONE {
            let Position { depth, state } = self.position;
            let stack = ParserStack { cells: &self.stack.cells, depth, state, untouched: 0 };
            // Text keeps its own context, which has to hear of every token.
            self.lookahead = if I::IS_TEXT { input.advance() } else { input.advance_on(stack) };
            self.fetched_at = self.position;
            self.overwritten.clear();
        }
        Some(self.lookahead).filter(|&token| token != TokenKind::NONE)
    }

    /// Puts cells and a state on the lowest `kept` cells. With `is_limited`, returns false if that is past the limit.
    #[inline]
    pub(crate) fn replace_top(&mut self, kept: usize, top: &[u32], state: usize, is_limited: bool) -> bool {
        let (Stack { cells, max_depth }, depth) = (&mut self.stack, kept + top.len());
        cells.resize(cells.len().max(depth), 0);
        cells[kept..depth].copy_from_slice(top);
        (self.position, self.split) = (Position { depth, state }, SplitStatus::Rebuilt);
        if is_limited {
            cells.truncate(depth.max(*max_depth));
        }
        !is_limited || depth <= *max_depth
    }

    /// Calls `look` with the stack and state as they were when the lookahead was fetched.
    pub(crate) fn look_back<R>(&mut self, look: impl FnOnce(&[u32], usize) -> R) -> R {
        let cells = &mut self.stack.cells;
        for (index, other) in self.overwritten.iter_mut().rev() {
            core::mem::swap(&mut cells[*index], other);
        }
        let seen = look(&cells[..self.fetched_at.depth], self.fetched_at.state);
        for (index, other) in &mut self.overwritten {
            core::mem::swap(&mut cells[*index], other);
        }
        seen
    }
}
