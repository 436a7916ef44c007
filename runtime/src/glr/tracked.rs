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
        if let Shape::Goto(length, _) | Shape::To(length, _) = shape
            && length != 1
        {
            let first = self.starts.len() - length;
            let start = self.starts[first..].iter().copied().find(|&start| start != usize::MAX);
            self.starts.truncate(first);
            self.starts.push(start.unwrap_or(usize::MAX));
        }
        Ok(shape)
    }
}
