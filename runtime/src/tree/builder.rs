//! Builds a tree from what a parser does, with no actions.

use alloc::vec::Vec;

use super::draft::{Draft, ERROR, Run};
use super::{Tree, layout};
use crate::input::source::Source;
use crate::recover::Listener;
use crate::span::{Span, cover};
use crate::tables::{Column, TokenKind};

/// How a grammar's rules become nodes.
#[derive(Debug)]
pub struct TreeShapes<K: 'static> {
    /// By token, and then by kind of rule. The end of the input stands for skipped text here, and
    /// `error` for what recovery gave up.
    pub kinds: &'static [K],
    /// Where each rule's steps start, and where the last one's end.
    pub starts: Column,
    /// For each rule: its length, and then steps. `0` takes its next symbol. `n + 1, k` joins the last
    /// `n` things taken or joined, under a node of kind `k`, or under none if `k` is 0.
    pub steps: Column,
    /// How many symbols each top-down nonterminal takes over from its caller.
    pub inputs: Column,
}

/// Takes the shifts and reductions of a parse.
pub struct TreeBuilder<K: 'static> {
    shapes: &'static TreeShapes<K>,
    drafts: Vec<Draft>,
    stack: Vec<Run>,
    /// What recovery left out. It goes back in where its span says.
    discarded: Vec<Run>,
    /// The stack for the steps of one rule, kept for its allocation.
    joined: Vec<Run>,
}

impl<K: Copy> TreeBuilder<K> {
    /// An empty one.
    pub fn new(shapes: &'static TreeShapes<K>) -> Self {
        Self { shapes, drafts: Vec::new(), stack: Vec::new(), discarded: Vec::new(), joined: Vec::new() }
    }

    fn node(&mut self, kind: usize, is_leaf: bool, children: Run) -> Run {
        let first_child = children.ends.map(|(first, _)| first);
        self.drafts.push(Draft { kind, is_leaf, span: children.span, first_child, next_sibling: None });
        Run { ends: Some((self.drafts.len() - 1, self.drafts.len() - 1)), ..children }
    }

    fn token(&mut self, kind: TokenKind, span: Span) -> Run {
        let span = if span.range().is_empty() { cover([], 0) } else { span };
        self.node(kind.index(), kind != TokenKind::ERROR, Run { ends: None, span })
    }

    /// Adds a token.
    pub fn shift(&mut self, kind: TokenKind, span: Span) {
        if kind == TokenKind::END {
            self.assume(None);
        } else {
            let leaf = self.token(kind, span);
            self.stack.push(leaf);
        }
    }

    /// Joins the symbols of a rule.
    pub fn reduce(&mut self, rule: usize) {
        let TreeShapes { starts, steps, .. } = self.shapes;
        let mut steps = (starts.get(rule)..starts.get(rule + 1)).map(|place| steps.get(place));
        let first = self.stack.len() - steps.next().unwrap_or(0);
        let mut next = first;
        while let Some(step) = steps.next() {
            let run = if step == 0 {
                next += 1;
                self.stack[next - 1]
            } else {
                let children = join(&mut self.drafts, self.joined.drain(self.joined.len() - (step - 1)..));
                steps.next().filter(|&kind| kind != 0).map_or(children, |kind| self.node(kind, false, children))
            };
            self.joined.push(run);
        }
        self.stack.truncate(first);
        self.stack.append(&mut self.joined);
    }

    /// The tree of whatever was added. If that is not one node, its root is an error.
    pub fn finish<S: Source + ?Sized>(mut self, source: &S) -> Tree<'_, K, S> {
        let all = join(&mut self.drafts, self.stack.drain(..));
        let root = match all.ends {
            Some((first, last)) if first == last && !self.drafts[first].is_leaf => first,
            _ => self.node(ERROR, false, all).ends.map_or(0, |(only, _)| only),
        };
        layout::lay_out(source, self.shapes.kinds, &self.drafts, root, self.discarded)
    }
}

fn join(drafts: &mut [Draft], runs: impl Iterator<Item = Run>) -> Run {
    runs.fold(Run { ends: None, span: cover([], 0) }, |left, right| {
        let ends = match (left.ends, right.ends) {
            (Some((first, before)), Some((after, last))) => {
                drafts[before].next_sibling = Some(after);
                Some((first, last))
            }
            (only, None) | (None, only) => only,
        };
        Run { ends, span: cover([left.span, right.span], left.span.end.max(right.span.end)) }
    })
}

impl<K: Copy> Listener for TreeBuilder<K> {
    fn shift(&mut self, kind: TokenKind, span: Span) {
        self.shift(kind, span);
    }

    fn insert(&mut self, kind: TokenKind) {
        self.shift(kind, Span::default());
    }

    fn reduce(&mut self, rule: usize) {
        self.reduce(rule);
    }

    fn skip(&mut self, kind: TokenKind, span: Span) {
        let leaf = self.token(kind, span);
        self.discarded.push(leaf);
    }

    fn pop(&mut self) -> Option<Span> {
        let run = self.stack.pop()?;
        // An `error` holds nothing itself: what it covers is among the discarded already.
        let is_error = run.ends.is_some_and(|(first, last)| first == last && self.drafts[first].kind == ERROR);
        self.discarded.extend((!is_error).then_some(run));
        Some(run.span)
    }

    fn assume(&mut self, nonterminal: Option<usize>) {
        let taken = nonterminal.map_or(0, |nonterminal| self.shapes.inputs.get(nonterminal));
        let run = join(&mut self.drafts, self.stack.drain(self.stack.len() - taken..));
        self.stack.push(run);
    }
}
