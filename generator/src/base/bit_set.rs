//! Sets of typed indices. Plain loops over words keep them quick in an unoptimised build script.

use std::marker::PhantomData;
use std::ops::Range;

use super::Index;

/// A set of indices below a fixed bound.
///
/// It stores the words from its least member to its greatest, and no others. A grammar with thousands
/// of tokens has as many sets of a few tokens, which would otherwise take quadratic space.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitSet<I> {
    /// The first and the last are not zero, so equal sets are stored alike.
    words: Vec<u64>,
    /// How many words come before them; zero in an empty set.
    skipped: u32,
    bound: u32,
    index: PhantomData<I>,
}

impl<I: Index> BitSet<I> {
    pub fn new(bound: usize) -> Self {
        Self { words: Vec::new(), skipped: 0, bound: bound as u32, index: PhantomData }
    }

    pub fn of(bound: usize, members: impl IntoIterator<Item = I>) -> Self {
        let mut set = Self::new(bound);
        set.extend(members);
        set
    }

    pub fn extend(&mut self, members: impl IntoIterator<Item = I>) {
        for member in members {
            self.insert(member);
        }
    }

    /// The word at that place among all, stored or not.
    #[inline(always)]
    fn word(&self, place: usize) -> u64 {
        let (words, at) = (self.words.as_slice(), place.wrapping_sub(self.skipped as usize));
        if at < words.len() { words[at] } else { 0 }
    }

    /// Stores at least that many words from that place on, and gives them.
    #[inline(always)]
    fn words_mut(&mut self, place: usize, count: usize) -> &mut [u64] {
        if place < self.skipped as usize || place + count > self.skipped as usize + self.words.len() {
            self.widen(place, place + count);
        }
        &mut self.words.as_mut_slice()[place - self.skipped as usize..]
    }

    fn widen(&mut self, start: usize, end: usize) {
        let skipped = if self.words.is_empty() { start } else { self.skipped as usize };
        let (length, added_before) = (self.words.len(), skipped.saturating_sub(start));
        self.words.resize(added_before + length.max(end.saturating_sub(skipped)), 0);
        if added_before > 0 {
            self.words.copy_within(..length, added_before);
            self.words[..added_before].fill(0);
        }
        self.skipped = (skipped - added_before) as u32;
    }

    fn trim(&mut self) {
        while let [.., 0] = self.words[..] {
            self.words.pop();
        }
        match self.words.iter().position(|&word| word != 0) {
            None => self.skipped = 0,
            Some(0) => {}
            Some(zeros) => {
                self.words.drain(..zeros);
                self.skipped += zeros as u32;
            }
        }
    }

    /// The places where both store a word.
    fn overlap(&self, other: &Self) -> Range<usize> {
        let end = |set: &Self| set.skipped as usize + set.words.len();
        self.skipped.max(other.skipped) as usize..end(self).min(end(other))
    }

    #[inline(always)]
    pub fn contains(&self, member: I) -> bool {
        let index = member.index();
        self.word(index / 64) >> (index % 64) & 1 == 1
    }

    /// Returns whether the member is new.
    #[inline(always)]
    pub fn insert(&mut self, member: I) -> bool {
        let index = member.index();
        debug_assert!(index < self.bound as usize);
        let word = &mut self.words_mut(index / 64, 1)[0];
        let before = *word;
        *word |= 1 << (index % 64);
        before != *word
    }

    pub fn remove(&mut self, member: I) {
        if self.contains(member) {
            self.words_mut(member.index() / 64, 1)[0] &= !(1 << (member.index() % 64));
            self.trim();
        }
    }

    pub fn clear(&mut self) {
        self.words.clear();
        self.skipped = 0;
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Returns whether the set grew.
    pub fn union_with(&mut self, other: &Self) -> bool {
        let theirs = other.words.as_slice();
        if theirs.is_empty() {
            return false;
        }
        let ours = self.words_mut(other.skipped as usize, theirs.len());
        let (mut added, mut at) = (0, 0);
        while at < theirs.len() {
            added |= theirs[at] & !ours[at];
            ours[at] |= theirs[at];
            at += 1;
        }
        added != 0
    }

    pub fn subtract(&mut self, other: &Self) {
        self.overlap(other).for_each(|place| self.words[place - self.skipped as usize] &= !other.word(place));
        self.trim();
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let overlap = self.overlap(other);
        let skipped = overlap.start as u32;
        let words = overlap.map(|place| self.word(place) & other.word(place)).collect();
        let mut shared = Self { words, skipped, bound: self.bound, index: PhantomData };
        shared.trim();
        shared
    }

    pub fn intersects(&self, other: &Self) -> bool {
        self.overlap(other).any(|place| self.word(place) & other.word(place) != 0)
    }

    /// The members in rising order.
    pub fn iter(&self) -> impl Iterator<Item = I> {
        let (mut next_word, mut bits) = (0, 0u64);
        std::iter::from_fn(move || {
            while bits == 0 {
                if next_word == self.words.len() {
                    return None;
                }
                bits = self.words[next_word];
                next_word += 1;
            }
            let bit = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(I::new((self.skipped as usize + next_word - 1) * 64 + bit))
        })
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    const BOUND: usize = 600;

    #[test]
    fn it_agrees_with_the_standard_set_and_stores_equal_sets_alike() {
        let mut random = fastrand::Rng::with_seed(5);
        let (mut set, mut model) = (BitSet::<usize>::new(BOUND), BTreeSet::new());
        for _ in 0..5_000 {
            let mut members: BTreeSet<_> = (0..random.usize(..3)).map(|_| random.usize(..BOUND)).collect();
            members.extend(model.iter().filter(|_| random.bool()));
            let other = BitSet::of(BOUND, members.iter().rev().copied());
            assert_eq!(set.intersects(&other), !model.is_disjoint(&members));
            match random.u8(..5) {
                0 => (set, model) = (set.intersection(&other), &model & &members),
                1 => {
                    set.subtract(&other);
                    model = &model - &members;
                }
                2 => {
                    members.iter().for_each(|&member| set.remove(member));
                    model = &model - &members;
                }
                _ => {
                    assert_eq!(set.union_with(&other), !members.is_subset(&model));
                    model.extend(&members);
                }
            }
            assert!(set.iter().eq(model.iter().copied()) && set == BitSet::of(BOUND, model.iter().copied()));
            assert!(members.iter().all(|&member| set.contains(member) == model.contains(&member)));
        }
    }

    #[test]
    fn a_set_of_near_members_is_small_whatever_its_bound() {
        assert_eq!(BitSet::of(1 << 20, [500_000, 500_001]).words.len(), 1);
    }
}
