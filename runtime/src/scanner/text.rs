//! A scanner as a parser's input.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::lexing::Scanner;
use super::place::{Lexed, Place};
use super::rules::ScannerRules;
use crate::input::source::Source;
use crate::input::{self, Fault, Input, Payload};
use crate::recognizer::Recognizer;
use crate::span::Span;
use crate::tables::{Spec, TokenKind};

/// Tells what the parser can take next, by following the tokens with a parser of its own. So the answer is the same
/// under every kind of parser. It catches up only when it is asked.
struct Context {
    /// `None` after a token that did not fit. Every token then does.
    recognizer: Option<Recognizer>,
    behind: Vec<TokenKind>,
}

impl Context {
    fn new(spec: &'static Spec, start: usize) -> Self {
        Self { recognizer: Some(Recognizer::new(spec, start)), behind: Vec::new() }
    }

    fn fits(&mut self, kind: TokenKind) -> bool {
        for token in self.behind.drain(..) {
            self.recognizer.take_if(|recognizer| !recognizer.feed(token));
        }
        self.recognizer.as_mut().is_none_or(|recognizer| recognizer.fits(kind))
    }
}

/// The tokens of a text, or of bytes, under a lexer that needs a scanner.
pub struct ScannedText<'input, R: ScannerRules<'input, E>, T, E> {
    scanner: Scanner<'input, R, E>,
    place: Place<R::State>,
    current: Lexed,
    context: Context,
    spec: &'static Spec,
    start: usize,
    types: PhantomData<fn() -> T>,
}

impl<'input, R: ScannerRules<'input, E>, T, E> ScannedText<'input, R, T, E> {
    /// Starts before the first token, for the parser whose tables start at `start`.
    #[inline]
    pub fn new(rules: R, source: &'input R::Source, spec: &'static Spec, start: usize) -> Self {
        Self {
            scanner: Scanner::new(rules, source),
            place: Place::default(),
            current: Lexed::new(TokenKind::NONE, 0, 0),
            context: Context::new(spec, start),
            spec,
            start,
            types: PhantomData,
        }
    }
}

/// One item of a generated `tokenize` iterator. `make` gets a token's kind, the number of its action, its text and its
/// span.
pub fn next_scanned<'input, R: ScannerRules<'input, E>, T, E>(
    input: &mut ScannedText<'input, R, T, E>,
    make: impl FnOnce(TokenKind, u32, &'input R::Source, Span) -> Result<T, E>,
) -> Option<input::Lexed<T, E>> {
    input::next_token_by(input, |kind, ScannedText { scanner, current, .. }| {
        make(kind, current.action, scanner.source.slice(current.span.range()), current.span)
    })
}

impl<'input, R: ScannerRules<'input, E>, T, E> Input<'input> for ScannedText<'input, R, T, E> {
    type Token = T;
    type Error = E;

    const IS_TEXT: bool = !R::RUNS_CODE;

    fn rewind(&mut self) {
        (self.place, self.context) = (Place::default(), Context::new(self.spec, self.start));
        // Only an error makes the parser go back.
        self.scanner.is_careful = true;
    }

    #[inline]
    fn advance(&mut self) -> TokenKind {
        let lexicon = self.scanner.rules.lexicon();
        self.current = self.scanner.next(&mut self.place, &mut |kind| self.context.fits(kind));
        self.scanner.taken(&mut self.place, self.current.kind);
        if R::RUNS_CODE || lexicon.has_contextual() || lexicon.layout.is_some() {
            self.context.behind.push(self.current.kind);
        }
        self.current.kind
    }

    #[inline]
    fn span(&self) -> Span {
        self.current.span
    }

    fn text(&self) -> Option<&'input str> {
        let text = self.scanner.source.slice(self.current.span.range());
        text.text().or_else(|| str::from_utf8(text.bytes()).ok())
    }

    fn bytes(&self) -> Option<&'input [u8]> {
        Some(&self.scanner.source.bytes()[self.current.span.range()])
    }

    #[inline(always)]
    fn take(&mut self) -> Payload<'input, T> {
        let Span { start, end } = self.current.span;
        let matched = self.scanner.source.slice(start..end);
        match (matched.text(), self.current.action) {
            (Some(text), 0) => Payload::Text(text),
            (Some(text), action) => Payload::TextFor(action, text),
            (None, action) => Payload::Bytes(action, matched.bytes()),
        }
    }

    fn fault(&mut self) -> Fault<E> {
        core::mem::replace(&mut self.scanner.fault, Fault::Unknown)
    }

    fn table_steps(&self) -> usize {
        self.scanner.chooser.steps
    }
}
