//! Follows a split with a few plain LR stacks. That is enough for most splits, and costs far less than a graph.
//!
//! Every step of every stack makes a node, which knows the node below it and the top before the step. Take
//! `s : a 'x' 'y' | b 'x' 'z'`, where `a` and `b` are both an `N`, and the input `N x z`:
//!
//! | node | step | below | before |
//! |---|---|---|---|
//! | 1 | (`N` is on top) | 0 | |
//! | 2, 3 | reduce `a`, reduce `b` | 0 | 1 |
//! | 4, 5 | shift `x` | 2, 3 | 2, 3 |
//! | 6 | shift `z` | 5 | 5 |
//!
//! One stack is left, and its steps are the chain 6, 5, 3. Two steps that make the same state on the same node are two
//! derivations of one symbol. If `%dprec` prefers one, the node gets its chain. All else is left to the graph.

use alloc::vec::Vec;

use crate::tables::{GlrTables, LrAction, TokenKind};

/// The stacks may take this many steps on a token. As they are not joined, their number can grow exponentially.
const STEPS_FOR_A_TOKEN: usize = 128;

/// The rule of a node that a shift made.
const SHIFTED: u32 = u32::MAX;

/// Nodes are numbered on from the cells of the stack below them.
#[derive(Clone, Copy)]
struct Node {
    state: u32,
    below: u32,
    before: u32,
    rule: u32,
}

/// Kept from split to split for its allocations.
#[derive(Default)]
pub(crate) struct Branches {
    nodes: Vec<Node>,
    /// Where the nodes start that have taken the last token.
    tops: usize,
    shifts: Vec<Node>,
}

/// A shift, or else a reduction by the rule, and the state after it.
pub(crate) struct Step {
    pub rule: Option<usize>,
    pub state: usize,
}

impl Branches {
    /// Starts with that state, on a stack of that depth.
    #[inline]
    pub fn reset(&mut self, depth: usize, state: usize) {
        self.nodes.clear();
        self.nodes.push(Node { state: state as u32, below: depth.saturating_sub(1) as u32, before: 0, rule: SHIFTED });
        self.tops = 0;
    }

    /// Takes the token on all stacks, and gives the number of those that are left. `None` if that needs a graph.
    #[inline(always)]
    pub fn take(&mut self, tables: &GlrTables, stack: &[u32], token: TokenKind) -> Option<usize> {
        let (mut next, first_reduced) = (self.tops, self.nodes.len());
        self.shifts.clear();
        while let Some(&Node { state, .. }) = self.nodes.get(next) {
            if next - self.tops > STEPS_FOR_A_TOKEN {
                return None;
            }
            let top = (stack.len() + next) as u32;
            let (mut action, mut others) = tables.first_action(state as usize, token);
            loop {
                match action {
                    LrAction::Shift(target) => {
                        self.shifts.push(Node { state: target as u32, below: top, before: top, rule: SHIFTED });
                    }
                    LrAction::Reduce(rule) if rule == tables.lr.rules => {}
                    LrAction::Reduce(rule) => self.reduce(tables, stack, top, rule, first_reduced)?,
                }
                let Some(place) = others.next() else { break };
                action = tables.listed_action(place);
            }
            next += 1;
        }
        self.tops = self.nodes.len();
        self.shifts.iter().for_each(|&node| self.nodes.push(node));
        Some(self.shifts.len())
    }

    #[inline(always)]
    fn reduce(&mut self, tables: &GlrTables, stack: &[u32], top: u32, rule: usize, first_reduced: usize) -> Option<()> {
        let (mut below, mut length) = (top as usize, tables.lr.lengths.get(rule));
        while length > 0 && below >= stack.len() {
            (below, length) = (self.nodes[below - stack.len()].below as usize, length - 1);
        }
        below -= length;
        let from = stack.get(below).map_or_else(|| self.nodes[below - stack.len()].state, |&state| state);
        let state = tables.lr.gotos.get(tables.lr.heads.get(rule), from as usize);
        let node = Node { state: state as u32, below: below as u32, before: top, rule: rule as u32 };
        match self.nodes[first_reduced..].iter_mut().find(|it| (it.state, it.below) == (node.state, node.below)) {
            None => self.nodes.push(node),
            Some(rival) => match [rival.rule, node.rule].map(|rule| tables.ranks.get(rule as usize)) {
                [old, new] if old == 0 || new == 0 || old == new => return None,
                [old, new] if old < new => *rival = node,
                _ => {}
            },
        }
        Some(())
    }

    /// The steps of the only stack that is left, in order. `depth` is that of the stack below.
    #[inline]
    pub fn steps(&mut self, depth: usize) -> impl Iterator<Item = Step> {
        // The chain is turned round in place.
        let (mut at, mut after) = (self.tops, 0);
        while at > 0 {
            let before = core::mem::replace(&mut self.nodes[at].before, after as u32);
            (at, after) = (before as usize - depth, at);
        }
        core::iter::from_fn(move || {
            let Node { state, before, rule, .. } = *self.nodes.get(after).filter(|_| after > 0)?;
            after = before as usize;
            Some(Step { rule: (rule != SHIFTED).then_some(rule as usize), state: state as usize })
        })
    }
}
