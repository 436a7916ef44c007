//! Drives a tree's builder, under each kind of recovery.

use alloc::vec::Vec;

use super::builder::TreeBuilder;
use super::placed::Placed;
use super::shapes::TreeShapes;
use super::skips::Skips;
use super::{ParsedTree, Tree, valid};
use crate::engine::control::Control;
use crate::engine::lr::{LrActions, Shape, run_lr};
use crate::engine::{Actions, Cursor, Engine, Exit, Start};
use crate::error::Error;
use crate::explain::explain;
use crate::glr::run::run_glr;
use crate::glr::split::{GlrActions, Split};
use crate::input::Input;
use crate::input::adapters::{Held, Lent};
use crate::input::source::Source;
use crate::probe::Probe;
use crate::recover::{Listener, RecoveringInput, rules};
use crate::span::Span;
use crate::tables::{GlrTables, Recovery, Spec, TokenKind};

/// Parses all of `input`, which is the tokens of `source`, and goes on after errors.
#[inline(always)]
pub fn parse_tree<'input, K: Copy, I: Input<'input>, S: Source + ?Sized>(
    spec: &'static Spec,
    shapes: &'static TreeShapes<K>,
    start: Start,
    source: &'input S,
    mut input: I,
) -> ParsedTree<'input, K, I::Error, S> {
    match valid::build(spec, shapes, start, source.bytes().len(), &mut input) {
        Some(store) => ParsedTree { tree: Tree::new(source, shapes, store), errors: Vec::new() },
        None => parse_any(spec, shapes, start, source, input),
    }
}

/// The same for tokens that someone else has lexed, whose spans may be anything.
pub fn parse_tree_tokens<'input, K: Copy, I: Input<'input>, S: Source + ?Sized>(
    spec: &'static Spec,
    shapes: &'static TreeShapes<K>,
    start: Start,
    source: &'input S,
    tokens: I,
) -> ParsedTree<'input, K, I::Error, S> {
    parse_any(spec, shapes, start, source, Placed::new(tokens, source))
}

#[inline(never)]
fn parse_any<'input, K: Copy, I: Input<'input>, S: Source + ?Sized>(
    spec: &'static Spec,
    shapes: &'static TreeShapes<K>,
    start: Start,
    source: &'input S,
    mut input: I,
) -> ParsedTree<'input, K, I::Error, S> {
    Skips::listen(shapes.appendix(), &mut input);
    let (builder, mut errors) = build(spec, TreeBuilder::new(shapes), start, Lent(&mut input));
    explain(&mut errors, spec, start, input.lexed_text());
    ParsedTree { tree: builder.finish_with(shapes, source, Skips::of(shapes.appendix(), &mut input)), errors }
}

fn build<'input, I: Input<'input>>(
    spec: &'static Spec,
    builder: TreeBuilder,
    start: Start,
    input: I,
) -> (TreeBuilder, Vec<Error<I::Error>>) {
    if spec.recovery == Recovery::Rules {
        let (mut engine, mut errors) = (Building::new(spec, builder), Vec::new());
        rules::run(&mut engine, start, input, &mut errors);
        (engine.builder, with_ambiguities(errors, engine.split))
    } else if let Some(tables) = spec.machine.generalised() {
        let (mut engine, cursor) = (Building::new(spec, builder), Cursor::new(Start { max_depth: None, ..start }));
        let split = core::mem::take(&mut engine.split);
        let mut mended =
            RecoveringInput::new(spec, start, input, Following { tables, engine, split, cursor, failure: None });
        mended.finish();
        let Following { engine, split, failure, .. } = mended.listener;
        mended.errors.extend(failure);
        (engine.builder, with_ambiguities(mended.errors, split))
    } else {
        let mut mended = RecoveringInput::new(spec, start, input, builder);
        mended.finish();
        (mended.listener, mended.errors)
    }
}

fn with_ambiguities<T, E>(mut errors: Vec<Error<E>>, split: Split<T, E>) -> Vec<Error<E>> {
    if let Some(ambiguities) = split.overlooked.filter(|ambiguities| !ambiguities.is_empty()) {
        errors.extend(ambiguities);
        errors.sort_by_key(|error| error.span().start);
    }
    errors
}

/// A builder as an engine, which recovery by rules and GLR need.
struct Building<'input, T, E> {
    spec: &'static Spec,
    builder: TreeBuilder,
    control: Control,
    split: Split<'input, T, E>,
}

impl<T, E> Building<'_, T, E> {
    fn new(spec: &'static Spec, builder: TreeBuilder) -> Self {
        let mut split = Split::default();
        split.overlooked = Some(Vec::new());
        Self { spec, builder, control: Control::default(), split }
    }
}

impl<'input, T, E> Actions<'input> for Building<'input, T, E> {
    type Token = T;
    type Error = E;

    fn spec(&self) -> &'static Spec {
        self.spec
    }

    fn shift<I: Input<'input>>(&mut self, kind: TokenKind, input: &mut I) -> Result<(), Error<E>> {
        self.builder.shift(kind, input.span());
        Ok(())
    }

    fn control(&mut self) -> Option<&mut Control> {
        Some(&mut self.control)
    }

    fn discard(&mut self, _state: usize) -> Option<Span> {
        self.builder.pop()
    }

    fn skip(&mut self, kind: TokenKind, span: Span) {
        self.builder.skip(kind, span);
    }
}

impl<'input, T, E> LrActions<'input> for Building<'input, T, E> {
    fn reduce(&mut self, rule: usize) -> Result<Shape, Error<E>> {
        let Some(shape) = Shape::of(self.spec, rule) else { return Ok(Shape::Stop) };
        self.builder.reduce(rule);
        Ok(shape)
    }
}

impl<'input, T, E> Engine<'input> for Building<'input, T, E> {
    fn run<I: Input<'input, Token = T, Error = E>>(&mut self, cursor: &mut Cursor, input: &mut I) -> Exit<E> {
        if self.spec.machine.generalised().is_some() {
            run_glr(self, cursor, input)
        } else {
            run_lr(self, cursor, input)
        }
    }
}

impl<'input, T, E> GlrActions<'input> for Building<'input, T, E> {
    fn split(&mut self) -> &mut Split<'input, T, E> {
        &mut self.split
    }
}

/// Parses the mended tokens once more, as recovery does not tell a GLR parser's reductions.
struct Following<'input, E> {
    tables: &'static GlrTables,
    engine: Building<'input, (), E>,
    split: Split<'input, (), E>,
    cursor: Cursor,
    failure: Option<Error<E>>,
}

impl<E> Listener for Following<'_, E> {
    fn shift(&mut self, kind: TokenKind, span: Span) {
        let token = Held::inserted(kind, span);
        if let Err(Exit::Failed(error)) = self.split.feed(self.tables, &mut self.engine, &mut self.cursor, token) {
            self.failure = Some(error);
            self.leave_split();
        }
    }

    fn insert(&mut self, kind: TokenKind) {
        let end = self.split.last_end();
        self.shift(kind, Span::new(end..end));
    }

    fn skip(&mut self, kind: TokenKind, span: Span) {
        self.engine.builder.skip(kind, span);
    }

    fn leave_split(&mut self) {
        self.failure = self.failure.take().or(self.split.leave(self.tables, &mut self.engine, &mut self.cursor).err());
    }

    fn resume(&mut self, place: &Probe) {
        let builder = &mut self.engine.builder;
        (place.shared..self.cursor.position.depth).for_each(|_| _ = builder.pop());
        place.own.iter().for_each(|_| builder.assume(None));
        self.cursor.replace_top(place.shared, &place.own, place.state, false);
    }

    fn has_failed(&self) -> bool {
        self.failure.is_some()
    }
}
