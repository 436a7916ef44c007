//! Strings of symbols that are a number each, so that a search can copy and compare them in one step.

use std::collections::HashMap;

use crate::base::{IndexVec, define_index};
use crate::grammar::Symbol;

define_index!(
    /// Equal strings have equal numbers.
    StringId
);

/// A trie: each string is a shorter one and a last symbol.
pub struct Strings {
    parts: IndexVec<StringId, Option<(StringId, Symbol)>>,
    lengths: IndexVec<StringId, usize>,
    known: HashMap<(StringId, Symbol), StringId>,
}

impl Strings {
    pub const EMPTY: StringId = StringId(0);

    pub fn new() -> Self {
        Self { parts: vec![None].into(), lengths: vec![0].into(), known: HashMap::new() }
    }

    pub fn length(&self, string: StringId) -> usize {
        self.lengths[string]
    }

    pub fn split_last(&self, string: StringId) -> Option<(StringId, Symbol)> {
        self.parts[string]
    }

    /// Each symbol from the last to the first, with the string before it.
    pub fn backwards(&self, string: StringId) -> impl Iterator<Item = (StringId, Symbol)> {
        std::iter::successors(self.parts[string], |&(shorter, _)| self.parts[shorter])
    }

    /// The string, and then `symbols` from the last to the first.
    pub fn with_reversed(&mut self, mut string: StringId, symbols: &[Symbol]) -> StringId {
        for &symbol in symbols.iter().rev() {
            string = *self.known.entry((string, symbol)).or_insert_with(|| {
                self.lengths.push(self.lengths[string] + 1);
                self.parts.push(Some((string, symbol)))
            });
        }
        string
    }
}
