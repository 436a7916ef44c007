//! Gives an engine the tokens that recovery has let through, for as long as they can have values.

use alloc::vec::Vec;
use core::ops::Range;

use super::checker::Checker;
use super::input::RecoveringInput;
use crate::engine::{Engine, Exit, Start};
use crate::error::Error;
use crate::input::adapters::Held;
use crate::input::ahead::take_unused;
use crate::input::{Fault, Input, Payload, Unused};
use crate::span::Span;
use crate::tables::{Spec, TokenKind};

pub(super) struct Feed<'input, P, I: Input<'input>> {
    /// It has the input to itself while `is_checking`.
    checker: Checker<'input, P>,
    is_checking: bool,
    takes_shortcuts: bool,
    input: RecoveringInput<'input, I, ()>,
    current: Held<'input, I::Token, I::Error>,
    /// How many errors come before the current token.
    errors_so_far: usize,
    /// Whether the engine has asked for a token that cannot be given a value.
    pub is_starved: bool,
    unused: Vec<Unused<'input, I::Token>>,
}

impl<'input, P: Engine<'input>, I: Input<'input, Token = P::Token, Error = P::Error>> Feed<'input, P, I> {
    pub fn new(spec: &'static Spec, start: Start, input: I, takes_shortcuts: bool) -> Self {
        Self {
            checker: Checker::new(spec, start),
            is_checking: I::IS_TEXT && takes_shortcuts,
            takes_shortcuts,
            input: RecoveringInput::new(spec, start, input, ()),
            current: Held::inserted(TokenKind::NONE, Span::default()),
            errors_so_far: 0,
            is_starved: false,
            unused: Vec::new(),
        }
    }

    /// Has the engine parse until it cannot.
    pub fn drive(&mut self, engine: &mut P, start: Start) -> Exit<P::Error> {
        if const { I::IS_TEXT && P::CAN_REPLAY } && self.is_checking {
            while self.checker.check_batch(self.input.source()) {
                if let Err(error) = self.checker.replay(engine) {
                    return Exit::Failed(error);
                }
            }
            if self.checker.has_accepted() {
                return Exit::Accepted;
            }
            self.stop_checking();
        }
        engine.run(&mut self.input.cursor(start), self)
    }

    /// Whether the whole text is known to have no syntax error.
    pub fn is_valid(&self) -> bool {
        self.checker.has_accepted()
    }

    fn stop_checking(&mut self) {
        if core::mem::take(&mut self.is_checking) {
            self.input.restart_after(self.checker.stop());
        }
    }

    #[inline(never)]
    fn advance_past_batch(&mut self) -> TokenKind {
        if const { I::IS_TEXT && !P::CAN_REPLAY } && self.is_checking {
            if self.checker.check_batch(self.input.source()) {
                return self.advance();
            } else if self.checker.has_accepted() {
                return TokenKind::END;
            }
            self.stop_checking();
        }
        if self.is_starved {
            return TokenKind::NONE;
        }
        if self.takes_shortcuts
            && let Some(token) = self.input.next_fitting()
        {
            (self.current, self.errors_so_far) = (token, self.input.errors.len());
        } else if let Some(next) = self.input.next_settled() {
            (self.current, self.errors_so_far, self.is_starved) = (next.token, next.errors_before, !next.has_values);
        }
        if self.is_starved { TokenKind::NONE } else { self.current.kind }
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
        self.stop_checking();
        self.unused.drain(..).for_each(&mut *visit);
        visit(take_unused(self.current));
        self.input.finish_with(visit);
        self.input.errors
    }
}

impl<'input, P, I> Input<'input> for Feed<'input, P, I>
where
    P: Engine<'input>,
    I: Input<'input, Token = P::Token, Error = P::Error>,
{
    type Token = I::Token;
    type Error = I::Error;

    #[inline]
    fn advance(&mut self) -> TokenKind {
        if const { I::IS_TEXT && !P::CAN_REPLAY }
            && let Some(token) = self.checker.next()
        {
            self.current = token;
            return self.current.kind;
        }
        self.advance_past_batch()
    }

    #[inline]
    fn span(&self) -> Span {
        self.current.span()
    }

    #[inline]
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
