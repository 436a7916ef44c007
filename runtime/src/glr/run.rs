//! The loop of a GLR parser.

use alloc::vec::Vec;
use core::mem::take;

use super::forest::Forest;
use super::graph::{Graph, Label, SPLIT};
use super::level::Level;
use super::replay::{Ambiguity, Player, Replay, Shelved};
use super::shelf::{Move, Shelving};
use crate::engine::control::Control;
use crate::engine::lr::{LrActions, Shape, run_lr};
use crate::engine::{Actions, Cursor, Exit, Position};
use crate::error::Error;
use crate::input::Input;
use crate::input::adapters::Held;
use crate::span::Span;
use crate::tables::{GlrTables, LrAction, Machine, Spec, TokenKind};

/// A split may follow this many edges, and this many more for each token that it takes.
const STEPS: usize = 1 << 25;
const STEPS_FOR_A_TOKEN: usize = 1 << 10;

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

/// The state of a GLR parse, beside its stack.
pub struct Split<'input, T, E> {
    /// Where each symbol on the stack starts in the input, or `usize::MAX` if it is empty. Only the error for an
    /// ambiguity needs these.
    starts: Vec<usize>,
    /// The end of the last token before the split.
    end: usize,
    /// The tokens since then, each with a state that it led to.
    tokens: Vec<(Held<'input, T, E>, usize)>,
    steps: usize,
    /// No action runs after it, but the parse goes on, since a syntax error would be the real fault.
    ambiguity: Option<Error<E>>,
    forest: Forest,
    level: Level,
    replay: Replay,
    cells: Vec<u32>,
    roots: Vec<Label>,
}

impl<T, E> Default for Split<'_, T, E> {
    fn default() -> Self {
        let (starts, tokens, forest, level, replay, cells, roots) = Default::default();
        Self { starts, end: 0, tokens, steps: 0, ambiguity: None, forest, level, replay, cells, roots }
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
        if cursor.position.state != SPLIT && split.ambiguity.is_none() {
            // Recovery may have changed the stack.
            split.starts.resize(cursor.position.depth, usize::MAX);
            let exit = run_lr(&mut Tracked { actions, starts: &mut split.starts, end: &mut split.end }, cursor, input);
            let (state, token) = (cursor.position.state, cursor.lookahead);
            if !matches!(exit, Exit::Rejected) || token == TokenKind::NONE || !tables.is_conflict(state, token) {
                break exit;
            }
            split.forest.reset(cursor.position.depth + 1);
            split.steps = STEPS;
        }
        if let Err(exit) = split.take_token(tables, actions, cursor, input) {
            break exit;
        }
    };
    *actions.split() = split;
    exit
}

impl<'input, T, E> Split<'input, T, E> {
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
        let mut graph = Graph::open(&cursor.stack.cells[..depth], &mut cells, state, &mut self.level.tops);
        self.steps += STEPS_FOR_A_TOKEN;
        let taken = match self.ambiguity {
            None => self.level.take(tables, &mut graph, token, &mut self.forest, &mut self.steps),
            Some(_) => self.level.take(tables, &mut graph, token, &mut (), &mut self.steps),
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
            self.ambiguity = Some(Error::ambiguous(span, rules.iter().map(|&rule| tables.texts[rule]).collect()));
            self.tokens.clear();
            return Ok(());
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
    tokens: &'a mut [(Held<'input, A::Token, A::Error>, usize)],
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

/// The actions, while there is one stack.
struct Tracked<'a, A> {
    actions: &'a mut A,
    starts: &'a mut Vec<usize>,
    end: &'a mut usize,
}

impl<'input, A: LrActions<'input>> Actions<'input> for Tracked<'_, A> {
    type Token = A::Token;
    type Error = A::Error;

    #[inline(always)]
    fn spec(&self) -> &'static Spec {
        self.actions.spec()
    }

    #[inline(always)]
    fn shift<I: Input<'input, Token = A::Token>>(
        &mut self,
        kind: TokenKind,
        input: &mut I,
    ) -> Result<(), Error<A::Error>> {
        let Span { start, end } = input.span();
        self.starts.push(start);
        *self.end = end;
        self.actions.shift(kind, input)
    }

    #[inline(always)]
    fn control(&mut self) -> Option<&mut Control> {
        self.actions.control()
    }
}

impl<'input, A: LrActions<'input>> LrActions<'input> for Tracked<'_, A> {
    #[inline(always)]
    fn reduce(&mut self, rule: usize) -> Result<Shape, Error<A::Error>> {
        let shape = self.actions.reduce(rule)?;
        if let Shape::Goto(length, _) | Shape::To(length, _) = shape
            && length != 1
        {
            let first = self.starts.len() - length;
            let start = self.starts[first..].iter().copied().find(|&start| start != usize::MAX);
            self.starts.truncate(first);
            self.starts.push(start.unwrap_or(usize::MAX));
        }
        Ok(shape)
    }
}
