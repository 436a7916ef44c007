//! A map and a set in the order of their keys, which are quick to compile.
//!
//! `BTreeMap` adds some 70 functions to every user's build for each type of key and value. Here entries stay where they
//! were pushed, and their order is kept by code that all types share. After `b`, `c` and `a` were inserted, the
//! entries are `[b, c, a]` and the ranking is `[2, 0, 1]`.

use std::borrow::Borrow;
use std::cmp::Ordering;

use super::ranking::{Positions, Ranking};

#[derive(Clone, Debug)]
pub struct SortedMap<K, V> {
    /// A removed entry leaves a gap.
    entries: Vec<Option<(K, V)>>,
    ranking: Ranking,
}

impl<K, V> Default for SortedMap<K, V> {
    fn default() -> Self {
        Self { entries: Vec::new(), ranking: Ranking::default() }
    }
}

impl<K, V> SortedMap<K, V> {
    fn at(&self, position: usize) -> &(K, V) {
        let Some(entry) = &self.entries.as_slice()[position] else { unreachable!("a gap has no rank") };
        entry
    }

    pub fn is_empty(&self) -> bool {
        self.ranking.is_empty()
    }

    pub fn iter(&self) -> Iter<'_, K, V> {
        Iter { map: self, positions: self.ranking.positions() }
    }

    pub fn keys(&self) -> impl Iterator<Item = &K> + Clone {
        self.iter().map(|(key, _)| key)
    }

    pub fn values(&self) -> impl Iterator<Item = &V> {
        self.iter().map(|(_, value)| value)
    }

    /// In the order of insertion.
    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut V> {
        self.entries.iter_mut().filter_map(|entry| Some(&mut entry.as_mut()?.1))
    }

    fn compare<Q: Ord + ?Sized>(&self, position: usize, key: &Q) -> Ordering
    where
        K: Borrow<Q>,
    {
        self.at(position).0.borrow().cmp(key)
    }

    pub fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let Ok(rank) = self.ranking.search(&|position| self.compare(position, key)) else { return None };
        Some(&self.at(self.ranking.position(rank)).1)
    }

    pub fn get_mut<Q: Ord + ?Sized>(&mut self, key: &Q) -> Option<&mut V>
    where
        K: Borrow<Q>,
    {
        let Ok(rank) = self.ranking.search(&|position| self.compare(position, key)) else { return None };
        Some(&mut self.entries[self.ranking.position(rank)].as_mut()?.1)
    }

    pub fn contains_key<Q: Ord + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.get(key).is_some()
    }

    pub fn remove<Q: Ord + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        let Ok(rank) = self.ranking.search(&|position| self.compare(position, key)) else { return None };
        Some(self.entries[self.ranking.remove(rank)].take()?.1)
    }
}

impl<K: Ord, V> SortedMap<K, V> {
    /// The key's value. If the key was there, `value` comes back unused.
    fn offer(&mut self, key: K, value: V) -> (&mut V, Option<V>) {
        let (position, unused) = match self.ranking.search(&|position| self.compare(position, &key)) {
            Ok(rank) => (self.ranking.position(rank), Some(value)),
            Err(rank) => {
                self.ranking.insert(rank, self.entries.len());
                self.entries.push(Some((key, value)));
                (self.entries.len() - 1, None)
            }
        };
        let Some((_, kept)) = &mut self.entries.as_mut_slice()[position] else { unreachable!("a gap has no rank") };
        (kept, unused)
    }

    /// Gives the value that it replaces.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let (kept, unused) = self.offer(key, value);
        Some(std::mem::replace(kept, unused?))
    }

    pub fn get_or_insert(&mut self, key: K, value: V) -> &mut V {
        self.offer(key, value).0
    }

    pub fn get_or_default(&mut self, key: K) -> &mut V
    where
        V: Default,
    {
        self.offer(key, V::default()).0
    }

    pub fn into_entries(mut self) -> Vec<(K, V)> {
        let mut sorted = Vec::new();
        for position in self.ranking.positions() {
            if let Some(entry) = self.entries.as_mut_slice()[position].take() {
                sorted.push(entry);
            }
        }
        sorted
    }
}

pub struct Iter<'a, K, V> {
    map: &'a SortedMap<K, V>,
    positions: Positions<'a>,
}

// A derive would ask for keys and values that can be cloned.
impl<K, V> Clone for Iter<'_, K, V> {
    fn clone(&self) -> Self {
        Self { map: self.map, positions: self.positions.clone() }
    }
}

impl<'a, K, V> Iterator for Iter<'a, K, V> {
    type Item = (&'a K, &'a V);

    fn next(&mut self) -> Option<Self::Item> {
        let (key, value) = self.map.at(self.positions.next()?);
        Some((key, value))
    }
}

impl<'a, K, V> IntoIterator for &'a SortedMap<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Iter<'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

#[derive(Clone, Debug)]
pub struct SortedSet<T>(SortedMap<T, ()>);

impl<T> Default for SortedSet<T> {
    fn default() -> Self {
        Self(SortedMap::default())
    }
}

impl<T: Ord> SortedSet<T> {
    /// Returns whether the member is new.
    pub fn insert(&mut self, member: T) -> bool {
        self.0.offer(member, ()).1.is_none()
    }

    pub fn contains(&self, member: &T) -> bool {
        self.0.contains_key(member)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.keys()
    }

    pub fn into_members(self) -> Vec<T> {
        self.0.into_entries().into_iter().map(|(member, ())| member).collect()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn it_agrees_with_the_standard_map() {
        let mut random = fastrand::Rng::with_seed(5);
        for bound in [1, 5, 3000] {
            let (mut map, mut model) = (SortedMap::default(), BTreeMap::new());
            for step in 0..bound * 6 {
                let key = random.u32(..bound);
                match random.u8(..4) {
                    0 => assert_eq!(map.remove(&key), model.remove(&key)),
                    1 if step % 2 == 0 => assert_eq!(map.get(&key), model.get(&key)),
                    1 => assert_eq!(map.get_mut(&key), model.get_mut(&key)),
                    2 => assert_eq!(map.get_or_insert(key, step), model.entry(key).or_insert(step)),
                    _ => assert_eq!(map.insert(key, step), model.insert(key, step)),
                }
            }
            assert!(map.iter().eq(&model));
            assert_eq!(map.clone().into_entries(), Vec::from_iter(model.clone()));
            for key in 0..bound {
                assert_eq!((map.remove(&key), map.is_empty()), (model.remove(&key), model.is_empty()));
            }
        }
    }
}
