//! Sorting that is quick to compile. The standard library's is built anew for each type and key,
//! and every user waits for that.

use std::cmp::Ordering;

/// Stable sorts that all share one copy of the algorithm.
pub trait Order<T> {
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K);

    fn order(&mut self)
    where
        T: Ord;
}

impl<T> Order<T> for [T] {
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        arrange(self, &|left, right| key(left).cmp(&key(right)));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        arrange(self, &T::cmp);
    }
}

fn arrange<T>(items: &mut [T], compare: &dyn Fn(&T, &T) -> Ordering) {
    let sources = sorted_positions(items.len(), &|left, right| compare(&items[left], &items[right]));
    permute(sources, &mut |left, right| items.swap(left, right));
}

/// Empty if nothing has to move.
fn sorted_positions(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..length).all(|at| compare(at - 1, at).is_le()) {
        return Vec::new();
    }
    let mut positions: Vec<_> = (0..length).collect();
    positions.sort_by(|&left, &right| compare(left, right));
    positions
}

/// Brings the item at `sources[at]` to `at`, one cycle after another.
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut at = start;
        while sources[at] != start {
            let source = std::mem::replace(&mut sources[at], at);
            swap(at, source);
            at = source;
        }
        sources[at] = at;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_stable_sort() {
        let mut random = fastrand::Rng::with_seed(3);
        for length in (0..60).flat_map(|length| [length; 10]) {
            let items: Vec<_> = (0..length).map(|_| (random.u8(..8), random.u8(..))).collect();
            let (mut found, mut expected) = (items.clone(), items);
            found.order_by(|item| item.0);
            expected.sort_by_key(|item| item.0);
            assert_eq!(found, expected);
            found.order();
            expected.sort();
            assert_eq!(found, expected);
        }
    }
}
