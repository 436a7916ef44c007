//! A finished tree, and the ways through it.

use core::iter::successors;
use core::ops::Range;

use super::shapes::{Appendix, Role, TreeShapes};
use super::store::{Entry, Store};
use crate::input::source::Source;

/// A syntax tree whose leaves, in order, are the whole input. `K` is the grammar's `NodeKind`, and `S` is
/// `[u8]` under `%input bytes`.
///
/// It is one flat list, so nothing that is done with it recurses. `{}` prints it on one line, and
/// `{:#}` prints a line for each node.
pub struct Tree<'input, K, S: ?Sized = str> {
    source: &'input S,
    kinds: &'input [K],
    appendix: Appendix,
    store: Store,
}

impl<K: Clone, S: ?Sized> Clone for Tree<'_, K, S> {
    fn clone(&self) -> Self {
        Self { store: self.store.clone(), ..*self }
    }
}

impl<K: PartialEq, S: PartialEq + ?Sized> PartialEq for Tree<'_, K, S> {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source && self.store == other.store && self.kinds == other.kinds
    }
}

impl<K: Eq, S: Eq + ?Sized> Eq for Tree<'_, K, S> {}

/// A rule, a token or skipped text in a [`Tree`]. Two are equal if they are the same node of the same tree.
pub struct Node<'tree, 'input, K, S: ?Sized = str> {
    tree: &'tree Tree<'input, K, S>,
    index: u32,
}

impl<K, S: ?Sized> Clone for Node<'_, '_, K, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, S: ?Sized> Copy for Node<'_, '_, K, S> {}

impl<K, S: ?Sized> PartialEq for Node<'_, '_, K, S> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl<K, S: ?Sized> Eq for Node<'_, '_, K, S> {}

impl<'input, K, S: ?Sized> Tree<'input, K, S> {
    pub(super) fn new(source: &'input S, shapes: &TreeShapes<K>, store: Store) -> Self {
        Self { source, kinds: shapes.kinds, appendix: shapes.appendix(), store }
    }

    /// The node that spans the whole input.
    pub fn root(&self) -> Node<'_, 'input, K, S> {
        Node { tree: self, index: 0 }
    }
}

impl<'input, K, S: Source + ?Sized> Tree<'input, K, S> {
    /// The leaf that has the byte at `offset`. `None` from the end of the input on.
    pub fn node_at(&self, offset: usize) -> Option<Node<'_, 'input, K, S>> {
        (offset < self.source.bytes().len()).then(|| Node { tree: self, index: self.store.last_from(offset) })
    }
}

impl<'tree, 'input, K: Copy, S: Source + ?Sized> Node<'tree, 'input, K, S> {
    fn entry(self) -> &'tree Entry {
        &self.tree.store.entries[self.index as usize]
    }

    fn kind_number(self) -> usize {
        self.entry().label.kind(self.tree.store.role_shift)
    }

    pub(super) fn role(self) -> Role {
        self.entry().label.role(self.tree.store.role_shift)
    }

    /// Whether it is in a part with a name, and is what the name is for. With `name`, it must be that one.
    pub(super) fn is_field(self, name: Option<&str>) -> bool {
        let field = self.role().field().map(|number| self.tree.appendix.field(number));
        field.is_some_and(|it| name.is_none_or(|name| it.is_called(name)) && !it.has_separator(self.kind_number()))
    }

    /// What it is.
    pub fn kind(self) -> K {
        self.tree.kinds[self.kind_number()]
    }

    /// Whether it is a token or skipped text. A token that a repair inserted has an empty span.
    pub fn is_leaf(self) -> bool {
        self.entry().label.is_leaf()
    }

    /// Its bytes. Skipped text before and after a rule belongs to the rule's parent.
    pub fn span(self) -> Range<usize> {
        let start_of = |index| self.tree.store.start(index).unwrap_or(self.tree.source.bytes().len());
        start_of(self.index)..start_of(self.entry().end)
    }

    /// The text of its span.
    pub fn text(self) -> &'input S {
        self.tree.source.slice(self.span())
    }

    /// How many nodes are above it.
    pub fn depth(self) -> usize {
        self.entry().depth as usize
    }

    /// `None` for the root.
    pub fn parent(self) -> Option<Self> {
        (self.index > 0).then(|| Self { index: self.entry().parent, ..self })
    }

    /// Itself and the nodes above it, up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        successors(Some(self), |node| node.parent())
    }

    /// The nodes right below it, in order.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let inside = move |index: u32| (index < self.entry().end).then_some(Self { index, ..self });
        successors(inside(self.index + 1), move |child| inside(child.entry().end))
    }

    /// Itself and all nodes below it, each before its children.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index..self.entry().end).map(move |index| Self { index, ..self })
    }

    /// The child of its parent that comes after it. That may be skipped text.
    pub fn next_sibling(self) -> Option<Self> {
        let index = self.entry().end;
        (index < self.parent()?.entry().end).then_some(Self { index, ..self })
    }

    /// The child of its parent that comes before it. That may be skipped text.
    pub fn previous_sibling(self) -> Option<Self> {
        let before = Self { index: self.index.checked_sub(1)?, ..self };
        before.ancestors().nth(before.depth().checked_sub(self.depth())?)
    }

    /// The child that the grammar calls `[name]`. Of a list, it is the first item.
    pub fn field(self, name: &str) -> Option<Self> {
        self.fields(name).next()
    }

    /// Each child that the grammar calls `[name]`: the items of a list or a group, without their separators.
    pub fn fields(self, name: &str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.is_field(Some(name)))
    }
}
