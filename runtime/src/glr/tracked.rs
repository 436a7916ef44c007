//! Notes where each symbol on the stack starts, which the LR loop has no need of.

use alloc::vec::Vec;

use crate::engine::Actions;
use crate::engine::control::Control;
use crate::engine::lr::{LrActions, Shape};
use crate::error::Error;
use crate::input::Input;
use crate::span::Span;
use crate::tables::{Spec, TokenKind};

/// The actions, while there is one stack.
pub(super) struct Tracked<'a, A> {
    pub actions: &'a mut A,
    pub starts: &'a mut Vec<usize>,
    pub end: &'a mut usize,
}

impl<'input, A: LrActions<'input>> Actions<'input> for Tracked<'_, A> {
    type Token = A::Token;
    type Error = A::Error;

    #[inline(always)]
    fn spec(&self) -> &'static Spec {
        self.actions.spec()
    }

    #[inline(always)]
    fn shift<I: Input<'input, Token = A::Token>>(
        &mut self,
        kind: TokenKind,
        input: &mut I,
    ) -> Result<(), Error<A::Error>> {
        let Span { start, end } = input.span();
        self.starts.push(start);
        *self.end = end;
        self.actions.shift(kind, input)
    }

    #[inline(always)]
    fn control(&mut self) -> Option<&mut Control> {
        self.actions.control()
    }
}

impl<'input, A: LrActions<'input>> LrActions<'input> for Tracked<'_, A> {
    #[inline(always)]
    fn reduce(&mut self, rule: usize) -> Result<Shape, Error<A::Error>> {
        let shape = self.actions.reduce(rule)?;
        if let Shape::Goto(length, _) | Shape::To(length, _) = shape {
            self.join(length);
        }
        Ok(shape)
    }
}

impl<'input, A: LrActions<'input>> Tracked<'_, A> {
    /// A reduction that had to wait.
    #[inline(always)]
    pub fn reduce_late(&mut self, rule: usize, length: usize) -> Result<(), Error<A::Error>> {
        self.join(length);
        reduce_late(self.actions, rule)
    }

    /// Makes one symbol of the last `length`.
    #[inline(always)]
    fn join(&mut self, length: usize) {
        let first = self.starts.len() - length;
        if length == 0 {
            self.starts.push(usize::MAX);
        } else if length > 1 {
            if self.starts[first] == usize::MAX {
                self.starts[first] = self.starts[first..].iter().copied().min().unwrap_or(usize::MAX);
            }
            self.starts.truncate(first + 1);
        }
    }
}

/// Not inlined, so that all actions are compiled only once more than the LR loop needs.
#[inline(never)]
pub(super) fn reduce_late<'input, A: LrActions<'input>>(actions: &mut A, rule: usize) -> Result<(), Error<A::Error>> {
    actions.reduce(rule).map(drop)
}
