//! A graph of stacks, laid out in the cells of one stack. So whatever tries tokens on a stack can try them on a graph.
//!
//! | cells | hold |
//! |---|---|
//! | below `base` | the states of the stack from before the split. Each is a node, with an edge to the one below |
//! | then | nodes: a state; twice the number of edges, plus 1 if only one stack ends there; a target and a label for each edge |
//! | last | the nodes that took the last token, how many they are, `base`, and `steps` |
//!
//! A node is known by its first cell, and never changes.

use alloc::vec::Vec;

/// The state of a parser whose cells are such a graph.
pub(crate) const SPLIT: usize = u32::MAX as usize;

/// A split may follow this many edges, and this many more for each token that it takes.
pub(crate) const STEPS: usize = 1 << 25;
const STEPS_FOR_A_TOKEN: usize = 1 << 10;

/// What an edge stands for: a symbol that is a leaf of the forest, or a node of it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Label(pub u32);

impl Label {
    /// The symbols of the stack from before the split have the positions of their states, and the tokens come after.
    pub fn leaf(position: usize) -> Self {
        Self((position as u32) << 1)
    }

    pub fn node(number: usize) -> Self {
        Self((number as u32) << 1 | 1)
    }

    /// The number of its node, or else its position.
    pub fn split(self) -> Result<usize, usize> {
        if self.0 & 1 == 1 { Ok(self.0 as usize >> 1) } else { Err(self.0 as usize >> 1) }
    }
}

/// The bottom of a real stack, with more cells on top.
pub(crate) struct Graph<'a> {
    pub lower: &'a [u32],
    pub upper: &'a mut Vec<u32>,
    pub base: usize,
    /// How many more edges the split may follow.
    pub steps: usize,
}

impl<'a> Graph<'a> {
    /// Takes the top off a stack or a graph, and puts the nodes there in `tops`. A new split gets that many steps.
    pub fn open(lower: &'a [u32], upper: &'a mut Vec<u32>, state: usize, steps: usize, tops: &mut Vec<usize>) -> Self {
        let mut graph = Self { lower, upper, base: 0, steps };
        tops.clear();
        if state == SPLIT {
            let end = graph.len() - 3;
            let start = end - graph.cell(end);
            (graph.base, graph.steps) = (graph.cell(end + 1), graph.cell(end + 2).saturating_add(STEPS_FOR_A_TOKEN));
            tops.extend((start..end).map(|at| graph.cell(at)));
            graph.truncate(start);
        } else {
            tops.push(graph.len());
            graph.upper.push(state as u32);
            graph.base = graph.len();
        }
        graph
    }

    /// The reverse of [`open`](Self::open). The state is then [`SPLIT`].
    pub fn close(&mut self, tops: &[usize]) {
        self.upper.extend(
            tops.iter().chain(&[tops.len(), self.base, self.steps.min(u32::MAX as usize)]).map(|&cell| cell as u32),
        );
    }

    /// The nodes of one stack that ends in `top`, from there down to the first from before the split. Each comes with
    /// the label of its edge. A node's first edge leads to an older one, so this ends.
    pub fn path(&self, mut top: usize) -> impl Iterator<Item = (usize, Label)> {
        core::iter::from_fn(move || {
            let (below, label) = (top >= self.base).then(|| self.edge(top, 0))?;
            Some((core::mem::replace(&mut top, below), label))
        })
    }

    /// Leaves only that stack, as plain cells, and gives its top state.
    pub fn flatten(&mut self, top: usize) -> usize {
        let (start, mut bottom) = (self.upper.len(), top);
        while bottom >= self.base {
            self.upper.push(self.cell(bottom) as u32);
            bottom = self.edge(bottom, 0).0;
        }
        self.upper.push(self.cell(bottom) as u32);
        self.upper[start..].reverse();
        self.upper.drain(bottom.saturating_sub(self.lower.len())..start);
        self.lower = &self.lower[..bottom.min(self.lower.len())];
        self.upper.pop().unwrap_or_default() as usize
    }

    pub fn len(&self) -> usize {
        self.lower.len() + self.upper.len()
    }

    fn truncate(&mut self, length: usize) {
        self.upper.truncate(length.saturating_sub(self.lower.len()));
        self.lower = &self.lower[..length.min(self.lower.len())];
    }

    /// For a node, that is its state.
    #[inline]
    pub fn cell(&self, at: usize) -> usize {
        *self.lower.get(at).unwrap_or_else(|| &self.upper[at - self.lower.len()]) as usize
    }

    #[inline]
    pub fn edge_count(&self, node: usize) -> usize {
        if node < self.base { usize::from(node > 0) } else { self.cell(node + 1) >> 1 }
    }

    #[inline]
    pub fn edge(&self, node: usize, number: usize) -> (usize, Label) {
        if node < self.base {
            return (node - 1, Label::leaf(node));
        }
        (self.cell(node + 2 + 2 * number), Label(self.cell(node + 3 + 2 * number) as u32))
    }

    /// Whether only one stack ends in the node.
    #[inline]
    pub fn is_plain(&self, node: usize) -> bool {
        node < self.base || self.cell(node + 1) & 1 == 1
    }

    /// Adds a node, which has an edge at least. The target of the first is in the graph already.
    #[inline]
    pub fn add(&mut self, state: usize, edges: &[(usize, Label)]) -> usize {
        let (node, is_plain) = (self.len(), edges.len() == 1 && self.is_plain(edges[0].0));
        self.upper.extend([state as u32, (edges.len() as u32) << 1 | u32::from(is_plain)]);
        edges.iter().for_each(|&(target, label)| self.upper.extend([target as u32, label.0]));
        node
    }
}
