//! Hash tables for keys that are a few indices. The standard hasher takes longer over those than a search's own step.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};

pub type IndexKeyedMap<K, V> = HashMap<K, V, BuildHasherDefault<WordHasher>>;
pub type IndexKeyedSet<T> = HashSet<T, BuildHasherDefault<WordHasher>>;

/// One multiplication for each word.
#[derive(Default)]
pub struct WordHasher(u64);

/// 2⁶⁴ over the golden ratio, which spreads near numbers far apart.
const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

impl Hasher for WordHasher {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.write_usize(usize::from(byte));
        }
    }

    #[inline]
    fn write_u32(&mut self, word: u32) {
        self.write_usize(word as usize);
    }

    /// The rotation brings down the product's high bits, which depend on the whole word.
    #[inline]
    fn write_usize(&mut self, word: usize) {
        self.0 = (self.0 ^ word as u64).wrapping_mul(MULTIPLIER).rotate_left(26);
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
