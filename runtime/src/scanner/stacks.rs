//! Stacks that share their lower parts, so that a lexer's place is cheap to copy however deep they are.

use alloc::vec::Vec;

/// One of the stacks. The default is the empty one.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct StackId(usize);

struct Node<T> {
    top: T,
    below: StackId,
}

pub(crate) struct Stacks<T> {
    /// Stack `n` is node `n - 1`.
    nodes: Vec<Node<T>>,
    /// By stack: the last few that were made from it. Most pushes come to one of them again, which saves memory.
    above: Vec<[StackId; 2]>,
}

impl<T: Copy + PartialEq> Stacks<T> {
    pub const fn new() -> Self {
        Self { nodes: Vec::new(), above: Vec::new() }
    }

    pub fn push(&mut self, below: StackId, top: T) -> StackId {
        self.above.resize(self.nodes.len() + 1, Default::default());
        let recent = self.above[below.0];
        recent.into_iter().find(|&stack| self.pop(stack).is_some_and(|(known, _)| known == top)).unwrap_or_else(|| {
            self.nodes.push(Node { top, below });
            self.above[below.0] = [StackId(self.nodes.len()), recent[0]];
            StackId(self.nodes.len())
        })
    }

    pub fn pop(&self, stack: StackId) -> Option<(T, StackId)> {
        let node = &self.nodes[stack.0.checked_sub(1)?];
        Some((node.top, node.below))
    }
}
