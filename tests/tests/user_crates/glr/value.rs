//! What the actions of the random grammars compute. The compiled program and the oracle both have this file.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::num::Wrapping;
use std::ops::Range;

/// Stands for a set of trees. Joining sets before a rule is applied gives the same as joining them after.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Trees {
    count: Wrapping<u64>,
    sum_of_hashes: Wrapping<u64>,
}

pub fn leaf(digit: u64) -> Trees {
    Trees { count: Wrapping(1), sum_of_hashes: Wrapping(digit) }
}

pub fn node(log: &mut Vec<u64>, rule: usize, spans: &[Range<usize>], parts: &[Trees]) -> Trees {
    let mut hasher = DefaultHasher::new();
    (rule, spans).hash(&mut hasher);
    let mut trees = leaf(hasher.finish() | 1);
    for (part, place) in parts.iter().zip(1..) {
        trees.count *= part.count;
        trees.sum_of_hashes *= part.sum_of_hashes + part.count * Wrapping(2 * place);
    }
    log.push(trees.sum_of_hashes.0 % 1000);
    trees
}

pub fn join(one: Trees, other: Trees) -> Trees {
    Trees { count: one.count + other.count, sum_of_hashes: one.sum_of_hashes + other.sum_of_hashes }
}
