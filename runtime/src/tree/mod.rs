//! Lossless syntax trees, for grammars with `%tree`.

pub(crate) mod builder;
mod draft;
mod layout;
mod node;
pub mod parse;
mod placed;
mod print;
mod quick;
pub mod shapes;
mod skips;
mod store;
pub mod typed;
mod valid;

use alloc::vec::Vec;

pub use self::node::{Node, Tree};
use crate::error::{BoxError, Error};
use crate::input::source::Source;

/// What `parse_tree` found.
#[derive(Debug)]
#[non_exhaustive]
pub struct ParsedTree<'input, K: Copy, E = BoxError, S: Source + ?Sized = str> {
    /// The tree of the whole input, valid or not.
    pub tree: Tree<'input, K, S>,
    /// Every syntax error, in the order of the input.
    pub errors: Vec<Error<E>>,
}
