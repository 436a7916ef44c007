//! The loops that run a grammar's tables and actions. They stop at the first token that does not
//! fit, and can be resumed; messages and recovery are built around them.

pub mod control;
mod cursor;
pub mod direct;
pub mod ll;
pub mod llk;
pub mod lr;
pub mod shared;
pub mod values;

pub use cursor::{Cursor, Start};
pub(crate) use cursor::{Position, SplitStatus};

use self::control::Control;
use crate::error::Error;
use crate::input::Input;
use crate::span::Span;
use crate::tables::{Spec, TokenKind};

/// The values of a parse under way, and the actions that make them.
pub trait Actions<'input> {
    /// The grammar's token enum.
    type Token;
    /// The grammar's error type.
    type Error;

    /// The grammar's tables.
    fn spec(&self) -> &'static Spec;

    /// Keeps what later actions need of the current token.
    ///
    /// # Errors
    /// If the token's action fails.
    fn shift<I>(&mut self, kind: TokenKind, input: &mut I) -> Result<(), Error<Self::Error>>
    where
        I: Input<'input, Token = Self::Token>;

    /// The state of recovery, in a grammar that has `error` rules.
    #[inline(always)]
    fn control(&mut self) -> Option<&mut Control> {
        None
    }

    /// Drops what is kept of the symbol that led to an LR state, and gives its span if that was kept.
    fn discard(&mut self, _state: usize) -> Option<Span> {
        None
    }

    /// Hears of a token that recovery passes over.
    fn skip(&mut self, _kind: TokenKind, _span: Span) {}

    /// Whether the loop is to stop for now, having shifted that token.
    #[inline(always)]
    fn pauses_after(&self, _kind: TokenKind) -> bool {
        false
    }
}

/// Actions together with the loop that suits their tables.
pub trait Engine<'input>: Actions<'input> {
    /// The grammar's tables, for a loop that runs without the engine. Parsers from release 0.1.0 do not tell them.
    const SPEC: Option<&'static Spec> = None;

    /// Whether shifts and [`replay`](Self::replay), in the order of the tables' steps, do all that `run` does.
    const CAN_REPLAY: bool = false;

    /// Runs the action of a rule that another loop has reduced.
    ///
    /// # Errors
    /// If the action fails.
    fn replay(&mut self, _rule: usize) -> Result<(), Error<Self::Error>> {
        unreachable!("this engine cannot replay")
    }

    /// Parses on from `cursor` until it cannot.
    fn run<I>(&mut self, cursor: &mut Cursor, input: &mut I) -> Exit<Self::Error>
    where
        I: Input<'input, Token = Self::Token, Error = Self::Error>;
}

/// Why an engine stopped.
pub enum Exit<E> {
    /// The input is a sentence, and its value is on the stacks.
    Accepted,
    /// The cursor's lookahead cannot come next.
    Rejected,
    /// The input has no token for now, or the actions have asked for a pause.
    Starved,
    /// An action failed, or the input nests deeper than the limit.
    Failed(Error<E>),
}

impl<E> Exit<E> {
    #[inline]
    fn too_deep<'input>(input: &impl Input<'input>) -> Self {
        Self::Failed(Error::too_deep(input.span().range()))
    }
}
