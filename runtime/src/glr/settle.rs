//! Ends a split in the graph, by running the actions that have waited.

use super::graph::{Graph, Label};
use super::replay::{Ambiguity, Player, Shelved};
use super::shelf::{Move, Shelving};
use super::split::{GlrActions, Split, Taken};
use super::tracked::reduce_late;
use crate::error::Error;
use crate::input::Input;
use crate::tables::{GlrTables, TokenKind};

impl<'input, T, E> Split<'input, T, E> {
    /// Runs the actions of the stack that ends in `top`, unless it is ambiguous.
    pub(super) fn settle<A>(
        &mut self,
        tables: &GlrTables,
        actions: &mut A,
        graph: &Graph,
        top: usize,
        max_depth: Option<usize>,
    ) -> Result<(), Error<E>>
    where
        A: GlrActions<'input, Token = T, Error = E>,
    {
        if self.ambiguity.is_some() {
            return Ok(());
        }
        self.roots.clear();
        self.roots.extend(graph.path(top).map(|(_, label)| label));
        if let Some(Ambiguity { leaves, rules }) = self.replay.prepare(tables, &self.forest, &self.roots) {
            let span = self.start_of(leaves.clone()).min(self.end_at(leaves.end))..self.end_at(leaves.end);
            let error = Error::ambiguous(span, rules.iter().map(|&rule| tables.texts[rule]).collect());
            let Some(overlooked) = &mut self.overlooked else {
                self.ambiguity = Some(error);
                self.tokens.clear();
                return Ok(());
            };
            overlooked.push(error);
        }
        if let Some(control) = actions.control() {
            control.after_reduction(0, false);
        }
        let room = max_depth.unwrap_or(usize::MAX).saturating_sub(graph.base - 1);
        let mut player = Playing { tables, actions, graph, tokens: &mut self.tokens, end: self.end, room };
        let played = self.replay.play(tables, &self.forest, &self.roots, &mut player);
        self.note_starts();
        self.end = self.end_at(self.forest.tokens.end);
        // After a failure, recovery wants the tokens that were not played.
        played.map(|()| self.tokens.clear())
    }

    /// Brings `starts` up to date with `roots`.
    fn note_starts(&mut self) {
        let leaves = |label: Label| match label.split() {
            Ok(symbol) => {
                self.forest.symbols[symbol].leaves.start as usize..self.forest.symbols[symbol].leaves.end as usize
            }
            Err(leaf) => leaf..leaf + 1,
        };
        // Only the lowest can reach back before the split, and it is read before any is written.
        let lowest = self.roots.last().map_or(self.forest.tokens.start, |&label| leaves(label).start);
        for (at, &label) in self.roots.iter().rev().enumerate() {
            let start = self.start_of(leaves(label));
            self.starts.truncate(lowest - 1 + at);
            self.starts.push(start);
        }
    }

    /// Where the first token among these leaves starts, or `usize::MAX`.
    fn start_of(&self, leaves: core::ops::Range<usize>) -> usize {
        let start = |leaf: usize| match leaf.checked_sub(self.forest.tokens.start) {
            Some(token) => self.tokens[token].0.span().range().start,
            None => self.starts[leaf - 1],
        };
        leaves.map(start).find(|&start| start != usize::MAX).unwrap_or(usize::MAX)
    }

    /// Where the last token ends.
    pub(crate) fn last_end(&self) -> usize {
        self.tokens.last().map_or(self.end, |(token, _)| token.span().end)
    }

    /// Where the last token before that position ends.
    fn end_at(&self, position: usize) -> usize {
        (position - self.forest.tokens.start).checked_sub(1).map_or(self.end, |token| self.tokens[token].0.span().end)
    }
}

/// Plays a forest to the actions.
struct Playing<'a, 'input, A: GlrActions<'input>> {
    tables: &'a GlrTables,
    actions: &'a mut A,
    graph: &'a Graph<'a>,
    tokens: &'a mut [Taken<'input, A::Token, A::Error>],
    /// The end of the last token before the split.
    end: usize,
    /// How many more symbols the stack may hold.
    room: usize,
}

impl<'input, A: GlrActions<'input>> Playing<'_, 'input, A> {
    /// Takes the room for a symbol, when the leaf at that position is next.
    #[inline]
    fn push(&mut self, position: usize) -> Result<(), Error<A::Error>> {
        let next = || self.tokens.get(position - self.graph.base).map_or(self.end..self.end, |it| it.0.span().range());
        self.room = self.room.checked_sub(1).ok_or_else(|| Error::too_deep(next()))?;
        Ok(())
    }

    /// Does that to the value and the span of a symbol, as far as they are stored.
    fn shelve(&mut self, state: usize, moves: [Move; 2]) -> Shelved {
        let stored = self.tables.stored.get(state);
        let stacks = [Some(stored / 2).filter(|&stack| stack > 0), Some(0).filter(|_| stored % 2 == 1)];
        [0, 1].map(|part| stacks[part].map_or(0, |stack| self.actions.shelve(stack, Shelving(moves[part]))))
    }
}

impl<'input, A: GlrActions<'input>> Player for Playing<'_, 'input, A> {
    type Error = Error<A::Error>;

    const MERGES: bool = A::MERGES;

    #[inline]
    fn shift(&mut self, leaf: usize) -> Result<(), Self::Error> {
        self.push(leaf)?;
        let token = &mut self.tokens[leaf - self.graph.base].0;
        self.actions.shift(token.kind, token)?;
        if let Some(control) = self.actions.control().filter(|_| token.kind != TokenKind::END) {
            control.after_shift();
        }
        Ok(())
    }

    #[inline]
    fn reduce(&mut self, rule: usize, end: usize) -> Result<(), Self::Error> {
        if A::MERGES {
            let last = (end - self.graph.base).checked_sub(1);
            self.actions.set_end(last.map_or(self.end, |token| self.tokens[token].0.span().end));
        }
        self.room = self.room.saturating_add(self.tables.lr.lengths.get(rule));
        self.push(end)?;
        reduce_late(self.actions, rule)
    }

    fn merge(&mut self, rule: usize) {
        self.room = self.room.saturating_add(1);
        self.actions.merge(self.tables.mergers.get(rule));
    }

    fn state_of(&self, leaf: usize) -> usize {
        leaf.checked_sub(self.graph.base).map_or_else(|| self.graph.cell(leaf), |token| self.tokens[token].1)
    }

    fn put(&mut self, state: usize) -> Shelved {
        self.room = self.room.saturating_add(1);
        self.shelve(state, [Move::Put; 2])
    }

    fn fetch(&mut self, state: usize, shelved: Shelved, is_last: bool) {
        self.room = self.room.saturating_sub(1);
        self.shelve(state, shelved.map(|place| Move::Fetch { place, is_last }));
    }
}
