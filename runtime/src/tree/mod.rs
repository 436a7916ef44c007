//! Lossless syntax trees, for grammars with `%tree`.

pub(crate) mod builder;
mod draft;
mod layout;

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::error::{BoxError, Error};

/// What `parse_tree` found.
#[derive(Debug)]
#[non_exhaustive]
pub struct ParsedTree<'input, K: Copy, E = BoxError> {
    /// The tree of the whole input, valid or not.
    pub tree: Tree<'input, K>,
    /// Every syntax error, in the order of the input.
    pub errors: Vec<Error<E>>,
}

/// A syntax tree whose leaves, in order, are the whole input. `K` is the grammar's `NodeKind`.
///
/// It is one flat list, so nothing that is done with it recurses. `{}` prints it on one line, and
/// `{:#}` prints a line for each node.
#[derive(Clone, PartialEq, Eq)]
pub struct Tree<'input, K> {
    source: &'input str,
    /// Each node before its descendants.
    nodes: Vec<Entry<K>>,
}

#[derive(Clone, PartialEq, Eq)]
struct Entry<K> {
    kind: K,
    is_leaf: bool,
    span: Range<usize>,
    depth: usize,
    parent: usize,
    /// The place after its last descendant.
    end: usize,
}

/// A rule, a token or skipped text in a [`Tree`].
pub struct Node<'tree, 'input, K> {
    tree: &'tree Tree<'input, K>,
    index: usize,
}

impl<K> Clone for Node<'_, '_, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Copy for Node<'_, '_, K> {}

impl<'input, K> Tree<'input, K> {
    /// The node that spans the whole input.
    pub fn root(&self) -> Node<'_, 'input, K> {
        Node { tree: self, index: 0 }
    }
}

impl<'tree, 'input, K: Copy> Node<'tree, 'input, K> {
    fn entry(self) -> &'tree Entry<K> {
        &self.tree.nodes[self.index]
    }

    /// What it is.
    pub fn kind(self) -> K {
        self.entry().kind
    }

    /// Whether it is a token or skipped text. A token that a repair inserted has an empty span.
    pub fn is_leaf(self) -> bool {
        self.entry().is_leaf
    }

    /// Its bytes. Skipped text before and after a rule belongs to the rule's parent.
    pub fn span(self) -> Range<usize> {
        self.entry().span.clone()
    }

    /// The text of its span.
    pub fn text(self) -> &'input str {
        &self.tree.source[self.span()]
    }

    /// How many nodes are above it.
    pub fn depth(self) -> usize {
        self.entry().depth
    }

    /// `None` for the root.
    pub fn parent(self) -> Option<Self> {
        (self.index > 0).then(|| Self { index: self.entry().parent, ..self })
    }

    /// The nodes right below it, in order.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let inside = move |index: usize| (index < self.entry().end).then_some(Self { index, ..self });
        core::iter::successors(inside(self.index + 1), move |child| inside(child.entry().end))
    }

    /// Itself and all nodes below it, each before its children.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index..self.entry().end).map(move |index| Self { index, ..self })
    }
}

impl<K: Copy + fmt::Debug> fmt::Display for Node<'_, '_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// Indenting further would make the output of a deep tree quadratic.
        const DEEPEST_INDENT: usize = 64;
        let mut open = self.depth();
        for node in self.descendants() {
            let (kind, is_first) = (node.kind(), node.index == self.index);
            if f.alternate() {
                let indent = 2 * (node.depth() - self.depth()).min(DEEPEST_INDENT);
                write!(f, "{}{:indent$}{kind:?} {:?}", if is_first { "" } else { "\n" }, "", node.span())?;
                if node.is_leaf() {
                    write!(f, " {:?}", node.text())?;
                }
                continue;
            }
            (node.depth()..open).try_for_each(|_| f.write_str(")"))?;
            open = node.depth() + usize::from(!node.is_leaf());
            f.write_str(if is_first { "" } else { " " })?;
            if node.is_leaf() { write!(f, "{:?}", node.text()) } else { write!(f, "({kind:?}") }?;
        }
        (self.depth()..open).try_for_each(|_| f.write_str(")"))
    }
}

impl<K: Copy + fmt::Debug> fmt::Debug for Node<'_, '_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<K: Copy + fmt::Debug> fmt::Display for Tree<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl<K: Copy + fmt::Debug> fmt::Debug for Tree<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
