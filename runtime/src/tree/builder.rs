//! Builds a tree from what a parser does, with no actions.

use alloc::vec::Vec;

use super::draft::{Draft, Run};
use super::layout;
use super::node::Tree;
use super::shapes::{Appendix, ERROR, Role, TreeShapes};
use super::skips::Skips;
use super::store::{RoleShift, Store};
use crate::input::source::Source;
use crate::recover::Listener;
use crate::span::{Span, cover};
use crate::tables::{Column, TokenKind};

/// Takes the shifts and reductions of a parse.
pub struct TreeBuilder {
    /// The columns of its [`TreeShapes`]. Without their kinds, the builder is compiled once for all grammars.
    starts: Column,
    steps: Column,
    inputs: Column,
    appendix: Appendix,
    drafts: Vec<Draft>,
    stack: Vec<Run>,
    /// What recovery left out. It goes back in where its span says.
    discarded: Vec<Run>,
    /// The stack for the steps of one rule, kept for its allocation.
    joined: Vec<Run>,
}

impl TreeBuilder {
    /// An empty one.
    pub fn new<K>(shapes: &TreeShapes<K>) -> Self {
        let (&TreeShapes { starts, steps, inputs, .. }, appendix) = (shapes, shapes.appendix());
        let (drafts, stack, discarded, joined) = Default::default();
        Self { starts, steps, inputs, appendix, drafts, stack, discarded, joined }
    }

    fn node(&mut self, kind: usize, is_leaf: bool, children: Run) -> Run {
        let first_child = children.ends.map(|(first, _)| first);
        let (role, span) = (Role::default(), children.span);
        self.drafts.push(Draft { kind, role, is_leaf, span, first_child, next_sibling: None });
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
        let (start, end) = (self.starts.get(rule), self.starts.get(rule + 1));
        let first = self.stack.len() - self.steps.get(start);
        let (mut next, mut place) = (first, start + 1);
        while place < end {
            let (step, role) = (self.steps.get(place), self.appendix.role(place));
            let run = if step == 0 {
                (next, place) = (next + 1, place + 1);
                self.stack[next - 1]
            } else {
                let children = join(&mut self.drafts, self.joined.drain(self.joined.len() - (step - 1)..));
                place += 2;
                Some(self.steps.get(place - 1))
                    .filter(|&kind| kind != 0)
                    .map_or(children, |kind| self.node(kind, false, children))
            };
            let mut member = run.ends.filter(|_| role != Role::default()).map(|(first, _)| first);
            while let Some(draft) = member.map(|member| &mut self.drafts[member]) {
                (draft.role, member) = (role, draft.next_sibling);
            }
            self.joined.push(run);
        }
        self.stack.truncate(first);
        self.stack.append(&mut self.joined);
    }

    /// The tree of whatever was added. If that is not one node, its root is an error.
    pub fn finish<'input, K, S: Source + ?Sized>(
        self,
        shapes: &TreeShapes<K>,
        source: &'input S,
    ) -> Tree<'input, K, S> {
        self.finish_with(shapes, source, Skips::Unnamed)
    }

    pub(super) fn finish_with<'input, K, S: Source + ?Sized>(
        self,
        shapes: &TreeShapes<K>,
        source: &'input S,
        skips: Skips,
    ) -> Tree<'input, K, S> {
        Tree::new(source, shapes, self.store(source.bytes().len(), RoleShift::above(shapes.kinds.len()), skips))
    }

    fn store(mut self, length: usize, role_shift: RoleShift, skips: Skips) -> Store {
        let all = join(&mut self.drafts, self.stack.drain(..));
        let root = match all.ends {
            Some((first, last)) if first == last && !self.drafts[first].is_leaf => first,
            _ => self.node(ERROR, false, all).ends.map_or(0, |(only, _)| only),
        };
        layout::lay_out(Store::new(Vec::new(), role_shift), length, &self.drafts, root, self.discarded, skips)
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

impl Listener for TreeBuilder {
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
        let taken = nonterminal.map_or(0, |nonterminal| self.inputs.get(nonterminal));
        let run = join(&mut self.drafts, self.stack.drain(self.stack.len() - taken..));
        self.stack.push(run);
    }
}
