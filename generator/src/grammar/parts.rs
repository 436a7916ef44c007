//! What the nodes of a tree can have as children.

use super::symbol::TokenId;
use crate::base::define_index;
use crate::source::Span;

define_index!(ProductionId);

/// `%tree`.
#[derive(Clone, Copy, Debug)]
pub struct TreeSetting {
    pub span: Span,
    pub is_typed: bool,
}

/// How a production's operands show in a tree. It is known only under `%tree`.
#[derive(Clone, Debug, Default)]
pub enum Outline {
    #[default]
    Hidden,
    /// One for each operand.
    Parts(Vec<Part>),
    /// For a suffix: each operand is, or is inside, the host's part at that position.
    Rest { host: ProductionId, positions: Vec<usize> },
}

/// A symbol or an EBNF form in an alternative.
#[derive(Clone, Debug, Default)]
pub struct Part {
    /// Its `[name]`.
    pub name: Option<String>,
    /// Each child once.
    pub members: Vec<Member>,
    /// Whether it can hold several nodes beside separators.
    pub holds_several: bool,
    pub is_ebnf: bool,
    pub has_only_literals: bool,
}

#[derive(Clone, Debug)]
pub struct Member {
    pub child: Child,
    pub is_repeated: bool,
    /// Whether it is only the separator of a list, or a literal beside something else in a group.
    pub is_separator: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Child {
    Token(TokenId),
    /// By its name without arguments.
    Rule(String),
}
