//! The last tokens that the recognizer has taken, which a repair may still take back.
//!
//! Each has left the bottom of the stack alone and replaced its top, so keeping the old top is enough to undo it. The
//! listener hears of a token only once it is settled.

use alloc::collections::VecDeque;

use super::listener::{Listener, Withheld};
use crate::probe::{Probe, StepResult};
use crate::recognizer::Recognizer;
use crate::span::Span;
use crate::tables::TokenKind;

struct Taken {
    kind: TokenKind,
    /// `None` if it is not in the input.
    span: Option<Span>,
    is_pending: bool,
    state_before: usize,
    /// How many cells of the stack it has left alone.
    kept: usize,
    /// The lengths of its parts of `cells` and `moves`.
    cells: usize,
    moves: usize,
}

#[derive(Default)]
pub(super) struct History {
    taken: VecDeque<Taken>,
    cells: VecDeque<u32>,
    moves: VecDeque<StepResult>,
    pub withheld: Withheld,
}

impl History {
    pub fn len(&self) -> usize {
        self.taken.len()
    }

    /// Has the recognizer take the token if it fits, and tells whether it did.
    pub fn feed(&mut self, recognizer: &mut Recognizer, kind: TokenKind, span: Option<Span>) -> bool {
        let Some(probe) = recognizer.try_token(kind) else { return false };
        let (replaced, moves) = (&recognizer.stack[probe.shared..], &recognizer.moves);
        self.cells.extend(replaced);
        self.moves.extend(moves);
        self.taken.push_back(Taken {
            kind,
            span,
            is_pending: probe.is_pending(recognizer.spec),
            state_before: recognizer.state,
            kept: probe.shared,
            cells: replaced.len(),
            moves: moves.len(),
        });
        recognizer.become_probe(probe);
        true
    }

    /// Tells the listener of all tokens but the last `left`.
    #[inline]
    pub fn settle(&mut self, left: usize, listener: &mut impl Listener) {
        while self.taken.len() > left {
            let Some(Taken { kind, span, is_pending, cells, moves, .. }) = self.taken.pop_front() else { break };
            self.cells.drain(..cells);
            self.moves.drain(..moves).for_each(|step| self.withheld.tell(step, listener));
            self.withheld.add(kind, span, is_pending, listener);
        }
    }

    /// The recognizer as it was before the last `count` tokens.
    pub fn probe_before(&self, count: usize, recognizer: &Recognizer) -> Probe {
        let (mut probe, mut end) = (recognizer.probe(), self.cells.len());
        for taken in self.taken.iter().rev().take(count) {
            probe.own.truncate(taken.kept.saturating_sub(probe.shared));
            (probe.state, probe.shared) = (taken.state_before, probe.shared.min(taken.kept));
            probe.own.extend(self.cells.range(end - taken.cells..end));
            end -= taken.cells;
        }
        probe
    }

    pub fn take_back(&mut self, count: usize, recognizer: &mut Recognizer) {
        recognizer.become_probe(self.probe_before(count, recognizer));
        for taken in self.taken.drain(self.taken.len() - count..) {
            self.cells.truncate(self.cells.len() - taken.cells);
            self.moves.truncate(self.moves.len() - taken.moves);
        }
    }
}
