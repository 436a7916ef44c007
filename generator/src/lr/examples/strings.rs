//! Strings of symbols that are a number each, so that a search can copy and compare them in one step.

use crate::base::{HashMap, Index, define_index};
use crate::grammar::Symbol;

define_index!(
    /// Equal strings have equal numbers.
    StringId
);

#[derive(Clone, Copy)]
struct Node {
    parts: Option<(StringId, Symbol)>,
    length: u32,
    /// The first string that was made of this and one more symbol, or else the empty one.
    first_child: StringId,
}

const ROOT: Node = Node { parts: None, length: 0, first_child: Strings::EMPTY };

/// A trie: each string is a shorter one and a last symbol.
pub struct Strings {
    nodes: Vec<Node>,
    /// Most strings have one child at most, which needs no hashing.
    later_children: HashMap<(StringId, Symbol), StringId>,
}

impl Strings {
    pub const EMPTY: StringId = StringId(0);

    pub fn new() -> Self {
        Self { nodes: vec![ROOT], later_children: HashMap::default() }
    }

    /// Forgets all but the empty string.
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.nodes.push(ROOT);
        self.later_children.clear();
    }

    pub fn length(&self, string: StringId) -> usize {
        self.nodes[string.index()].length as usize
    }

    pub fn split_last(&self, string: StringId) -> Option<(StringId, Symbol)> {
        self.nodes[string.index()].parts
    }

    /// Each symbol from the last to the first, with the string before it.
    pub fn backwards(&self, string: StringId) -> impl Iterator<Item = (StringId, Symbol)> {
        std::iter::successors(self.split_last(string), |&(shorter, _)| self.split_last(shorter))
    }

    /// The string, and then `symbols` from the last to the first.
    pub fn with_reversed(&mut self, mut string: StringId, symbols: &[Symbol]) -> StringId {
        for &symbol in symbols.iter().rev() {
            let (Node { length, first_child, .. }, parts) = (self.nodes[string.index()], (string, symbol));
            let new = StringId::new(self.nodes.len());
            if first_child == Self::EMPTY {
                self.nodes[string.index()].first_child = new;
                string = new;
            } else if self.split_last(first_child) == Some(parts) {
                string = first_child;
            } else {
                string = *self.later_children.entry(parts).or_insert(new);
            }
            if string == new {
                self.nodes.push(Node { parts: Some(parts), length: length + 1, first_child: Self::EMPTY });
            }
        }
        string
    }
}
