//! The input of an engine that recovers by `error` rules.

use alloc::vec::Vec;

use crate::error::Error;
use crate::input::rescan::{Change, ParserStack};
use crate::input::{Fault, Input, Payload, Unused, unexpected};
use crate::probe::{FitCache, Probe};
use crate::span::Span;
use crate::tables::{Spec, TokenKind};

/// Is read no sooner than needed. It reports a wrong indent itself, as the engine has nothing to give up for one.
pub(super) struct Watched<'input, I: Input<'input>> {
    pub inner: I,
    pub fit_cache: FitCache,
    pub wrong_indents: Vec<Error<I::Error>>,
    pub unused: Vec<Unused<'input, I::Token>>,
    spec: &'static Spec,
    /// How many cells of the engine's stack recovery has left alone since the last token.
    untouched: usize,
}

impl<'input, I: Input<'input>> Watched<'input, I> {
    pub fn new(spec: &'static Spec, mut inner: I) -> Self {
        if let Some(scanner) = inner.rescan() {
            scanner.prepare();
        }
        Self {
            inner,
            fit_cache: FitCache::default(),
            wrong_indents: Vec::new(),
            unused: Vec::new(),
            spec,
            untouched: 0,
        }
    }

    /// To be called when the stack changes from that height up.
    pub fn forget_above(&mut self, height: usize) {
        self.fit_cache.forget_above(height);
        self.untouched = self.untouched.min(height);
    }

    pub fn note(&mut self, change: Change) {
        if let Some(scanner) = self.inner.rescan() {
            scanner.note(change);
        }
    }

    /// Whether an error at the current token only follows from an earlier one.
    pub fn excuses(&mut self, cells: &[u32], state: usize) -> bool {
        let mut fits = |kind| self.fit_cache.fits(self.spec, cells, &Probe::new(cells, state), kind);
        self.inner.rescan().is_some_and(|scanner| scanner.excuses(&mut fits))
    }
}

impl<'input, I: Input<'input>> Input<'input> for Watched<'input, I> {
    type Token = I::Token;
    type Error = I::Error;

    #[inline]
    fn advance(&mut self) -> TokenKind {
        self.inner.advance()
    }

    #[inline]
    fn advance_on(&mut self, stack: ParserStack) -> TokenKind {
        if self.inner.rescan().is_none() {
            return self.inner.advance();
        }
        self.forget_above(stack.untouched);
        loop {
            let untouched = core::mem::replace(&mut self.untouched, usize::MAX);
            let kind = self.inner.advance_on(ParserStack { untouched, ..stack });
            if !self.inner.rescan().is_some_and(|scanner| scanner.is_wrong_indent()) {
                return kind;
            }
            if !self.excuses(stack.cells(), stack.state) {
                let expected = self.fit_cache.expected(self.spec, stack.cells(), stack.state);
                self.wrong_indents.push(unexpected(&mut self.inner, kind, expected));
            }
        }
    }

    #[inline]
    fn span(&self) -> Span {
        self.inner.span()
    }

    fn text(&self) -> Option<&'input str> {
        self.inner.text()
    }

    #[inline]
    fn take(&mut self) -> Payload<'input, I::Token> {
        self.inner.take()
    }

    fn unused(&mut self) -> Option<&mut Vec<Unused<'input, I::Token>>> {
        Some(&mut self.unused)
    }

    fn fault(&mut self) -> Fault<I::Error> {
        self.inner.fault()
    }
}
