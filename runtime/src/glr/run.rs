//! The loop of a GLR parser.

use alloc::vec::Vec;
use core::mem::take;

use super::graph::{Graph, SPLIT, STEPS};
use super::shortcut;
use super::split::{GlrActions, Split};
use super::tracked::Tracked;
use crate::engine::lr::{LrActions, Shape, run_lr};
use crate::engine::{Actions, Cursor, Exit, Position, SplitStatus};
use crate::error::Error;
use crate::input::Input;
use crate::input::adapters::Held;
use crate::input::ahead::take_unused;
use crate::tables::{GlrTables, LrAction, Machine, TokenKind};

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
        let taken = if cursor.position.state != SPLIT && split.ambiguity.is_none() {
            // Recovery may have changed the stack.
            split.starts.resize(cursor.position.depth, usize::MAX);
            let exit = run_lr(&mut Tracked { actions, starts: &mut split.starts, end: &mut split.end }, cursor, input);
            let (state, token) = (cursor.position.state, cursor.lookahead);
            if !matches!(exit, Exit::Rejected) || token == TokenKind::NONE || !tables.is_conflict(state, token) {
                break exit;
            }
            split.start(actions, cursor, input)
        } else {
            split.take_token(tables, actions, cursor, input)
        };
        if let Err(exit) = taken {
            cursor.split = if matches!(exit, Exit::Failed(_)) { SplitStatus::Broken } else { cursor.split };
            break exit;
        }
    };
    if let (Exit::Failed(_) | Exit::Starved, Some(unused)) = (&exit, input.unused()) {
        let waiting = split.tokens.drain(..).map(|(token, _)| token);
        unused.extend(waiting.chain(split.ahead.drain(..)).map(take_unused));
    }
    *actions.split() = split;
    exit
}

impl<'input, T, E> Split<'input, T, E> {
    /// Takes the lookahead at a conflict, and as many more tokens as `branches` can.
    #[inline(never)]
    fn start<A, I>(&mut self, actions: &mut A, cursor: &mut Cursor, input: &mut I) -> Result<(), Exit<E>>
    where
        A: GlrActions<'input, Token = T, Error = E>,
        I: Input<'input, Token = T, Error = E>,
    {
        // Found again here, where the compiler can see that they are constants.
        let Machine::Glr(tables) = &actions.spec().machine else { unreachable!("a GLR parser has GLR tables") };
        self.ahead.clear();
        if !I::NEEDS_STACK
            && actions.control().is_none()
            && shortcut::read(&mut self.branches, tables, cursor, input, &mut self.ahead)
        {
            let tracked = Tracked { actions, starts: &mut self.starts, end: &mut self.end };
            return shortcut::play(&mut self.branches, tables, cursor, tracked, &mut self.ahead).map_err(Exit::Failed);
        }
        self.forest.reset(cursor.position.depth + 1);
        let (lookahead, mut ahead) = (cursor.lookahead, take(&mut self.ahead));
        // The graph has as many stacks as there were branches, so none of these tokens ends the split.
        for mut token in ahead.drain(..) {
            cursor.lookahead = token.kind;
            self.take_token(tables, actions, cursor, &mut token)?;
            cursor.fetched_at = cursor.position;
            cursor.overwritten.clear();
        }
        (cursor.lookahead, self.ahead) = (lookahead, ahead);
        self.take_token(tables, actions, cursor, input)
    }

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
            self.settle(tables, actions, &graph, top, cursor.start.max_depth)?;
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
                self.settle(tables, actions, &graph, top, cursor.start.max_depth).map_err(Exit::Failed)?;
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
}
