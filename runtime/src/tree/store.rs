//! The nodes of a tree, in one list of 20 bytes each.
//!
//! A node stands before its descendants. As no text is left out, a node ends where the next one after its
//! descendants starts, so only starts are kept.

use alloc::vec::Vec;

use super::shapes::Role;

/// A node's role, its kind, and whether it is a leaf, from the highest bits to the lowest.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Label(u32);

/// Where a [`Label`]'s role starts. The generator checks that roles fit above the kinds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct RoleShift(u32);

impl RoleShift {
    #[inline]
    pub fn above(kinds: usize) -> Self {
        Self(kinds.next_power_of_two().trailing_zeros() + 1)
    }
}

impl Label {
    #[inline]
    pub fn leaf(kind: usize) -> Self {
        Self((kind as u32) << 1 | 1)
    }

    #[inline]
    pub fn branch(kind: usize) -> Self {
        Self((kind as u32) << 1)
    }

    /// It must have no role so far.
    #[inline]
    pub fn with(self, role: Role, shift: RoleShift) -> Self {
        Self(self.0 | role.0 << shift.0)
    }

    #[inline]
    pub fn is_leaf(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn kind(self, shift: RoleShift) -> usize {
        (self.0 & ((1 << shift.0) - 1)) as usize >> 1
    }

    #[inline]
    pub fn role(self, shift: RoleShift) -> Role {
        Role(self.0 >> shift.0)
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Entry {
    pub label: Label,
    /// The low bits of its first offset.
    pub start: u32,
    pub depth: u32,
    pub parent: u32,
    /// The place after its last descendant.
    pub end: u32,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Store {
    pub entries: Vec<Entry>,
    pub role_shift: RoleShift,
    /// For each 4 GiB of the text after the first: the first node that starts there or later.
    wraps: Vec<u32>,
}

impl Store {
    pub fn new(entries: Vec<Entry>, role_shift: RoleShift) -> Self {
        Self { entries, role_shift, wraps: Vec::new() }
    }

    /// The place of the next node.
    pub fn next_index(&self) -> u32 {
        u32::try_from(self.entries.len() + 1).expect("a tree has fewer than 2^32 nodes") - 1
    }

    /// Adds a node that has no descendants so far.
    pub fn push(&mut self, label: Label, start: usize, depth: usize, parent: u32) {
        let index = self.next_index();
        self.wraps.resize((start as u64 >> 32) as usize, index);
        self.entries.push(Entry { label, start: start as u32, depth: depth as u32, parent, end: index + 1 });
    }

    /// `None` for the place after the last node.
    #[inline]
    pub fn start(&self, index: u32) -> Option<usize> {
        let high = self.wraps.partition_point(|&first| first <= index) as u64;
        Some((high << 32 | u64::from(self.entries.get(index as usize)?.start)) as usize)
    }

    /// The last node that starts no later than `offset`.
    pub fn last_from(&self, offset: usize) -> u32 {
        let (mut first, mut count) = (0, self.next_index());
        while count > 1 {
            let half = count / 2;
            if self.start(first + half).is_some_and(|start| start <= offset) {
                first += half;
            }
            count -= half;
        }
        first
    }
}

#[cfg(all(test, target_pointer_width = "64"))]
mod tests {
    use super::*;

    #[test]
    fn offsets_may_pass_four_gibibytes() {
        let starts = [0, 7, (1 << 32) - 1, 1 << 32, 1 << 32, (3 << 32) + 5, (3 << 32) + 9];
        let mut store = Store::new(Vec::new(), RoleShift::above(4));
        starts.iter().for_each(|&start| store.push(Label::leaf(3), start, 1, 0));
        assert_eq!((0..7).filter_map(|index| store.start(index)).collect::<Vec<_>>(), starts);
        assert_eq!([6, 1 << 32, 2 << 32, 4 << 32].map(|offset| store.last_from(offset)), [0, 4, 4, 6]);
    }
}
