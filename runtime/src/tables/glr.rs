//! The encoding of an LR automaton that keeps its conflicts.

use core::ops::Range;

use super::{Column, LrAction, LrTables, TokenKind};

/// An LR automaton with several actions in some cells.
///
/// Such a cell has the code of a reduction by the rule `rules + 1 + n`, where `n` is a place in `conflicts`. To the LR
/// loop that is no rule, so it stops there.
#[derive(Debug)]
pub struct GlrTables {
    pub(crate) lr: LrTables,
    /// For each such cell: a count, and that many action codes.
    conflicts: Column,
    /// By rule: its `%dprec`, or 0.
    pub(crate) ranks: Column,
    /// By rule: the number of its `%merge` function, from 1, or 0.
    pub(crate) mergers: Column,
    /// By state code: what the engine keeps of the symbol that leads there. That is twice the number of its value stack,
    /// from 1, plus 1 if it has a span.
    pub(crate) stored: Column,
    /// By rule, for messages.
    pub(crate) texts: &'static [&'static str],
}

impl GlrTables {
    /// The columns are the fields, in their order.
    pub const fn new(lr: LrTables, columns: [Column; 4], texts: &'static [&'static str]) -> Self {
        let [conflicts, ranks, mergers, stored] = columns;
        Self { lr, conflicts, ranks, mergers, stored, texts }
    }

    #[inline]
    pub(crate) fn is_conflict(&self, state: usize, token: TokenKind) -> bool {
        matches!(self.lr.action(state, token), LrAction::Reduce(rule) if rule > self.lr.rules)
    }

    /// The first thing that the state does on the token, which may be to reject it, and the places of the others.
    #[inline(always)]
    pub(crate) fn first_action(&self, state: usize, token: TokenKind) -> (LrAction, Range<usize>) {
        match self.lr.action(state, token) {
            LrAction::Reduce(rule) if rule > self.lr.rules => {
                let first = rule - self.lr.rules;
                (self.listed_action(first), first + 1..first + self.conflicts.get(first - 1))
            }
            only => (only, 0..0),
        }
    }

    #[inline(always)]
    pub(crate) fn listed_action(&self, place: usize) -> LrAction {
        let (code, first_reduction) = (self.conflicts.get(place), self.lr.states + self.lr.rules);
        code.checked_sub(first_reduction).map_or(LrAction::Shift(code), LrAction::Reduce)
    }

    /// All that the state does on the token.
    #[inline(always)]
    pub(crate) fn actions(&self, state: usize, token: TokenKind) -> impl Iterator<Item = LrAction> {
        let (first, mut others) = self.first_action(state, token);
        let mut first = Some(first).filter(|first| !matches!(*first, LrAction::Reduce(rule) if rule == self.lr.rules));
        core::iter::from_fn(move || first.take().or_else(|| others.next().map(|place| self.listed_action(place))))
    }
}
