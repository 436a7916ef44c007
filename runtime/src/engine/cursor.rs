//! The control state of a table-driven parse.

use alloc::vec::Vec;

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
