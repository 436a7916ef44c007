//! Gives an engine the tokens that recovery has let through, for as long as they can have values.

use alloc::vec::Vec;
use core::ops::Range;

use super::input::RecoveringInput;
use crate::engine::Start;
use crate::error::Error;
use crate::input::adapters::Held;
use crate::input::ahead::take_unused;
use crate::input::{Fault, Input, Payload, Unused};
use crate::span::Span;
use crate::tables::{Spec, TokenKind};

pub(super) struct Feed<'input, I: Input<'input>> {
    input: RecoveringInput<'input, I, ()>,
    current: Held<'input, I::Token, I::Error>,
    /// How many errors come before the current token.
    errors_so_far: usize,
    /// Whether the engine has asked for a token that cannot be given a value.
    pub is_starved: bool,
    unused: Vec<Unused<'input, I::Token>>,
}

impl<'input, I: Input<'input>> Feed<'input, I> {
    pub fn new(spec: &'static Spec, start: Start, input: I) -> Self {
        let (input, current) =
            (RecoveringInput::new(spec, start, input, ()), Held::inserted(TokenKind::NONE, Span::default()));
        Self { input, current, errors_so_far: 0, is_starved: false, unused: Vec::new() }
    }

    /// Whether the tokens in that span are not those of the input, so that an action's failure there proves nothing.
    pub fn has_repair_in(&self, span: Range<usize>) -> bool {
        self.input.patches.lie_in(span)
    }

    /// The errors up to the current token.
    pub fn stop(mut self) -> Vec<Error<I::Error>> {
        self.input.errors.truncate(self.errors_so_far);
        self.input.errors
    }

    /// Goes through what is left of the input. `visit` gets each token that the engine may not have used.
    pub fn finish(mut self, visit: &mut dyn FnMut(Unused<'input, I::Token>)) -> Vec<Error<I::Error>> {
        self.unused.drain(..).for_each(&mut *visit);
        visit(take_unused(self.current));
        self.input.finish_with(visit);
        self.input.errors
    }
}

impl<'input, I: Input<'input>> Input<'input> for Feed<'input, I> {
    type Token = I::Token;
    type Error = I::Error;

    fn advance(&mut self) -> TokenKind {
        if !self.is_starved
            && let Some(next) = self.input.next_settled()
        {
            (self.current, self.errors_so_far, self.is_starved) = (next.token, next.errors_before, !next.has_values);
        }
        if self.is_starved { TokenKind::NONE } else { self.current.kind }
    }

    fn span(&self) -> Span {
        self.current.span()
    }

    fn take(&mut self) -> Payload<'input, I::Token> {
        if self.is_starved { Payload::Inserted } else { self.current.take() }
    }

    fn unused(&mut self) -> Option<&mut Vec<Unused<'input, I::Token>>> {
        Some(&mut self.unused)
    }

    fn fault(&mut self) -> Fault<I::Error> {
        self.current.fault()
    }
}
