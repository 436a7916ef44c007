//! The encoding of a bottom-up automaton.

use super::matrix::Cell;
use super::{Column, Matrix, TokenKind};

/// An LR automaton.
///
/// A *state code* below `states` is a row of `actions`. The code `states + r` stands for any state
/// that can only reduce by rule `r`, which so needs no row.
///
/// An *action code* below `states + rules` shifts to that state code. The code
/// `states + rules + r` reduces by rule `r`, where rule 0 accepts and rule `rules` is a syntax error.
#[derive(Debug)]
pub struct LrTables {
    /// How many states have a row.
    pub states: usize,
    /// The first defaulted state. Rows from here on do the same for every token, so no token is fetched for them.
    pub first_blind_state: usize,
    /// How many rules there are.
    pub rules: usize,
    /// Action codes by state and token. A row's default is never a shift.
    pub actions: Matrix,
    /// State codes by nonterminal and state.
    pub gotos: Matrix,
    /// The length of each rule.
    pub lengths: Column,
    /// The nonterminal of each rule.
    pub heads: Column,
    /// Where each row's part of `awaited` starts, and where the last one ends.
    pub awaited_starts: Column,
    /// Each row's kernel gotos: the nonterminals after the dot in its kernel items.
    pub awaited: Column,
}

pub(crate) enum LrAction {
    Shift(usize),
    /// Includes the pseudo-rules that accept and reject.
    Reduce(usize),
}

impl LrTables {
    pub(crate) const ACCEPT: usize = 0;

    pub(crate) fn kernel_gotos(&self, state: usize) -> impl Iterator<Item = usize> {
        let places =
            if state < self.states { self.awaited_starts.get(state)..self.awaited_starts.get(state + 1) } else { 0..0 };
        places.map(|place| self.awaited.get(place))
    }

    #[inline(always)]
    pub(crate) fn action(&self, state: usize, token: TokenKind) -> LrAction {
        if state >= self.states {
            return LrAction::Reduce(state - self.states);
        }
        let first_reduction = self.states + self.rules;
        match self.actions.cell(state, token.index()) {
            Cell::Listed(code) if code < first_reduction => LrAction::Shift(code),
            Cell::Listed(code) | Cell::Default(code) => LrAction::Reduce(code - first_reduction),
        }
    }
}
