//! Takes one token through plain LR or LL(1) tables, without actions. It is the common case of a
//! [`Probe`](crate::probe::Probe), made small enough to be inlined where the tables are constants.
//!
//! `None` leaves the token to a probe, which can go on from where the walk has stopped.

use alloc::vec::Vec;

use crate::glr::graph::SPLIT;
use crate::tables::{Instruction, LlTables, LrAction, LrTables, Machine, Spec, TokenKind};

/// A stack of states.
trait Cells {
    /// Whether the walk may take another step, which may push a cell.
    fn may_step(&mut self) -> bool;
    fn push(&mut self, cell: usize);
    fn pop(&mut self, count: usize);
    fn top(&self) -> usize;
}

/// A stack that the walk changes.
pub(crate) struct InPlace<'a> {
    pub cells: &'a mut Vec<u32>,
    /// How many cells are as they were.
    pub untouched: usize,
}

impl Cells for InPlace<'_> {
    #[inline(always)]
    fn may_step(&mut self) -> bool {
        true
    }

    #[inline(always)]
    fn push(&mut self, cell: usize) {
        self.cells.push(cell as u32);
    }

    #[inline(always)]
    fn pop(&mut self, count: usize) {
        let height = self.cells.len() - count;
        self.cells.truncate(height);
        self.untouched = self.untouched.min(height);
    }

    #[inline(always)]
    fn top(&self) -> usize {
        self.cells[self.cells.len() - 1] as usize
    }
}

/// A few cells on the bottom of a stack that stays as it is.
struct Overlay<'a> {
    shared: &'a [u32],
    own: [u32; 8],
    height: usize,
    /// A token that unwinds a deep stack needs the probe's memory, or asking again and again would be quadratic.
    steps_left: usize,
}

impl Cells for Overlay<'_> {
    #[inline(always)]
    fn may_step(&mut self) -> bool {
        self.steps_left -= 1;
        self.steps_left > 0 && self.height < self.own.len()
    }

    #[inline(always)]
    fn push(&mut self, cell: usize) {
        self.own[self.height] = cell as u32;
        self.height += 1;
    }

    #[inline(always)]
    fn pop(&mut self, count: usize) {
        let from_own = count.min(self.height);
        self.height -= from_own;
        self.shared = &self.shared[..self.shared.len() - (count - from_own)];
    }

    #[inline(always)]
    fn top(&self) -> usize {
        if self.height > 0 { self.own[self.height - 1] as usize } else { self.shared[self.shared.len() - 1] as usize }
    }
}

/// Whether the token can come next.
#[inline(always)]
pub(crate) fn fits(spec: &Spec, stack: &[u32], mut state: usize, token: TokenKind) -> Option<bool> {
    walk(spec, &mut Overlay { shared: stack, own: [0; 8], height: 0, steps_left: 32 }, &mut state, token)
}

/// Takes the token, and tells whether it fitted. If it did not, the stack is of no more use.
#[inline(always)]
pub(crate) fn take(spec: &Spec, stack: &mut InPlace, state: &mut usize, token: TokenKind) -> Option<bool> {
    let fits = walk(spec, stack, state, token)?;
    // Reductions that need no token are made now, and not again for each question.
    if let Some(tables) = spec.machine.bottom_up() {
        while (tables.states + 1..tables.states + tables.rules).contains(state) {
            *state = reduce(tables, stack, *state, *state - tables.states);
        }
    }
    Some(fits)
}

#[inline(always)]
fn walk(spec: &Spec, stack: &mut impl Cells, state: &mut usize, token: TokenKind) -> Option<bool> {
    match &spec.machine {
        // It is never used up.
        _ if token == TokenKind::END => None,
        Machine::Lr(tables) => walk_lr(tables, stack, state, token),
        Machine::Glr(_) if *state == SPLIT => None,
        Machine::Glr(tables) => walk_lr(&tables.lr, stack, state, token),
        Machine::Ll(tables) => walk_ll(tables, stack, state, token),
    }
}

#[inline(always)]
fn walk_lr(tables: &LrTables, stack: &mut impl Cells, state: &mut usize, token: TokenKind) -> Option<bool> {
    while stack.may_step() {
        match tables.action(*state, token) {
            LrAction::Shift(target) => {
                stack.push(core::mem::replace(state, target));
                return Some(true);
            }
            LrAction::Reduce(rule) if (1..tables.rules).contains(&rule) => *state = reduce(tables, stack, *state, rule),
            LrAction::Reduce(rule) if rule == tables.rules => return Some(false),
            // The input is accepted, or the parse splits.
            LrAction::Reduce(_) => break,
        }
    }
    None
}

#[inline(always)]
fn reduce(tables: &LrTables, stack: &mut impl Cells, state: usize, rule: usize) -> usize {
    match tables.lengths.get(rule) {
        0 => stack.push(state),
        length => stack.pop(length - 1),
    }
    tables.gotos.get(tables.heads.get(rule), stack.top())
}

#[inline(always)]
fn walk_ll(tables: &LlTables, stack: &mut impl Cells, state: &mut usize, token: TokenKind) -> Option<bool> {
    while stack.may_step() {
        match tables.instruction(*state) {
            Instruction::Match(wanted) => {
                *state += 1;
                return Some(wanted == token);
            }
            Instruction::Reduce(_) => *state += 1,
            Instruction::Call(next) => {
                stack.push(*state + 1);
                *state = tables.predictions.get(next, token.index());
            }
            Instruction::Jump(next) => *state = tables.predictions.get(next, token.index()),
            Instruction::Return => {
                *state = stack.top();
                stack.pop(1);
            }
            Instruction::Reject if *state == 0 => return Some(false),
            // Any other `reject` is a fork.
            Instruction::Accept | Instruction::Reject => break,
        }
    }
    None
}
