//! What a GLR engine has that an LR engine has not.

use alloc::vec::Vec;

use super::branches::Branches;
use super::forest::Forest;
use super::graph::Label;
use super::level::Level;
use super::replay::Replay;
use super::shelf::Shelving;
use crate::engine::lr::LrActions;
use crate::error::Error;
use crate::input::adapters::Held;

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
pub(super) type Taken<'input, T, E> = (Held<'input, T, E>, usize);

/// The state of a GLR parse, beside its stack.
pub struct Split<'input, T, E> {
    /// Where each symbol on the stack starts in the input, or `usize::MAX` if it is empty. Only the error for an
    /// ambiguity needs these.
    pub(super) starts: Vec<usize>,
    /// The end of the last token before the split.
    pub(super) end: usize,
    /// The tokens since then.
    pub(super) tokens: Vec<Taken<'input, T, E>>,
    /// No action runs after it, but the parse goes on, since a syntax error would be the real fault.
    pub(super) ambiguity: Option<Error<E>>,
    /// For a tree, which takes one derivation and goes on: the ambiguities so far.
    pub(crate) overlooked: Option<Vec<Error<E>>>,
    pub(super) branches: Branches,
    /// The tokens that those have taken.
    pub(super) ahead: Vec<Held<'input, T, E>>,
    pub(super) forest: Forest,
    pub(super) level: Level,
    pub(super) replay: Replay,
    pub(super) cells: Vec<u32>,
    pub(super) roots: Vec<Label>,
}

impl<T, E> Default for Split<'_, T, E> {
    fn default() -> Self {
        let (starts, tokens, branches, ahead, forest, level, replay, cells, roots) = Default::default();
        Self {
            starts,
            end: 0,
            tokens,
            ambiguity: None,
            overlooked: None,
            branches,
            ahead,
            forest,
            level,
            replay,
            cells,
            roots,
        }
    }
}
