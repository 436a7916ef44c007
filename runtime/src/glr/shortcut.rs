//! Takes a whole split at once, if [`Branches`] can.

use alloc::vec::Vec;

use super::branches::{Branches, Step};
use super::tracked::Tracked;
use crate::engine::lr::LrActions;
use crate::engine::{Actions, Cursor, Position, SplitStatus};
use crate::error::Error;
use crate::input::Input;
use crate::input::adapters::Held;
use crate::tables::{GlrTables, TokenKind};

/// Reads tokens until one stack is left, and tells whether that happened. If not, the cursor's lookahead is the token
/// after those in `tokens`. The cursor knows nothing of the stacks meanwhile, so the input must not ask for them.
#[inline(always)]
pub(super) fn read<'input, I: Input<'input>>(
    branches: &mut Branches,
    tables: &GlrTables,
    cursor: &mut Cursor,
    input: &mut I,
    tokens: &mut Vec<Held<'input, I::Token, I::Error>>,
) -> bool {
    let (Position { depth, state }, mut token) = (cursor.position, cursor.lookahead);
    let stack = &cursor.stack.cells[..depth];
    branches.reset(depth, state);
    while token != TokenKind::END && token != TokenKind::NONE {
        let Some(stacks @ 1..) = branches.take(tables, stack, token) else { break };
        tokens.push(Held::new(token, input.span(), input.take()));
        if stacks == 1 {
            cursor.lookahead = TokenKind::NONE;
            return true;
        }
        token = input.advance();
    }
    cursor.lookahead = token;
    false
}

/// Takes the steps of that stack, as the LR loop would have.
#[inline(always)]
pub(super) fn play<'input, A: LrActions<'input>>(
    branches: &mut Branches,
    tables: &GlrTables,
    cursor: &mut Cursor,
    mut actions: Tracked<A>,
    tokens: &mut [Held<'input, A::Token, A::Error>],
) -> Result<(), Error<A::Error>> {
    let (Position { mut depth, mut state }, mut next) = (cursor.position, 0);
    for Step { rule, state: target } in branches.steps(depth) {
        let (token, length) = (&mut tokens[next], rule.map_or(0, |rule| tables.lr.lengths.get(rule)));
        if length == 0 {
            if depth >= cursor.stack.cells.len() && cursor.stack.grow().is_none() {
                return Err(Error::too_deep(token.span().range()));
            }
            cursor.stack.cells[depth] = state as u32;
        }
        match rule {
            Some(rule) => actions.reduce_late(rule, length)?,
            None => {
                actions.shift(token.kind, token)?;
                next += 1;
            }
        }
        (depth, state) = (depth + 1 - length, target);
    }
    (cursor.position, cursor.split) = (Position { depth, state }, SplitStatus::Rebuilt);
    Ok(())
}
