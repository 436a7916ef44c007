//! A scanner as a parser's input.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::context::Context;
use super::excuses::Excuses;
use super::lexing::Scanner;
use super::marks::Marks;
use super::place::{Lexed, Place};
use super::reread;
use super::rules::ScannerRules;
use crate::input::rescan::{Change, Fits, Mark, ParserStack, Rescan, Seen, Skipped};
use crate::input::source::Source;
use crate::input::{self, Fault, Input, LexedText, Payload};
use crate::probe::FitCache;
use crate::span::Span;
use crate::tables::{Recovery, Spec, TokenKind};

/// The tokens of a text, or of bytes, under a lexer that needs a scanner.
pub struct ScannedText<'input, R: ScannerRules<'input, E>, T, E> {
    scanner: Scanner<'input, R, E>,
    place: Place<R::State>,
    current: Lexed,
    /// Whether the place has yet to hear what became of the current token.
    is_pending: bool,
    context: Context,
    /// For a parser that shows its stack, and so needs no `context`.
    fit_cache: FitCache,
    /// In recovery: the place before the current token.
    before: Option<Place<R::State>>,
    marks: Marks<R::State>,
    excuses: Excuses,
    spec: &'static Spec,
    start: usize,
    types: PhantomData<fn() -> T>,
}

impl<'input, R: ScannerRules<'input, E>, T, E> ScannedText<'input, R, T, E> {
    /// Starts before the first token, for the parser whose tables start at `start`.
    #[inline]
    pub fn new(rules: R, source: &'input R::Source, spec: &'static Spec, start: usize) -> Self {
        let mut scanner = Scanner::new(rules, source);
        // Such a parser does not read again at an error.
        scanner.is_careful |= spec.recovery == Recovery::Rules;
        Self {
            scanner,
            place: Place::default(),
            current: Lexed::new(TokenKind::NONE, 0, 0),
            is_pending: false,
            context: Context::new(spec, start),
            fit_cache: FitCache::default(),
            before: None,
            marks: Marks::default(),
            excuses: Excuses::default(),
            spec,
            start,
            types: PhantomData,
        }
    }

    #[inline(always)]
    fn needs_context(&self) -> bool {
        let lexicon = self.scanner.rules.lexicon();
        R::RUNS_CODE || lexicon.has_contextual() || lexicon.layout.is_some()
    }

    #[inline(never)]
    fn advance_without_context(&mut self) -> TokenKind {
        let Some(token) = self.scanner.next_ordinary(&mut self.place) else { return self.advance_in_full() };
        self.current = token;
        token.kind
    }

    #[inline(never)]
    fn advance_in_full(&mut self) -> TokenKind {
        self.current = self.scanner.next(&mut self.place, &mut |kind| Self::fits(&mut self.context, kind));
        self.scanner.taken(&mut self.place, self.current.kind);
        if self.needs_context() {
            self.context.behind.push(self.current.kind);
        }
        self.current.kind
    }

    #[inline(never)]
    fn fits(context: &mut Context, kind: TokenKind) -> bool {
        context.fits(R::SPEC, kind)
    }

    #[inline(never)]
    fn fits_on(cache: &mut FitCache, spec: &Spec, stack: &ParserStack, kind: TokenKind) -> bool {
        cache.fits_after(R::SPEC.unwrap_or(spec), stack.cells(), stack.state, kind)
    }

    /// Readies the place for the next token, where recovery may be at work.
    #[inline(always)]
    fn leave_current(&mut self) {
        if core::mem::replace(&mut self.is_pending, true) {
            self.scanner.taken(&mut self.place, self.current.kind);
        }
        if let Some(before) = &mut self.before {
            before.clone_from(&self.place);
        }
        if let Some(skips) = &mut self.scanner.skips {
            // Recovery has lexed ahead, perhaps for another context.
            while skips.pop_if(|skip| skip.span.start >= self.place.at).is_some() {}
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
        if self.needs_context() { self.advance_in_full() } else { self.advance_without_context() }
    }

    fn advance_on(&mut self, stack: ParserStack) -> TokenKind {
        self.leave_current();
        self.fit_cache.forget_above(stack.untouched);
        let fits = &mut |kind| Self::fits_on(&mut self.fit_cache, self.spec, &stack, kind);
        self.current = self.scanner.next(&mut self.place, fits);
        self.current.kind
    }

    #[inline(always)]
    fn rescan(&mut self) -> Option<&mut dyn Rescan> {
        Some(self)
    }

    fn layout_tokens(&self) -> Option<[TokenKind; 3]> {
        self.scanner.rules.lexicon().layout.map(|layout| [layout.newline, layout.indent, layout.dedent])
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

    fn lexed_text(&self) -> Option<LexedText<'input>> {
        Some(reread::lexed_text(self.scanner.source, self.scanner.rules.lexicon()))
    }

    fn table_steps(&self) -> usize {
        self.scanner.chooser.steps
    }
}

impl<'input, R: ScannerRules<'input, E>, T, E> Rescan for ScannedText<'input, R, T, E> {
    fn prepare(&mut self) {
        (self.scanner.is_careful, self.before) = (true, Some(Place::default()));
    }

    fn advance_for(&mut self, fits: &mut Fits) -> TokenKind {
        self.leave_current();
        self.current = self.scanner.next(&mut self.place, fits);
        self.current.kind
    }

    fn put_back(&mut self) {
        if let Some(before) = &self.before {
            (self.place, self.is_pending) = (before.clone(), false);
        }
    }

    fn note(&mut self, change: Change) {
        if core::mem::take(&mut self.is_pending) && !matches!(change, Change::Deleted(_) | Change::Skipped(_)) {
            self.scanner.taken(&mut self.place, self.current.kind);
        }
        self.scanner.note(&mut self.place.lines, change);
    }

    fn is_wrong_indent(&self) -> bool {
        self.current.kind == TokenKind::INVALID && self.place.lines.is_wrong()
    }

    fn excuses(&mut self, fits: &mut Fits) -> bool {
        let (layout, is_last) = (self.scanner.rules.lexicon().layout, self.place.at == self.scanner.length());
        let is_excused = self.excuses.excuse(self.current, is_last, layout.as_ref(), &mut self.place.lines, fits);
        // The token may be put back.
        if let Some(before) = &mut self.before {
            before.lines.erred_at = self.place.lines.erred_at;
        }
        is_excused
    }

    fn mark(&mut self) -> Mark {
        self.marks.start_at(self.before.clone().unwrap_or_default())
    }

    fn look(&mut self, mark: Mark, fits: &mut Fits) -> Option<Seen> {
        let skips = self.scanner.skips.take();
        let seen = self.marks.look(&mut self.scanner, mark, fits);
        self.scanner.skips = skips;
        seen
    }

    fn changed(&mut self, mark: Mark, change: Change) -> Mark {
        self.marks.changed(&mut self.scanner, mark, change)
    }

    fn go_to(&mut self, mark: Mark) {
        (self.place, self.is_pending) = (self.marks.place(mark).clone(), false);
    }

    fn skips(&mut self) -> &mut Option<Vec<Skipped>> {
        &mut self.scanner.skips
    }
}
