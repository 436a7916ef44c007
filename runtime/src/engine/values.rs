//! Small steps that generated reductions are made of.

use alloc::vec::Vec;
use core::cell::Cell;

use crate::error::Error;
use crate::span::Span;

/// Takes the top value, which the automaton guarantees to be there.
#[inline]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    stack.pop().unwrap_or_else(|| missing_value())
}

/// For a stack that is shorter than the automaton guarantees.
#[cold]
#[inline(never)]
pub fn missing_value() -> ! {
    unreachable!("the parser's tables and value stacks disagree")
}

/// For a token whose variant is not the one that its number was read from.
#[cold]
#[inline(never)]
pub fn wrong_token() -> ! {
    unreachable!("a token changed between being looked at and being consumed")
}

/// Gives an action's error its place.
///
/// # Errors
/// If `result` is one.
#[inline]
pub fn at<T, E>(span: Span, result: Result<T, E>) -> Result<T, Error<E>> {
    match result {
        Ok(value) => Ok(value),
        Err(error) => Err(Error::user(span.range(), error)),
    }
}

/// A list of one.
#[inline]
pub fn single<T>(item: T) -> Vec<T> {
    // The capacity that a push would give, without the detour of growing.
    append(Vec::with_capacity(if size_of::<T>() > 1024 { 1 } else { 4 }), item)
}

/// A list with one more.
#[inline]
pub fn append<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

/// A list that was collected backwards.
#[inline]
pub fn reversed<T>(mut list: Vec<T>) -> Vec<T> {
    list.reverse();
    list
}

/// A place for one part of a long rule, in the record that the rule's suffixes hand on. It can be filled and emptied
/// in a record that is not bound as mutable.
pub struct Slot<T>(Cell<Option<T>>);

impl<T> Slot<T> {
    /// A slot for a part that was not parsed so far.
    #[inline]
    pub fn empty() -> Self {
        Self(Cell::new(None))
    }

    /// Keeps a part.
    #[inline]
    pub fn fill(&self, value: T) {
        self.0.set(Some(value));
    }

    /// A part that the automaton guarantees to be there.
    #[inline]
    pub fn take(&self) -> T {
        self.0.take().unwrap_or_else(|| missing_value())
    }

    /// A part that may have been left out.
    #[inline]
    pub fn take_or_default(&self) -> T
    where
        T: Default,
    {
        self.0.take().unwrap_or_default()
    }
}

/// An action's copy of a `%param` that is not a reference.
#[inline]
pub fn share<T: Clone>(param: &T) -> T {
    param.clone()
}
