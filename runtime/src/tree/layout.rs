//! Writes a tree out flat, and fills the gaps between its tokens so that no text is lost.
//!
//! Take `sum : N '+' N` and the text `1 + ? 2`, of which recovery has discarded `?`. The draft of `sum`
//! has three leaves. Each gap between them becomes a leaf of skipped text, and what was discarded goes
//! back in by its span, under an error node: `(sum "1" " " "+" " " (error "?") " " "2")`.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::draft::{Draft, Run};
use super::shapes::{ERROR, Role, SKIPPED};
use super::skips::Skips;
use super::store::{Label, Store};

/// A node whose children are being written.
#[derive(Clone, Copy)]
struct Open {
    index: u32,
    /// The offset that it ends at, or before.
    limit: usize,
    next_child: Option<usize>,
    is_error: bool,
    /// Whether it was made here for what recovery discarded, and takes the next such runs too.
    is_for_discarded: bool,
}

struct Writer<'input> {
    store: Store,
    skips: Skips<'input>,
    open: Vec<Open>,
    /// How much of the text is in leaves so far.
    written: usize,
}

/// Fills `store` with the tree of a text of that length.
pub(super) fn lay_out(
    store: Store,
    length: usize,
    drafts: &[Draft],
    root: usize,
    mut discarded: Vec<Run>,
    skips: Skips,
) -> Store {
    discarded.retain(|run| !run.span.range().is_empty());
    discarded.sort_by_key(|run| Reverse(run.span.start));
    let mut writer = Writer { store, skips, open: Vec::new(), written: 0 };
    writer.enter(drafts[root].kind, Role::default(), length, drafts[root].first_child, false);
    while let Some(&Open { index, limit, next_child, is_error, is_for_discarded }) = writer.open.last() {
        let child = next_child.map(|child| &drafts[child]);
        let gap_end = match child {
            Some(child) if child.span.range().is_empty() => writer.written,
            Some(child) => child.span.start,
            None => limit,
        };
        if let Some(run) = discarded.last().filter(|run| run.span.start < gap_end).copied() {
            writer.skip_to(run.span.start);
            if is_error && child.is_none() {
                discarded.pop();
                writer.set_next_child(run.ends.map(|(first, _)| first));
            } else {
                writer.enter(ERROR, Role::default(), gap_end, None, true);
            }
        } else if let Some(child) = child {
            writer.skip_to(gap_end);
            writer.set_next_child(child.next_sibling);
            let (end, role) = (writer.written.max(child.span.end), if is_error { Role::default() } else { child.role });
            if child.is_leaf {
                writer.leaf(child.kind, role, end)
            } else {
                writer.enter(child.kind, role, end, child.first_child, false)
            }
        } else {
            if !is_for_discarded {
                writer.skip_to(gap_end)
            }
            writer.store.entries[index as usize].end = writer.store.next_index();
            writer.open.pop();
        }
    }
    writer.store.entries.shrink_to_fit();
    writer.store
}

impl Writer<'_> {
    fn add(&mut self, label: Label, role: Role) {
        let parent = self.open.last().map_or(0, |open| open.index);
        self.store.push(label.with(role, self.store.role_shift), self.written, self.open.len(), parent);
    }

    fn enter(&mut self, kind: usize, role: Role, limit: usize, next_child: Option<usize>, is_for_discarded: bool) {
        let index = self.store.next_index();
        self.add(Label::branch(kind), role);
        self.open.push(Open { index, limit, next_child, is_error: kind == ERROR, is_for_discarded });
    }

    fn leaf(&mut self, kind: usize, role: Role, end: usize) {
        self.add(Label::leaf(kind), role);
        self.written = end;
    }

    fn skip_to(&mut self, offset: usize) {
        while self.written < offset {
            let (span, kind) = self.skips.first_in(self.written..offset).unwrap_or((self.written..offset, SKIPPED));
            if self.written < span.start {
                self.leaf(SKIPPED, Role::default(), span.start);
            }
            self.leaf(kind, Role::default(), span.end);
        }
    }

    fn set_next_child(&mut self, child: Option<usize>) {
        if let Some(open) = self.open.last_mut() {
            open.next_child = child;
        }
    }
}
