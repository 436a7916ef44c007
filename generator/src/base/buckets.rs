//! The positions of a hash map's entries by their hashes, in code that does not depend on their type.
//!
//! Each bucket is a list. If the entries at 0 and 2 fall into one bucket, its head is 2, and the link of 2 leads to 0.

use std::hash::{Hash, Hasher};

/// Ends a list.
const NONE: usize = usize::MAX;

#[derive(Clone, Debug, Default)]
pub struct Buckets {
    /// Their number is a power of two, or zero.
    heads: Vec<usize>,
    /// One for each entry.
    links: Vec<Link>,
}

#[derive(Clone, Copy, Debug)]
struct Link {
    hash: u64,
    next: usize,
}

impl Buckets {
    pub fn len(&self) -> usize {
        self.links.len()
    }

    /// Keeps the memory.
    pub fn clear(&mut self) {
        self.heads.fill(NONE);
        self.links.clear();
    }

    pub fn find(&self, hash: u64, has_key: &dyn Fn(usize) -> bool) -> Option<usize> {
        let (heads, links) = (self.heads.as_slice(), self.links.as_slice());
        let mut position = if heads.is_empty() { NONE } else { heads[hash as usize & (heads.len() - 1)] };
        while position != NONE {
            if links[position].hash == hash && has_key(position) {
                return Some(position);
            }
            position = links[position].next;
        }
        None
    }

    /// Adds an entry after the others, and gives its position.
    pub fn push(&mut self, hash: u64) -> usize {
        let position = self.links.len();
        if position * 2 >= self.heads.len() {
            self.heads = vec![NONE; (self.heads.len() * 4).max(8)];
            (0..position).for_each(|earlier| self.link(earlier));
        }
        self.links.push(Link { hash, next: NONE });
        self.link(position);
        position
    }

    /// As `Vec::swap_remove`.
    pub fn swap_remove(&mut self, position: usize) {
        let last = self.links.len() - 1;
        self.unlink(last);
        if position != last {
            self.unlink(position);
            self.links[position] = self.links[last];
            self.link(position);
        }
        self.links.pop();
    }

    fn link(&mut self, position: usize) {
        let (heads, link) = (self.heads.as_mut_slice(), &mut self.links.as_mut_slice()[position]);
        let bucket = link.hash as usize & (heads.len() - 1);
        (link.next, heads[bucket]) = (heads[bucket], position);
    }

    fn unlink(&mut self, position: usize) {
        let Link { hash, next } = self.links[position];
        let bucket = hash as usize & (self.heads.len() - 1);
        let mut before = self.heads[bucket];
        if before == position {
            self.heads[bucket] = next;
            return;
        }
        while self.links[before].next != position {
            before = self.links[before].next;
        }
        self.links[before].next = next;
    }
}

pub fn hash_of<T: Hash + ?Sized>(key: &T) -> u64 {
    let mut mixer = Mixer(Mixer::FACTOR);
    key.hash(&mut mixer);
    mixer.0
}

/// Multiplies by each word, and folds the product's high half into the low one, which chooses the bucket.
struct Mixer(u64);

impl Mixer {
    /// 2⁶⁴ over the golden ratio.
    const FACTOR: u64 = 0x9e37_79b9_7f4a_7c15;
}

impl Hasher for Mixer {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, mut bytes: &[u8]) {
        while let Some((word, rest)) = bytes.split_first_chunk() {
            self.write_u64(u64::from_le_bytes(*word));
            bytes = rest;
        }
        let mut word = 1;
        while let [byte, rest @ ..] = bytes {
            (word, bytes) = (word << 8 | u64::from(*byte), rest);
        }
        self.write_u64(word);
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write_u64(&mut self, word: u64) {
        let product = (self.0 ^ word) as u128 * Self::FACTOR as u128;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }
}
