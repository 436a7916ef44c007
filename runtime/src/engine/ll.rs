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

    let exit = loop {
        let instruction = tables.instruction(state);
        let looks = match instruction {
            Instruction::Match(_) => true,
            Instruction::Call(next) | Instruction::Jump(next) => next < tables.first_blind_nonterminal,
            _ => false,
        };
        if token == TokenKind::NONE && looks {
            token = input.advance();
            if !I::IS_TEXT {
                cursor.fetched_at = Position { depth, state };
                cursor.overwritten.clear();
            }
            if token == TokenKind::NONE {
                break Exit::Starved;
            }
        }
        let column = if looks { token.index() } else { 0 };
        match instruction {
            Instruction::Match(wanted) if wanted == token => {
                if let Err(error) = actions.shift(token, input) {
                    break Exit::Failed(error);
                }
                token = TokenKind::NONE;
                state += 1;
                if actions.pauses_after(wanted) {
                    break Exit::Starved;
                }
            }
            Instruction::Call(next) => {
                let place = tables.predictions.get(next, column);
                if place == LlTables::EMPTY {
                    state += 1;
                    continue;
                }
                if depth >= cells.len() {
                    let Some(grown) = cursor.stack.grow() else { break Exit::too_deep(input) };
                    cells = grown;
                }
                if !I::IS_TEXT && depth < cursor.fetched_at.depth {
                    cursor.overwritten.push((depth, cells[depth]));
                }
                cells[depth] = state as u32 + 1;
                depth += 1;
                state = place;
            }
            Instruction::Jump(next) => state = tables.predictions.get(next, column),
            Instruction::Reduce(rule) => {
                if let Err(error) = actions.reduce(rule) {
                    break Exit::Failed(error);
                }
                state += 1;
            }
            Instruction::Return => {
                depth -= 1;
                state = cells[depth] as usize;
            }
            Instruction::Accept => break Exit::Accepted,
            Instruction::Match(_) | Instruction::Reject => break Exit::Rejected,
        }
    };
    cursor.position = Position { depth, state };
    cursor.lookahead = token;
    exit
}
