//! Writes a tree out flat, and fills the gaps between its tokens so that no text is lost.
//!
//! Take `sum : N '+' N` and the text `1 + ? 2`, of which recovery has discarded `?`. The draft of `sum`
//! has three leaves. Each gap between them becomes a leaf of skipped text, and what was discarded goes
//! back in by its span, under an error node: `(sum "1" " " "+" " " (error "?") " " "2")`.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::draft::{Draft, ERROR, Run, SKIPPED};
use super::{Entry, Tree};
use crate::input::source::Source;

/// A node whose children are being written.
struct Open {
    index: usize,
    next_child: Option<usize>,
    is_error: bool,
    /// Whether it was made here for what recovery discarded, and takes the next such runs too.
    is_for_discarded: bool,
}

struct Writer<'a, K> {
    kinds: &'a [K],
    nodes: Vec<Entry<K>>,
    open: Vec<Open>,
    /// How much of the text is in leaves so far.
    written: usize,
}

pub(super) fn lay_out<'input, K: Copy, S: Source + ?Sized>(
    source: &'input S,
    kinds: &[K],
    drafts: &[Draft],
    root: usize,
    mut discarded: Vec<Run>,
) -> Tree<'input, K, S> {
    discarded.retain(|run| !run.span.range().is_empty());
    discarded.sort_by_key(|run| Reverse(run.span.start));
    let mut writer = Writer { kinds, nodes: Vec::new(), open: Vec::new(), written: 0 };
    writer.enter(drafts[root].kind, source.bytes().len(), drafts[root].first_child, false);
    // The offset that each such node has to end before.
    let mut limits = Vec::new();
    while let Some(&Open { index, next_child, is_error, is_for_discarded }) = writer.open.last() {
        let child = next_child.map(|child| &drafts[child]);
        let gap_end = match child {
            Some(child) if child.span.range().is_empty() => writer.written,
            Some(child) => child.span.start,
            None if is_for_discarded => limits.last().copied().unwrap_or(0),
            None => writer.nodes[index].span.end,
        };
        if let Some(run) = discarded.last().filter(|run| run.span.start < gap_end).copied() {
            writer.skip_to(run.span.start);
            if is_error && child.is_none() {
                discarded.pop();
                writer.set_next_child(run.ends.map(|(first, _)| first));
            } else {
                writer.enter(ERROR, gap_end, None, true);
                limits.push(gap_end);
            }
        } else if let Some(child) = child {
            writer.skip_to(gap_end);
            writer.set_next_child(child.next_sibling);
            let end = writer.written.max(child.span.end);
            if child.is_leaf {
                writer.leaf(child.kind, end)
            } else {
                writer.enter(child.kind, end, child.first_child, false)
            }
        } else {
            if is_for_discarded {
                _ = limits.pop()
            } else {
                writer.skip_to(gap_end)
            }
            (writer.nodes[index].end, writer.nodes[index].span.end) = (writer.nodes.len(), writer.written);
            writer.open.pop();
        }
    }
    Tree { source, nodes: writer.nodes }
}

impl<K: Copy> Writer<'_, K> {
    fn add(&mut self, kind: usize, is_leaf: bool, end: usize) {
        let (depth, parent) = (self.open.len(), self.open.last().map_or(0, |open| open.index));
        self.nodes.push(Entry {
            kind: self.kinds[kind],
            is_leaf,
            span: self.written..end,
            depth,
            parent,
            end: self.nodes.len() + 1,
        });
    }

    fn enter(&mut self, kind: usize, end: usize, next_child: Option<usize>, is_for_discarded: bool) {
        self.add(kind, false, end);
        self.open.push(Open { index: self.nodes.len() - 1, next_child, is_error: kind == ERROR, is_for_discarded });
    }

    fn leaf(&mut self, kind: usize, end: usize) {
        self.add(kind, true, end);
        self.written = end;
    }

    fn skip_to(&mut self, offset: usize) {
        if offset > self.written {
            self.leaf(SKIPPED, offset);
        }
    }

    fn set_next_child(&mut self, child: Option<usize>) {
        if let Some(open) = self.open.last_mut() {
            open.next_child = child;
        }
    }
}
