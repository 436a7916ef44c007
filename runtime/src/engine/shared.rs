//! A `%param` that both the parser's actions and the lexer's code can change.

use alloc::rc::Rc;
use core::cell::{RefCell, RefMut};

/// The engine and the lexer each have one. They take turns, as neither runs while the other's code does.
pub struct Shared<T>(Rc<RefCell<T>>);

impl<T> Shared<T> {
    /// The first handle.
    pub fn new(value: T) -> Self {
        Self(Rc::new(RefCell::new(value)))
    }

    /// The value, for one call.
    #[inline]
    pub fn lend(&self) -> RefMut<'_, T> {
        self.0.borrow_mut()
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}
