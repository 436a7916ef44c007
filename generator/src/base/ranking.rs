//! The order of a sorted map's entries, in code that does not depend on their type.

use std::cmp::Ordering;

/// A longer block is halved, so that an insertion moves few positions.
const LONGEST_BLOCK: usize = 512;

/// Positions of entries, in the order of their keys. No block is empty.
#[derive(Clone, Debug, Default)]
pub struct Ranking {
    blocks: Vec<Vec<usize>>,
}

/// A place in a ranking, until that changes.
#[derive(Clone, Copy)]
pub struct Rank {
    block: usize,
    offset: usize,
}

impl Ranking {
    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    /// Where a key is, or else belongs. `compare` tells how the key at a position stands to it.
    pub fn search(&self, compare: &dyn Fn(usize) -> Ordering) -> Result<Rank, Rank> {
        let Some((_, earlier)) = self.blocks.split_last() else { return Err(Rank { block: 0, offset: 0 }) };
        let block = earlier.partition_point(|block| compare(block[block.len() - 1]).is_lt());
        match self.blocks[block].binary_search_by(|&position| compare(position)) {
            Ok(offset) => Ok(Rank { block, offset }),
            Err(offset) => Err(Rank { block, offset }),
        }
    }

    pub fn position(&self, Rank { block, offset }: Rank) -> usize {
        self.blocks[block][offset]
    }

    pub fn insert(&mut self, Rank { block, offset }: Rank, position: usize) {
        if self.blocks.is_empty() {
            self.blocks.push(Vec::new());
        }
        self.blocks[block].insert(offset, position);
        if self.blocks[block].len() > LONGEST_BLOCK {
            let upper_half = self.blocks[block].split_off(LONGEST_BLOCK / 2);
            self.blocks.insert(block + 1, upper_half);
        }
    }

    /// Gives the position that was there.
    pub fn remove(&mut self, Rank { block, offset }: Rank) -> usize {
        let position = self.blocks[block].remove(offset);
        if self.blocks[block].is_empty() {
            self.blocks.remove(block);
        }
        position
    }

    pub fn positions(&self) -> Positions<'_> {
        self.blocks.iter().flatten().copied()
    }
}

pub type Positions<'a> = std::iter::Copied<std::iter::Flatten<std::slice::Iter<'a, Vec<usize>>>>;
