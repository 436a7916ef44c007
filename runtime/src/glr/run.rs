//! The loop of a GLR parser.

use alloc::vec::Vec;
use core::mem::take;

use super::forest::Forest;
use super::graph::{Graph, Label, SPLIT, STEPS};
use super::level::Level;
use super::replay::{Ambiguity, Player, Replay, Shelved};
use super::shelf::{Move, Shelving};
use super::tracked::Tracked;
use crate::engine::lr::{LrActions, Shape, run_lr};
use crate::engine::{Actions, Cursor, Exit, Position, SplitStatus};
use crate::error::Error;
use crate::input::Input;
use crate::input::adapters::Held;
use crate::tables::{GlrTables, LrAction, Machine, TokenKind};

/// What a GLR parser has beside the reductions of an LR parser.
pub trait GlrActions<'input>: LrActions<'input> {
    /// Whether any rule has a `%merge`. The methods below [`split`](Self::split) are called only then.
    const MERGES: bool = false;

    /// Where the loop keeps its state between runs.
    fn split(&mut self) -> &mut Split<'input, Self::Token, Self::Error>;

    /// Applies it to a stack and its shelf. The spans are stack 0.
    fn shelve(&mut self, _stack: usize, _shelving: Shelving) -> usize {
        0
    }

    /// Joins the last two values by the function with that number, and drops one of their spans.
    fn merge(&mut self, _function: usize) {}

    /// Says where the last token of the next reduction ends.
    fn set_end(&mut self, _end: usize) {}
}

/// A token, with a state that it led to.
type Taken<'input, T, E> = (Held<'input, T, E>, usize);

/// The state of a GLR parse, beside its stack.
pub struct Split<'input, T, E> {
    /// Where each symbol on the stack starts in the input, or `usize::MAX` if it is empty. Only the error for an
    /// ambiguity needs these.
    starts: Vec<usize>,
    /// The end of the last token before the split.
    end: usize,
    /// The tokens since then.
    tokens: Vec<Taken<'input, T, E>>,
    /// No action runs after it, but the parse goes on, since a syntax error would be the real fault.
    ambiguity: Option<Error<E>>,
    /// For a tree, which takes one derivation and goes on: the ambiguities so far.
    pub(crate) overlooked: Option<Vec<Error<E>>>,
    forest: Forest,
    level: Level,
    replay: Replay,
    cells: Vec<u32>,
    roots: Vec<Label>,
}

impl<T, E> Default for Split<'_, T, E> {
    fn default() -> Self {
        let (starts, tokens, forest, level, replay, cells, roots) = Default::default();
        Self { starts, end: 0, tokens, ambiguity: None, overlooked: None, forest, level, replay, cells, roots }
    }
}

/// Runs an LR automaton that has conflicts.
#[inline(always)]
pub fn run_glr<'input, A, I>(actions: &mut A, cursor: &mut Cursor, input: &mut I) -> Exit<A::Error>
where
    A: GlrActions<'input>,
    I: Input<'input, Token = A::Token, Error = A::Error>,
{
    let Machine::Glr(tables) = &actions.spec().machine else { unreachable!("a GLR parser has GLR tables") };
    let mut split = take(actions.split());
    let exit = loop {
        if cursor.split == SplitStatus::MustLeave {
            break split.leave(tables, actions, cursor).map_or_else(Exit::Failed, |()| Exit::Starved);
        }
        if cursor.position.state != SPLIT && split.ambiguity.is_none() {
            // Recovery may have changed the stack.
            split.starts.resize(cursor.position.depth, usize::MAX);
            let exit = run_lr(&mut Tracked { actions, starts: &mut split.starts, end: &mut split.end }, cursor, input);
            let (state, token) = (cursor.position.state, cursor.lookahead);
            if !matches!(exit, Exit::Rejected) || token == TokenKind::NONE || !tables.is_conflict(state, token) {
                break exit;
            }
            split.forest.reset(cursor.position.depth + 1);
        }
        if let Err(exit) = split.take_token(tables, actions, cursor, input) {
            cursor.split = if matches!(exit, Exit::Failed(_)) { SplitStatus::Broken } else { cursor.split };
            break exit;
        }
    };
    *actions.split() = split;
    exit
}

impl<'input, T, E> Split<'input, T, E> {
    /// Takes a token that fits, and stops right after it, as a recognizer does.
    pub(crate) fn feed<A>(
        &mut self,
        tables: &GlrTables,
        actions: &mut A,
        cursor: &mut Cursor,
        mut token: Held<'input, T, E>,
    ) -> Result<(), Exit<E>>
    where
        A: GlrActions<'input, Token = T, Error = E>,
    {
        while cursor.position.state != SPLIT {
            let Position { depth, state } = cursor.position;
            self.starts.resize(depth, usize::MAX);
            let mut tracked = Tracked { actions, starts: &mut self.starts, end: &mut self.end };
            let (kept, target) = match tables.lr.action(state, token.kind) {
                LrAction::Shift(target) => {
                    cursor.replace_top(depth, &[state as u32], target, false);
                    return tracked.shift(token.kind, &mut token).map_err(Exit::Failed);
                }
                LrAction::Reduce(rule) => match tracked.reduce(rule).map_err(Exit::Failed)? {
                    Shape::Goto(length, head) => {
                        cursor.replace_top(depth, &[state as u32], state, false);
                        let kept = depth + 1 - length;
                        (kept, tables.lr.gotos.get(head, cursor.stack.cells[kept - 1] as usize))
                    }
                    _ => {
                        self.forest.reset(depth + 1);
                        break;
                    }
                },
            };
            cursor.position = Position { depth: kept, state: target };
        }
        self.take_token(tables, actions, cursor, &mut token)
    }

    /// Gives up all stacks but the first, and runs its actions.
    pub(crate) fn leave<A>(&mut self, tables: &GlrTables, actions: &mut A, cursor: &mut Cursor) -> Result<(), Error<E>>
    where
        A: GlrActions<'input, Token = T, Error = E>,
    {
        cursor.split = SplitStatus::Broken;
        let (mut cells, Position { depth, state }) = (Vec::new(), cursor.position);
        let mut graph = Graph::open(&cursor.stack.cells[..depth], &mut cells, state, 0, &mut self.level.tops);
        let top = self.level.tops[0];
        if state == SPLIT {
            self.settle(tables, actions, &graph, top)?;
        }
        self.ambiguity.take().map_or(Ok(()), Err)?;
        let (state, kept) = (graph.flatten(top), graph.lower.len());
        cursor.replace_top(kept, &cells, state, false);
        Ok(())
    }

    /// Takes the lookahead on all stacks. If it does not fit, nothing changes.
    #[inline]
    fn take_token<A, I>(
        &mut self,
        tables: &GlrTables,
        actions: &mut A,
        cursor: &mut Cursor,
        input: &mut I,
    ) -> Result<(), Exit<E>>
    where
        A: GlrActions<'input, Token = T, Error = E>,
        I: Input<'input, Token = T, Error = E>,
    {
        let token = cursor.fetch(input).ok_or(Exit::Starved)?;
        let (mut cells, Position { depth, state }) = (take(&mut self.cells), cursor.position);
        cells.clear();
        let mut graph = Graph::open(&cursor.stack.cells[..depth], &mut cells, state, STEPS, &mut self.level.tops);
        let taken = match self.ambiguity {
            None => self.level.take(tables, &mut graph, token, &mut self.forest),
            Some(_) => self.level.take(tables, &mut graph, token, &mut ()),
        };
        if taken.is_err() {
            return Err(Exit::Failed(
                self.ambiguity.take().unwrap_or_else(|| Error::too_complex(input.span().range())),
            ));
        }
        let &first = self.level.tops.first().ok_or(Exit::Rejected)?;
        if self.ambiguity.is_none() {
            self.tokens.push((Held::new(token, input.span(), input.take()), graph.cell(first)));
        }
        let state = match self.level.only_stack(&graph) {
            Some(top) => {
                self.settle(tables, actions, &graph, top).map_err(Exit::Failed)?;
                graph.flatten(top)
            }
            None => {
                graph.close(&self.level.tops);
                SPLIT
            }
        };
        let kept = graph.lower.len();
        let fits = cursor.replace_top(kept, &cells, state, state != SPLIT);
        (self.cells, cursor.lookahead) = (cells, TokenKind::NONE);
        if !fits {
            return Err(Exit::Failed(Error::too_deep(input.span().range())));
        }
        let is_accepted = state != SPLIT && matches!(tables.lr.action(state, token), LrAction::Reduce(0));
        self.ambiguity.take_if(|_| is_accepted).map_or(Ok(()), |error| Err(Exit::Failed(error)))
    }

    /// Runs the actions of the stack that ends in `top`, unless it is ambiguous.
    fn settle<A>(&mut self, tables: &GlrTables, actions: &mut A, graph: &Graph, top: usize) -> Result<(), Error<E>>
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
        let mut player = Playing { tables, actions, graph, tokens: &mut self.tokens, end: self.end };
        let played = self.replay.play(tables, &self.forest, &self.roots, &mut player);
        self.note_starts();
        self.end = self.end_at(self.forest.tokens.end);
        self.tokens.clear();
        played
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
}

impl<'input, A: GlrActions<'input>> Playing<'_, 'input, A> {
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
        self.actions.reduce(rule).map(drop)
    }

    fn merge(&mut self, rule: usize) {
        self.actions.merge(self.tables.mergers.get(rule));
    }

    fn state_of(&self, leaf: usize) -> usize {
        leaf.checked_sub(self.graph.base).map_or_else(|| self.graph.cell(leaf), |token| self.tokens[token].1)
    }

    fn put(&mut self, state: usize) -> Shelved {
        self.shelve(state, [Move::Put; 2])
    }

    fn fetch(&mut self, state: usize, shelved: Shelved, is_last: bool) {
        self.shelve(state, shelved.map(|place| Move::Fetch { place, is_last }));
    }
}
