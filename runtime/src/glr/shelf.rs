//! Keeps the values that several derivations under a `%merge` need.

use alloc::vec::Vec;

use crate::engine::values::{missing_value, pop};

/// What to do with a shelf and the stack beside it.
#[derive(Clone, Copy)]
pub struct Shelving(pub(crate) Move);

#[derive(Clone, Copy)]
pub(crate) enum Move {
    /// From the top of the stack to a new place on the shelf.
    Put,
    /// From that place to the stack. It is cloned unless this is its last use.
    Fetch { place: usize, is_last: bool },
}

/// Values of one type.
pub struct Shelf<T> {
    values: Vec<Option<T>>,
}

impl<T> Default for Shelf<T> {
    fn default() -> Self {
        Self { values: Vec::new() }
    }
}

impl<T: Clone> Shelf<T> {
    /// Returns the value's place on the shelf.
    pub fn apply(&mut self, shelving: Shelving, stack: &mut Vec<T>) -> usize {
        match shelving.0 {
            Move::Put => {
                self.values.push(Some(pop(stack)));
                self.values.len() - 1
            }
            Move::Fetch { place, is_last } => {
                let value = if is_last { self.values[place].take() } else { self.values[place].clone() };
                stack.push(value.unwrap_or_else(|| missing_value()));
                while self.values.pop_if(|value| value.is_none()).is_some() {}
                place
            }
        }
    }
}
