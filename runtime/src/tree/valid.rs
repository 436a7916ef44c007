//! Tries a text with the plain parser's loop, on which recovery has no cost.

use core::marker::PhantomData;

use super::quick::QuickBuilder;
use super::shapes::TreeShapes;
use super::skips::Skips;
use super::store::Store;
use crate::engine::ll::{LlActions, run_ll};
use crate::engine::lr::{LrActions, Shape, run_lr};
use crate::engine::{Actions, Cursor, Exit, Start};
use crate::error::Error;
use crate::input::Input;
use crate::tables::{Machine, Spec, TokenKind};

/// It only borrows the builder, so that nothing takes its address and `spec` stays a constant.
struct Building<'a, T, E> {
    spec: &'static Spec,
    builder: &'a mut QuickBuilder,
    types: PhantomData<fn() -> (T, E)>,
}

/// The nodes of a text of that length, unless it has an error or needs more than that loop. Then `input` is back at its
/// start. This is inlined, so that the tables are constants.
#[inline(always)]
pub(super) fn build<'input, K, I: Input<'input>>(
    spec: &'static Spec,
    shapes: &'static TreeShapes<K>,
    start: Start,
    length: usize,
    input: &mut I,
) -> Option<Store> {
    if !I::IS_TEXT || length > QuickBuilder::LONGEST_TEXT || spec.machine.generalised().is_some() {
        return None;
    }
    Skips::listen(shapes.appendix(), input);
    let (mut builder, mut cursor) = (QuickBuilder::new(shapes), Cursor::new(start));
    let mut building = Building::<I::Token, I::Error> { spec, builder: &mut builder, types: PhantomData };
    let exit = match spec.machine {
        Machine::Ll(_) => run_ll(&mut building, &mut cursor, input),
        _ => run_lr(&mut building, &mut cursor, input),
    };
    let skips = Skips::of(shapes.appendix(), input);
    let store = if matches!(exit, Exit::Accepted) { builder.finish(length, skips) } else { None };
    if store.is_none() {
        input.rewind();
    }
    store
}

impl<'input, T, E> Actions<'input> for Building<'_, T, E> {
    type Token = T;
    type Error = E;

    #[inline(always)]
    fn spec(&self) -> &'static Spec {
        self.spec
    }

    #[inline(always)]
    fn shift<I: Input<'input>>(&mut self, kind: TokenKind, input: &mut I) -> Result<(), Error<E>> {
        self.builder.shift(kind, input.span());
        Ok(())
    }
}

impl<T, E> LrActions<'_> for Building<'_, T, E> {
    #[inline(always)]
    fn reduce(&mut self, rule: usize) -> Result<Shape, Error<E>> {
        let Some(shape) = Shape::of(self.spec, rule) else { return Ok(Shape::Stop) };
        self.builder.reduce(rule);
        Ok(shape)
    }
}

impl<T, E> LlActions<'_> for Building<'_, T, E> {
    #[inline(always)]
    fn reduce(&mut self, rule: usize) -> Result<(), Error<E>> {
        self.builder.reduce(rule);
        Ok(())
    }
}
