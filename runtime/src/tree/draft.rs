//! The nodes of a tree while it is being built.

use super::shapes::Role;
use crate::span::Span;

/// A node, before the text between tokens is filled in.
pub(super) struct Draft {
    pub kind: usize,
    pub role: Role,
    pub is_leaf: bool,
    pub span: Span,
    pub first_child: Option<usize>,
    pub next_sibling: Option<usize>,
}

/// The nodes of one symbol: its first and last, if it has any. A helper rule has several.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub ends: Option<(usize, usize)>,
    pub span: Span,
}
