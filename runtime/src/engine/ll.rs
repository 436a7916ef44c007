//! The top-down loop.

use super::{Actions, Cursor, Exit, Position};
use crate::error::Error;
use crate::input::Input;
use crate::tables::{Instruction, LlTables, Machine, TokenKind};

/// The actions of a table-driven top-down parser.
pub trait LlActions<'input>: Actions<'input> {
    /// Runs the action of `rule`.
    ///
    /// # Errors
    /// If the action fails.
    fn reduce(&mut self, rule: usize) -> Result<(), Error<Self::Error>>;
}

/// Runs an LL(1) program. The state is the place of the next instruction.
#[inline(always)]
pub fn run_ll<'input, A, I>(actions: &mut A, cursor: &mut Cursor, input: &mut I) -> Exit<A::Error>
where
    A: LlActions<'input>,
    I: Input<'input, Token = A::Token>,
{
    let Machine::Ll(tables) = &actions.spec().machine else { unreachable!("a top-down parser has LL tables") };
    let Position { mut depth, mut state } = cursor.position;
    let mut token = cursor.lookahead;
    let mut cells = cursor.stack.cells.as_mut_slice();
    if I::IS_TEXT && token == TokenKind::NONE {
        token = input.advance();
    }

    // Instructions are tried in the order in which they mostly come. That predicts better than one jump for all.
    let exit = 'run: loop {
        // Text is always a token ahead. Other input is read no sooner than needed.
        macro_rules! fetch {
            ($looks:expr) => {
                if !I::IS_TEXT && token == TokenKind::NONE && $looks {
                    token = input.advance();
                    cursor.fetched_at = Position { depth, state };
                    cursor.overwritten.clear();
                    if token == TokenKind::NONE {
                        break 'run Exit::Starved;
                    }
                }
            };
        }
        while let instruction @ (Instruction::Call(next) | Instruction::Jump(next)) = tables.instruction(state) {
            fetch!(next < tables.first_blind_nonterminal);
            let column = if I::IS_TEXT || token != TokenKind::NONE { token.index() } else { 0 };
            let place = tables.predictions.get(next, column);
            if let Instruction::Call(_) = instruction {
                if place == LlTables::EMPTY {
                    state += 1;
                    continue;
                }
                if depth >= cells.len() {
                    let Some(grown) = cursor.stack.grow() else { break 'run Exit::too_deep(input) };
                    cells = grown;
                }
                if !I::IS_TEXT && depth < cursor.fetched_at.depth {
                    cursor.overwritten.push((depth, cells[depth]));
                }
                cells[depth] = state as u32 + 1;
                depth += 1;
            }
            state = place;
        }
        if let Instruction::Match(wanted) = tables.instruction(state) {
            fetch!(true);
            if wanted != token {
                break Exit::Rejected;
            }
            if let Err(error) = actions.shift(token, input) {
                break Exit::Failed(error);
            }
            token = if I::IS_TEXT { input.advance() } else { TokenKind::NONE };
            state += 1;
            if actions.pauses_after(wanted) {
                break Exit::Starved;
            }
        }
        if let Instruction::Reduce(rule) = tables.instruction(state) {
            if let Err(error) = actions.reduce(rule) {
                break Exit::Failed(error);
            }
            state += 1;
        }
        match tables.instruction(state) {
            Instruction::Return => {
                depth -= 1;
                state = cells[depth] as usize;
            }
            Instruction::Accept => break Exit::Accepted,
            Instruction::Reject => break Exit::Rejected,
            _ => {}
        }
    };
    cursor.position = Position { depth, state };
    cursor.lookahead = token;
    exit
}
