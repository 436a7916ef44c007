//! The searches that the accessors of `%tree typed` are made of. An accessor then picks by kind.

use super::node::Node;
use super::shapes::Role;
use crate::input::source::Source;

/// The children that are in no field.
pub fn unnamed_children<'tree, 'input, K: Copy, S: Source + ?Sized>(
    node: Node<'tree, 'input, K, S>,
) -> impl Iterator<Item = Node<'tree, 'input, K, S>> {
    node.children().filter(|child| !child.is_field(None))
}

/// Those of them in a part that comes after so many parts which could have their kind.
pub fn children_after<'tree, 'input, K: Copy, S: Source + ?Sized>(
    node: Node<'tree, 'input, K, S>,
    earlier: u32,
) -> impl Iterator<Item = Node<'tree, 'input, K, S>> {
    node.children().filter(move |child| child.role() == Role::unnamed(earlier))
}

/// The child that a view of `node` passes on to.
pub fn lone_child<'tree, 'input, K: Copy, S: Source + ?Sized>(
    node: Node<'tree, 'input, K, S>,
) -> Option<Node<'tree, 'input, K, S>> {
    node.children().find(|child| child.role() == Role::ALONE)
}
