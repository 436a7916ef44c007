//! Inputs that stand in for others.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::mem::replace;

use super::rescan::{ParserStack, Rescan};
use super::{Fault, Input, LexedText, Payload, Unused, shown_bytes};
use crate::span::Span;
use crate::tables::TokenKind;

/// The items of an [`Input`] that passes each call on to its first field.
macro_rules! forward {
    () => {
        type Token = I::Token;
        type Error = I::Error;

        #[inline]
        fn advance(&mut self) -> TokenKind {
            self.0.advance()
        }

        #[inline(always)]
        fn advance_on(&mut self, stack: ParserStack) -> TokenKind {
            self.0.advance_on(stack)
        }

        #[inline]
        fn peek(&mut self, distance: usize) -> TokenKind {
            self.0.peek(distance)
        }

        #[inline(always)]
        fn rescan(&mut self) -> Option<&mut dyn Rescan> {
            self.0.rescan()
        }

        fn layout_tokens(&self) -> Option<[TokenKind; 3]> {
            self.0.layout_tokens()
        }

        #[inline]
        fn span(&self) -> Span {
            self.0.span()
        }

        fn text(&self) -> Option<&'input str> {
            self.0.text()
        }

        fn bytes(&self) -> Option<&'input [u8]> {
            self.0.bytes()
        }

        #[inline]
        fn take(&mut self) -> Payload<'input, I::Token> {
            self.0.take()
        }

        #[inline(always)]
        fn unused(&mut self) -> Option<&mut Vec<Unused<'input, I::Token>>> {
            self.0.unused()
        }

        fn fault(&mut self) -> Fault<I::Error> {
            self.0.fault()
        }

        fn lexed_text(&self) -> Option<LexedText<'input>> {
            self.0.lexed_text()
        }
    };
}

/// An input that is read once, and no sooner than needed, even if it is text. Actions that drop
/// tokens need that.
pub struct Lazy<'a, I>(pub &'a mut I);

impl<'input, I: Input<'input>> Input<'input> for Lazy<'_, I> {
    forward!();
}

/// An input that its owner will look at afterwards.
pub(crate) struct Lent<'a, I>(pub &'a mut I);

impl<'input, I: Input<'input>> Input<'input> for Lent<'_, I> {
    forward!();

    const IS_TEXT: bool = I::IS_TEXT;
    const NEEDS_STACK: bool = I::NEEDS_STACK;

    fn rewind(&mut self) {
        self.0.rewind();
    }
}

/// One token, apart from the input that it came from, if any.
pub(crate) struct Held<'input, T, E> {
    pub kind: TokenKind,
    span: Span,
    bytes: Option<&'input [u8]>,
    payload: Payload<'input, T>,
    fault: Fault<E>,
}

impl<'input, T, E> Held<'input, T, E> {
    pub fn new(kind: TokenKind, span: Span, payload: Payload<'input, T>) -> Self {
        Self { kind, span, bytes: None, payload, fault: Fault::Unknown }
    }

    pub fn inserted(kind: TokenKind, span: Span) -> Self {
        Self::new(kind, span, Payload::Inserted)
    }

    /// The current token of `input`.
    pub fn take_from(input: &mut impl Input<'input, Token = T, Error = E>, kind: TokenKind) -> Self {
        let (payload, fault) = if kind == TokenKind::INVALID {
            (Payload::Inserted, input.fault())
        } else {
            (input.take(), Fault::Unknown)
        };
        Self { kind, span: input.span(), bytes: shown_bytes(input, kind), payload, fault }
    }
}

impl<'input, T, E> Input<'input> for Held<'input, T, E> {
    type Token = T;
    type Error = E;

    fn advance(&mut self) -> TokenKind {
        self.kind
    }

    fn span(&self) -> Span {
        self.span
    }

    fn text(&self) -> Option<&'input str> {
        str::from_utf8(self.bytes?).ok()
    }

    fn bytes(&self) -> Option<&'input [u8]> {
        self.bytes
    }

    fn take(&mut self) -> Payload<'input, T> {
        replace(&mut self.payload, Payload::Inserted)
    }

    fn fault(&mut self) -> Fault<E> {
        replace(&mut self.fault, Fault::Unknown)
    }
}

/// Gives the tokens that are waiting, and then none for now.
pub(crate) struct Queued<'input, T, E> {
    pub current: Held<'input, T, E>,
    pub waiting: VecDeque<Held<'input, T, E>>,
}

impl<'input, T, E> Input<'input> for Queued<'input, T, E> {
    type Token = T;
    type Error = E;

    fn advance(&mut self) -> TokenKind {
        match self.waiting.pop_front() {
            Some(next) => self.current = next,
            None if self.current.kind == TokenKind::END => {}
            None => return TokenKind::NONE,
        }
        self.current.kind
    }

    fn span(&self) -> Span {
        self.current.span
    }

    fn take(&mut self) -> Payload<'input, T> {
        self.current.take()
    }
}
