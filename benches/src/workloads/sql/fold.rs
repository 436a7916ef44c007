//! The values of the SQL-like language's actions, which compute a checksum.

use crate::checksum::{self, Checksum, mix};

/// A type of its own, so that parsers have several to keep apart, as in a real grammar.
pub struct List(pub u64);

#[inline]
pub fn add(state: u64, value: impl Checksum) -> u64 {
    mix(state, value.checksum())
}

impl Checksum for List {
    #[inline]
    fn checksum(&self) -> u64 {
        self.0
    }
}

impl Checksum for Option<u64> {
    #[inline]
    fn checksum(&self) -> u64 {
        self.unwrap_or(0)
    }
}

impl Checksum for &str {
    #[inline]
    fn checksum(&self) -> u64 {
        checksum::text(self)
    }
}
