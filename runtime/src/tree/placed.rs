//! The user's own tokens, checked against the text that their tree is to cover.

use alloc::format;

use crate::input::source::Source;
use crate::input::{Fault, Input};
use crate::span::Span;
use crate::tables::TokenKind;

/// A token that has no place of its own in the text becomes an invalid one, right after the token before it.
pub(super) struct Placed<'input, I, S: ?Sized> {
    tokens: I,
    source: &'input S,
    span: Span,
    is_misplaced: bool,
}

impl<'input, I, S: ?Sized> Placed<'input, I, S> {
    pub fn new(tokens: I, source: &'input S) -> Self {
        Self { tokens, source, span: Span::default(), is_misplaced: false }
    }
}

impl<'input, I: Input<'input>, S: Source + ?Sized> Input<'input> for Placed<'input, I, S> {
    type Token = I::Token;
    type Error = I::Error;

    const NEEDS_STACK: bool = false;

    fn advance(&mut self) -> TokenKind {
        let (kind, Span { start, end }, last_end) = (self.tokens.advance(), self.tokens.span(), self.span.end);
        let is_inside =
            self.source.text().map_or(end <= self.source.bytes().len(), |text| text.get(start..end).is_some());
        let has_place = last_end <= start && start <= end && is_inside;
        // A token with no text, such as one that a lexer makes up, loses nothing by being moved.
        self.is_misplaced = !has_place && start != end;
        self.span = Span::new(if has_place { start..end } else { last_end..last_end });
        if self.is_misplaced { TokenKind::INVALID } else { kind }
    }

    fn span(&self) -> Span {
        self.span
    }

    fn text(&self) -> Option<&'input str> {
        str::from_utf8(self.bytes()?).ok()
    }

    fn bytes(&self) -> Option<&'input [u8]> {
        Some(&self.source.bytes()[self.span.range()]).filter(|bytes| !bytes.is_empty())
    }

    fn fault(&mut self) -> Fault<I::Error> {
        if !self.is_misplaced {
            return self.tokens.fault();
        }
        let Span { start, end } = self.tokens.span();
        let message = format!("the next token's span, {start}..{end}, is no part of the text after this place");
        Fault::Stated { message, is_unfinished: false }
    }
}
