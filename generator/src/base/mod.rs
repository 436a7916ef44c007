//! Containers and graph algorithms that know nothing of grammars.

mod bit_set;
mod buckets;
mod collect;
pub mod digraph;
mod hashed;
mod index;
mod order;
mod ranking;
mod sorted;

pub use bit_set::BitSet;
pub(crate) use collect::{CollectVec, ConcatMap, PushAll};
pub use hashed::{HashMap, HashSet};
pub(crate) use index::define_index;
pub use index::{Index, IndexVec};
pub(crate) use order::Order;
pub(crate) use sorted::{SortedMap, SortedSet};
