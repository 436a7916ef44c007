//! The bottom-up loop.

use super::{Actions, Cursor, Exit, Position, SplitStatus};
use crate::error::Error;
use crate::input::Input;
use crate::input::rescan::ParserStack;
use crate::tables::{LrAction, LrTables, Machine, Spec, TokenKind};

/// What a reduction does to the stack. It comes from the same `match` as the action, as constants,
/// so the next step does not wait for table loads.
pub enum Shape {
    /// The rule's length and nonterminal.
    Goto(usize, usize),
    /// The rule's length, and the only state that its nonterminal leads to.
    To(usize, usize),
    /// No rule: the input is accepted or rejected.
    Stop,
}

impl Shape {
    /// That of a rule by the tables, for a parser that has no `match` on the rule. `None` where it would stop.
    #[inline(always)]
    pub(crate) fn of(spec: &Spec, rule: usize) -> Option<Self> {
        let tables = spec.machine.bottom_up()?;
        if rule == LrTables::ACCEPT || rule >= tables.rules {
            return None;
        }
        Some(Self::Goto(tables.lengths.get(rule), tables.heads.get(rule)))
    }
}

/// The reductions of a bottom-up parser.
pub trait LrActions<'input>: Actions<'input> {
    /// Runs the action of `rule`.
    ///
    /// # Errors
    /// If the action fails.
    fn reduce(&mut self, rule: usize) -> Result<Shape, Error<Self::Error>>;
}

/// Runs an LR automaton. The stack holds the states below the current one.
#[inline(always)]
pub fn run_lr<'input, A, I>(actions: &mut A, cursor: &mut Cursor, input: &mut I) -> Exit<A::Error>
where
    A: LrActions<'input>,
    I: Input<'input, Token = A::Token>,
{
    let Some(tables) = actions.spec().machine.bottom_up() else { unreachable!("a bottom-up parser has LR tables") };
    let Position { mut depth, mut state } = cursor.position;
    let mut token = cursor.lookahead;
    // Only a scanner reads this, so other parsers do not keep it.
    let mut untouched = if core::mem::take(&mut cursor.split) == SplitStatus::Rebuilt { 0 } else { depth };
    let mut cells = cursor.stack.cells.as_mut_slice();
    if I::IS_TEXT && token == TokenKind::NONE {
        token = input.advance();
    }
    // The last token that was seen. Any will do for a state that needs none.
    let mut column = if token == TokenKind::NONE { TokenKind::END } else { token };

    let exit = loop {
        // `action` tests this too, but most reductions come from such states, and here they skip the test for a token.
        let action = if state >= tables.states {
            LrAction::Reduce(state - tables.states)
        } else {
            if !I::IS_TEXT && token == TokenKind::NONE && state < tables.first_blind_state {
                token = input.advance_on(ParserStack { cells, depth, state, untouched });
                untouched = depth;
                cursor.fetched_at = Position { depth, state };
                cursor.overwritten.clear();
                if token == TokenKind::NONE {
                    break Exit::Starved;
                }
                column = token;
            }
            tables.action(state, if I::IS_TEXT { token } else { column })
        };
        let rule = match action {
            LrAction::Reduce(rule) => rule,
            LrAction::Shift(target) => {
                if depth >= cells.len() {
                    let Some(grown) = cursor.stack.grow() else { break Exit::too_deep(input) };
                    cells = grown;
                }
                if let Err(error) = actions.shift(token, input) {
                    break Exit::Failed(error);
                }
                // The end of the input is never used up, so shifting it is no progress in a recovery.
                if let Some(control) = actions.control().filter(|_| token != TokenKind::END) {
                    control.after_shift();
                }
                // A rule that takes the end of the input leaves it as the lookahead. It is not fetched again, so
                // that the expected tokens are those from before the rule took it.
                let pauses = actions.pauses_after(token);
                let stays = !I::IS_TEXT && token == TokenKind::END && target != tables.states + LrTables::ACCEPT;
                if stays {
                    cursor.overwritten.push((depth, cells[depth]));
                } else {
                    token = if I::IS_TEXT { input.advance() } else { TokenKind::NONE };
                }
                cells[depth] = state as u32;
                depth += 1;
                state = target;
                if pauses {
                    break Exit::Starved;
                }
                continue;
            }
        };
        let shape = match actions.reduce(rule) {
            Ok(shape) => shape,
            Err(error) => {
                cursor.failed_length = Some(tables.lengths.get(rule));
                break Exit::Failed(error);
            }
        };
        let length = match shape {
            Shape::Goto(length, _) | Shape::To(length, _) => length,
            Shape::Stop if rule == LrTables::ACCEPT => break Exit::Accepted,
            Shape::Stop => break Exit::Rejected,
        };
        if length == 0 {
            if depth >= cells.len() {
                let Some(grown) = cursor.stack.grow() else { break Exit::too_deep(input) };
                cells = grown;
            }
            if !I::IS_TEXT {
                cursor.overwritten.push((depth, cells[depth]));
            }
            cells[depth] = state as u32;
        }
        depth = depth + 1 - length;
        untouched = untouched.min(depth - 1);
        state = match shape {
            Shape::Goto(_, head) => tables.gotos.get(head, cells[depth - 1] as usize),
            Shape::To(_, target) => target,
            Shape::Stop => state,
        };
        let can_drop = token != TokenKind::NONE && token != TokenKind::END;
        if actions.control().is_some_and(|control| control.after_reduction(depth - 1, can_drop)) {
            token = if I::IS_TEXT { input.advance() } else { TokenKind::NONE };
        }
    };
    cursor.position = Position { depth, state };
    cursor.lookahead = token;
    exit
}

/// The state code after a nonterminal, for a parser that is code.
#[inline(always)]
pub fn goto(spec: &Spec, stack: &[u32], nonterminal: usize) -> usize {
    match (&spec.machine, stack.last()) {
        (Machine::Lr(tables), Some(&top)) => tables.gotos.get(nonterminal, top as usize),
        _ => super::values::missing_value(),
    }
}
