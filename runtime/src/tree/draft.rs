//! The nodes of a tree while it is being built.

use crate::span::Span;
use crate::tables::TokenKind;

pub(super) const SKIPPED: usize = TokenKind::END.0 as usize;
pub(super) const ERROR: usize = TokenKind::ERROR.0 as usize;

/// A node, before the text between tokens is filled in.
pub(super) struct Draft {
    pub kind: usize,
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
