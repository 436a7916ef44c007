//! Builds the tree of valid text, in passes that hardly branch.
//!
//! The parse leaves a list of *atoms*, which are the tokens and the empty nodes, and a list of nodes. Each node has a
//! range of atoms. Take `(sum (term 1) + 2)`: three nodes open at the first atom, counting its leaf, and two close at
//! it. Running sums of those counts give each atom's place and depth in the finished tree, and from them each node's.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::shapes::{Appendix, Role, SKIPPED, TreeShapes};
use super::skips::Skips;
use super::store::{Entry, Label, RoleShift, Store};
use crate::span::Span;
use crate::tables::{Column, TokenKind};

#[derive(Clone, Copy)]
struct Atom {
    start: u32,
    end: u32,
    /// How many nodes start here, and how many end here. Layout turns them into its leaf's place and depth.
    opens: u32,
    closes: u32,
    /// The outermost node that starts here.
    top: u32,
}

struct Spanning {
    label: Label,
    first: u32,
    last: u32,
    /// How many nodes inside it start where it does.
    rank: u32,
}

/// What a rule's steps come to. It is worked out when the rule is first reduced.
#[derive(Clone, Copy)]
enum Digest {
    Unknown,
    /// One node over all its symbols, the first of which may be alone.
    Node {
        length: u16,
        label: Label,
        first_role: Role,
    },
    Helper {
        length: u16,
    },
    Steps,
}

pub(super) struct QuickBuilder {
    starts: Column,
    steps: Column,
    appendix: Appendix,
    role_shift: RoleShift,
    digests: Vec<Digest>,
    atoms: Vec<Atom>,
    nodes: Vec<Spanning>,
    /// The first atom of each symbol.
    stack: Vec<u32>,
    /// The stack for the steps of one rule.
    joined: Vec<Range<u32>>,
    /// The nodes that start with an empty one. That has to move up to their first token.
    led_by_empty: Vec<u32>,
    /// The end of the last token, and how many tokens have skipped text before them.
    written: u32,
    gaps: usize,
    /// Whether an `%inline` rule was empty before another symbol. Atoms can only be added at the end.
    has_given_up: bool,
}

impl QuickBuilder {
    /// Offsets are kept in 32 bits.
    pub const LONGEST_TEXT: usize = u32::MAX as usize / 4;

    pub fn new<K>(shapes: &TreeShapes<K>) -> Self {
        let (&TreeShapes { starts, steps, kinds, .. }, appendix) = (shapes, shapes.appendix());
        let (role_shift, digests) = (RoleShift::above(kinds.len()), vec![Digest::Unknown; starts.len()]);
        let (atoms, nodes, stack, joined, led_by_empty) = Default::default();
        let (written, gaps, has_given_up) = (0, 0, false);
        Self {
            starts,
            steps,
            appendix,
            role_shift,
            digests,
            atoms,
            nodes,
            stack,
            joined,
            led_by_empty,
            written,
            gaps,
            has_given_up,
        }
    }

    #[inline(always)]
    fn add_atom(&mut self, label: Label, start: u32, end: u32) {
        let (first, top) = (self.atoms.len() as u32, self.nodes.len() as u32);
        self.atoms.push(Atom { start, end, opens: 1, closes: 1, top });
        self.nodes.push(Spanning { label, first, last: first, rank: 0 });
    }

    #[inline(always)]
    pub fn shift(&mut self, kind: TokenKind, span: Span) {
        self.stack.push(self.atoms.len() as u32);
        if kind != TokenKind::END {
            let (start, end) =
                if span.start < span.end { (span.start as u32, span.end as u32) } else { (self.written, self.written) };
            self.gaps += usize::from(start > self.written);
            self.written = end;
            self.add_atom(Label::leaf(kind.index()), start, end);
        }
    }

    /// Adds a node over these atoms. If there are none, they must be at the end.
    #[inline(always)]
    fn wrap(&mut self, label: Label, first_role: Role, Range { start: first, end }: Range<u32>) {
        if first == end {
            return self.add_atom(label, self.written, self.written);
        }
        let (atom, top) = (&mut self.atoms[first as usize], self.nodes.len() as u32);
        let (rank, is_empty, inner) = (atom.opens, atom.start == atom.end, &mut self.nodes[atom.top as usize]);
        inner.label = inner.label.with(first_role, self.role_shift);
        (atom.opens, atom.top) = (rank + 1, top);
        self.atoms[end as usize - 1].closes += 1;
        self.nodes.push(Spanning { label, first, last: end - 1, rank });
        if is_empty {
            self.led_by_empty.push(top);
        }
    }

    /// Makes one symbol of so many, and gives its atoms.
    #[inline(always)]
    fn collapse(&mut self, length: usize) -> Range<u32> {
        let (kept, end) = (self.stack.len() - length, self.atoms.len() as u32);
        self.stack.push(end);
        self.stack.truncate(kept + 1);
        self.stack[kept]..end
    }

    #[inline(always)]
    pub fn reduce(&mut self, rule: usize) {
        match self.digests[rule] {
            Digest::Node { length, label, first_role } => {
                let atoms = self.collapse(length.into());
                self.wrap(label, first_role, atoms);
            }
            Digest::Helper { length } => _ = self.collapse(length.into()),
            Digest::Unknown | Digest::Steps => self.reduce_by_steps(rule),
        }
    }

    fn digest(&self, start: usize, end: usize) -> Digest {
        let Ok(length) = u16::try_from(self.steps.get(start)) else { return Digest::Steps };
        let first_role = self.appendix.role(start + 1);
        let has_roles = (start + 2..end).any(|place| self.appendix.role(place) != Role::default());
        match self.steps.get(end - 1) {
            _ if has_roles || end - start != usize::from(length) + 3 => Digest::Steps,
            0 if first_role == Role::default() => Digest::Helper { length },
            kind @ 1.. if first_role == Role::default() || first_role == Role::ALONE && length == 1 => {
                Digest::Node { length, label: Label::branch(kind), first_role }
            }
            _ => Digest::Steps,
        }
    }

    #[inline(never)]
    fn reduce_by_steps(&mut self, rule: usize) {
        let (start, end) = (self.starts.get(rule), self.starts.get(rule + 1));
        if matches!(self.digests[rule], Digest::Unknown) {
            self.digests[rule] = self.digest(start, end);
        }
        let (kept, mut place) = (self.stack.len() - self.steps.get(start), start + 1);
        self.stack.push(self.atoms.len() as u32);
        let (mut next, mut at) = (kept, self.stack[kept]);
        while place < end {
            let (step, role) = (self.steps.get(place), self.appendix.role(place));
            let mut first = at;
            if step == 0 {
                (next, place) = (next + 1, place + 1);
                at = self.stack[next];
            } else {
                let (kind, kept) = (self.steps.get(place + 1), self.joined.len() - (step - 1));
                (first, place) = (self.joined.get(kept).map_or(at, |atoms| atoms.start), place + 2);
                self.joined.truncate(kept);
                if kind != 0 && first == at && next + 1 < self.stack.len() {
                    self.has_given_up = true;
                } else if kind != 0 {
                    self.wrap(Label::branch(kind), Role::default(), first..at);
                    at += u32::from(first == at);
                }
            }
            self.joined.push(first..at);
            while role != Role::default() && first < at {
                let node = &mut self.nodes[self.atoms[first as usize].top as usize];
                (node.label, first) = (node.label.with(role, self.role_shift), node.last + 1);
            }
        }
        self.joined.clear();
        self.stack.truncate(kept + 1);
    }

    /// `None` unless one node has all atoms.
    fn take_root(&mut self) -> Option<Label> {
        let Spanning { label, first, last, .. } = self.nodes.pop().filter(|_| !self.has_given_up)?;
        if label.is_leaf() || first != 0 || last as usize + 1 != self.atoms.len() {
            return None;
        }
        self.led_by_empty.pop_if(|&mut node| node as usize == self.nodes.len());
        self.atoms[0].opens -= 1;
        self.atoms[last as usize].closes -= 1;
        self.atoms.pop_if(|atom| atom.opens == 0);
        Some(label)
    }

    /// The tree of a text of that length.
    pub fn finish(mut self, length: usize, mut skips: Skips) -> Option<Store> {
        let root = self.take_root()?;
        for &node in &self.led_by_empty {
            let Spanning { first, last, .. } = self.nodes[node as usize];
            let atoms = &mut self.atoms[first as usize..=last as usize];
            if let Some(solid) = atoms.iter().position(|atom| atom.start < atom.end) {
                let start = atoms[solid].start;
                atoms[..solid].iter_mut().for_each(|atom| (atom.start, atom.end) = (start, start));
            }
        }
        // The text after the last token is the gap before one more atom, at which no node starts.
        self.atoms.push(Atom { start: length as u32, end: length as u32, opens: 0, closes: 0, top: 0 });
        let named = self.named_skips(&mut skips);
        let mut entries = vec![Entry::default(); self.nodes.len() + self.gaps + 2 * named.len() + 3];
        let count = self.place_atoms(&named, &mut entries);
        entries.truncate(count as usize);
        entries[0] = Entry { label: root, end: count, ..Entry::default() };
        for &Spanning { label, first, last, rank } in &self.nodes {
            let Atom { start, opens: place, closes: depth, .. } = self.atoms[first as usize];
            let end = self.atoms[last as usize].opens + 1;
            entries[(place - rank) as usize] = Entry { label, start, depth: depth - rank, parent: 0, end };
        }
        let mut path = vec![0; entries.iter().fold(0, |deepest, entry| entry.depth.max(deepest)) as usize + 2];
        for (index, entry) in entries.iter_mut().enumerate() {
            (entry.parent, path[entry.depth as usize + 1]) = (path[entry.depth as usize], index as u32);
        }
        entries.shrink_to_fit();
        Some(Store::new(entries, self.role_shift))
    }

    fn named_skips(&self, skips: &mut Skips) -> Vec<(Range<usize>, usize)> {
        let (mut named, mut written) = (Vec::new(), 0);
        for atom in if self.appendix.has_named_skips() { &self.atoms[..] } else { &[] } {
            while skips.may_start_before(atom.start as usize)
                && let Some((span, kind)) = skips.first_in(written..atom.start as usize)
            {
                written = span.end;
                named.push((span, kind));
            }
            written = atom.end as usize;
        }
        named
    }

    /// Writes the skipped text, and gives the number of all nodes.
    fn place_atoms(&mut self, mut named: &[(Range<usize>, usize)], entries: &mut [Entry]) -> u32 {
        let (mut count, mut depth, mut written) = (1, 1, 0);
        for atom in &mut self.atoms {
            // A leaf with no text is overwritten, which takes no branch.
            let mut add_leaf = |kind, end: u32| {
                entries[count as usize] =
                    Entry { label: Label::leaf(kind), start: written, depth, parent: 0, end: count + 1 };
                (count, written) = (count + u32::from(written < end), end);
            };
            while let [(span, kind), rest @ ..] = named
                && span.start < atom.start as usize
            {
                add_leaf(SKIPPED, span.start as u32);
                add_leaf(*kind, span.end as u32);
                named = rest;
            }
            add_leaf(SKIPPED, atom.start);
            let Atom { opens, closes, end, .. } = *atom;
            (atom.opens, atom.closes) = (count + opens - 1, depth + opens - 1);
            (count, depth, written) = (count + opens, depth + opens - closes, end);
        }
        count
    }
}
