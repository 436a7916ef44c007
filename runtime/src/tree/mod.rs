//! Lossless syntax trees, for grammars with `%tree`.

pub(crate) mod builder;
mod draft;
mod layout;
pub mod parse;

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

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

/// A syntax tree whose leaves, in order, are the whole input. `K` is the grammar's `NodeKind`, and `S` is
/// `[u8]` under `%input bytes`.
///
/// It is one flat list, so nothing that is done with it recurses. `{}` prints it on one line, and
/// `{:#}` prints a line for each node.
#[derive(PartialEq, Eq)]
pub struct Tree<'input, K, S: ?Sized = str> {
    source: &'input S,
    /// Each node before its descendants.
    nodes: Vec<Entry<K>>,
}

impl<K: Clone, S: ?Sized> Clone for Tree<'_, K, S> {
    fn clone(&self) -> Self {
        Self { source: self.source, nodes: self.nodes.clone() }
    }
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
pub struct Node<'tree, 'input, K, S: ?Sized = str> {
    tree: &'tree Tree<'input, K, S>,
    index: usize,
}

impl<K, S: ?Sized> Clone for Node<'_, '_, K, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, S: ?Sized> Copy for Node<'_, '_, K, S> {}

impl<'input, K, S: ?Sized> Tree<'input, K, S> {
    /// The node that spans the whole input.
    pub fn root(&self) -> Node<'_, 'input, K, S> {
        Node { tree: self, index: 0 }
    }
}

impl<'tree, 'input, K: Copy, S: Source + ?Sized> Node<'tree, 'input, K, S> {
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
    pub fn text(self) -> &'input S {
        self.tree.source.slice(self.span())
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

/// Bytes as a string literal.
struct Literal<'a>(&'a [u8]);

impl fmt::Display for Literal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("\"")?;
        for chunk in self.0.utf8_chunks() {
            let quoted = alloc::format!("{:?}", chunk.valid());
            f.write_str(&quoted[1..quoted.len() - 1])?;
            chunk.invalid().iter().try_for_each(|byte| write!(f, "\\x{byte:02X}"))?;
        }
        f.write_str("\"")
    }
}

impl<K: Copy + fmt::Debug, S: Source + ?Sized> fmt::Display for Node<'_, '_, K, S> {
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
                    write!(f, " {}", Literal(node.text().bytes()))?;
                }
                continue;
            }
            (node.depth()..open).try_for_each(|_| f.write_str(")"))?;
            open = node.depth() + usize::from(!node.is_leaf());
            f.write_str(if is_first { "" } else { " " })?;
            if node.is_leaf() { write!(f, "{}", Literal(node.text().bytes())) } else { write!(f, "({kind:?}") }?;
        }
        (self.depth()..open).try_for_each(|_| f.write_str(")"))
    }
}

impl<K: Copy + fmt::Debug, S: Source + ?Sized> fmt::Debug for Node<'_, '_, K, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<K: Copy + fmt::Debug, S: Source + ?Sized> fmt::Display for Tree<'_, K, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl<K: Copy + fmt::Debug, S: Source + ?Sized> fmt::Debug for Tree<'_, K, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
