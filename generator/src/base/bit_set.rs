//! Sets of typed indices. Plain loops over words keep them quick in an unoptimised build script.

use std::marker::PhantomData;

use super::Index;

/// A set of indices below a fixed bound. Sets that are combined must have the same bound.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitSet<I> {
    words: Box<[u64]>,
    index: PhantomData<I>,
}

impl<I: Index> BitSet<I> {
    pub fn new(bound: usize) -> Self {
        Self { words: vec![0; bound.div_ceil(64)].into(), index: PhantomData }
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

    #[inline(always)]
    pub fn contains(&self, member: I) -> bool {
        let index = member.index();
        self.words[index / 64] >> (index % 64) & 1 == 1
    }

    /// Returns whether the member is new.
    #[inline(always)]
    pub fn insert(&mut self, member: I) -> bool {
        let index = member.index();
        let before = self.words[index / 64];
        self.words[index / 64] |= 1 << (index % 64);
        before != self.words[index / 64]
    }

    pub fn remove(&mut self, member: I) {
        self.words[member.index() / 64] &= !(1 << (member.index() % 64));
    }

    pub fn clear(&mut self) {
        self.words.fill(0);
    }

    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Returns whether the set grew.
    pub fn union_with(&mut self, other: &Self) -> bool {
        let (mut added, mut at) = (0, 0);
        while at < self.words.len() {
            added |= other.words[at] & !self.words[at];
            self.words[at] |= other.words[at];
            at += 1;
        }
        added != 0
    }

    pub fn subtract(&mut self, other: &Self) {
        self.words.iter_mut().zip(&other.words).for_each(|(word, other)| *word &= !other);
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let words = self.words.iter().zip(&other.words).map(|(word, other)| word & other).collect();
        Self { words, index: PhantomData }
    }

    pub fn intersects(&self, other: &Self) -> bool {
        self.words.iter().zip(&other.words).any(|(word, other)| word & other != 0)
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
            Some(I::new((next_word - 1) * 64 + bit))
        })
    }
}
