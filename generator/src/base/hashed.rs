//! A hash map and a hash set that are quick to compile. They go through their entries in the same order on every run.
//!
//! The standard ones add some 60 functions to every user's build for each type of key and value. Here the entries are a
//! vector, and code that all types share finds their positions.

use std::borrow::Borrow;
use std::hash::Hash;
use std::{ops, slice, vec};

use super::buckets::{Buckets, hash_of};

#[derive(Clone, Debug)]
pub struct HashMap<K, V> {
    entries: Vec<(K, V)>,
    buckets: Buckets,
}

impl<K, V> Default for HashMap<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K, V> HashMap<K, V> {
    pub fn new() -> Self {
        Self { entries: Vec::new(), buckets: Buckets::default() }
    }

    pub fn len(&self) -> usize {
        self.buckets.len()
    }

    pub fn is_empty(&self) -> bool {
        self.buckets.len() == 0
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.buckets.clear();
    }

    pub fn iter(&self) -> slice::Iter<'_, (K, V)> {
        self.entries.iter()
    }

    pub fn keys(&self) -> impl Iterator<Item = &K> {
        self.entries.iter().map(|(key, _)| key)
    }

    pub fn values(&self) -> impl Iterator<Item = &V> {
        self.entries.iter().map(|(_, value)| value)
    }

    fn position<Q: Eq + ?Sized>(&self, hash: u64, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        let entries = self.entries.as_slice();
        self.buckets.find(hash, &|position| entries[position].0.borrow() == key)
    }

    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.entries.as_slice()[self.position(hash_of(key), key)?].1)
    }

    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.position(hash_of(key), key).is_some()
    }

    /// The last entry takes its place.
    pub fn remove<Q: Hash + Eq + ?Sized>(&mut self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        let position = self.position(hash_of(key), key)?;
        self.buckets.swap_remove(position);
        Some(self.entries.swap_remove(position).1)
    }

    /// The key must be new.
    fn push(&mut self, hash: u64, key: K, value: V) -> usize {
        self.entries.push((key, value));
        self.buckets.push(hash)
    }
}

impl<K: Hash + Eq, V> HashMap<K, V> {
    /// Gives the value that it replaces.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let hash = hash_of(&key);
        if let Some(position) = self.position(hash, &key) {
            return Some(std::mem::replace(&mut self.entries.as_mut_slice()[position].1, value));
        }
        self.push(hash, key, value);
        None
    }

    pub fn extend(&mut self, entries: impl IntoIterator<Item = (K, V)>) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }

    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        let hash = hash_of(&key);
        Entry { position: self.position(hash, &key), map: self, hash, key }
    }
}

/// Where a key is, or would go.
pub struct Entry<'a, K, V> {
    map: &'a mut HashMap<K, V>,
    position: Option<usize>,
    hash: u64,
    key: K,
}

impl<'a, K, V> Entry<'a, K, V> {
    pub fn or_insert(self, value: V) -> &'a mut V {
        let position = match self.position {
            Some(position) => position,
            None => self.map.push(self.hash, self.key, value),
        };
        &mut self.map.entries.as_mut_slice()[position].1
    }

    pub fn or_insert_with_key(self, make: impl FnOnce(&K) -> V) -> &'a mut V {
        if let Some(position) = self.position {
            return &mut self.map.entries.as_mut_slice()[position].1;
        }
        let value = make(&self.key);
        self.or_insert(value)
    }

    pub fn or_insert_with(self, make: impl FnOnce() -> V) -> &'a mut V {
        self.or_insert_with_key(|_| make())
    }

    pub fn or_default(self) -> &'a mut V
    where
        V: Default,
    {
        self.or_insert(V::default())
    }
}

impl<K: Hash + Eq, V: PartialEq> PartialEq for HashMap<K, V> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|(key, value)| other.get(key) == Some(value))
    }
}

impl<K: Borrow<Q>, V, Q: Hash + Eq + ?Sized> ops::Index<&Q> for HashMap<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        let Some(value) = self.get(key) else { panic!("the key is not in the map") };
        value
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for HashMap<K, V> {
    fn from_iter<Entries: IntoIterator<Item = (K, V)>>(entries: Entries) -> Self {
        let mut map = Self::new();
        map.extend(entries);
        map
    }
}

impl<K, V> IntoIterator for HashMap<K, V> {
    type Item = (K, V);
    type IntoIter = vec::IntoIter<(K, V)>;

    fn into_iter(self) -> Self::IntoIter {
        self.entries.into_iter()
    }
}

#[derive(Clone, Debug)]
pub struct HashSet<T> {
    members: Vec<T>,
    buckets: Buckets,
}

impl<T> Default for HashSet<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> HashSet<T> {
    pub fn new() -> Self {
        Self { members: Vec::new(), buckets: Buckets::default() }
    }

    pub fn len(&self) -> usize {
        self.buckets.len()
    }

    pub fn is_empty(&self) -> bool {
        self.buckets.len() == 0
    }

    pub fn clear(&mut self) {
        self.members.clear();
        self.buckets.clear();
    }

    pub fn iter(&self) -> slice::Iter<'_, T> {
        self.members.iter()
    }

    fn position<Q: Eq + ?Sized>(&self, hash: u64, member: &Q) -> Option<usize>
    where
        T: Borrow<Q>,
    {
        let members = self.members.as_slice();
        self.buckets.find(hash, &|position| members[position].borrow() == member)
    }

    pub fn contains<Q: Hash + Eq + ?Sized>(&self, member: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.position(hash_of(member), member).is_some()
    }

    /// Returns whether it was there. The last member takes its place.
    pub fn remove<Q: Hash + Eq + ?Sized>(&mut self, member: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        let Some(position) = self.position(hash_of(member), member) else { return false };
        self.buckets.swap_remove(position);
        self.members.swap_remove(position);
        true
    }
}

impl<T: Hash + Eq> HashSet<T> {
    /// Returns whether the member is new.
    pub fn insert(&mut self, member: T) -> bool {
        let hash = hash_of(&member);
        if self.position(hash, &member).is_some() {
            return false;
        }
        self.members.push(member);
        self.buckets.push(hash);
        true
    }

    pub fn extend(&mut self, members: impl IntoIterator<Item = T>) {
        for member in members {
            self.insert(member);
        }
    }
}

impl<T: Hash + Eq> FromIterator<T> for HashSet<T> {
    fn from_iter<Members: IntoIterator<Item = T>>(members: Members) -> Self {
        let mut set = Self::new();
        set.extend(members);
        set
    }
}

impl<T> IntoIterator for HashSet<T> {
    type Item = T;
    type IntoIter = vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.members.into_iter()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_agree_with_the_standard_map() {
        let mut random = fastrand::Rng::with_seed(7);
        for bound in [1, 5, 3000] {
            let (mut map, mut set, mut model) = (HashMap::new(), HashSet::new(), std::collections::HashMap::new());
            for step in 0..bound * 8 {
                if step == bound {
                    map.clear();
                    set.clear();
                    model.clear();
                }
                let key = format!("a long key {}", random.u32(..bound));
                let was_there = model.contains_key(&key);
                assert_eq!((map.get(key.as_str()), set.contains(key.as_str())), (model.get(&key), was_there));
                if random.u8(..3) == 0 {
                    assert_eq!((map.remove(&key), set.remove(&key)), (model.remove(&key), was_there));
                    continue;
                }
                assert_eq!(set.insert(key.clone()), !was_there);
                match random.bool() {
                    true => {
                        assert_eq!(map.entry(key.clone()).or_insert_with(|| step), model.entry(key).or_insert(step))
                    }
                    false => assert_eq!(map.insert(key.clone(), step), model.insert(key, step)),
                }
            }
            assert_eq!((map.len(), set.len()), (model.len(), model.len()));
            assert!(set.iter().eq(map.keys()));
            assert_eq!(model, map.into_iter().collect());
        }
    }
}
