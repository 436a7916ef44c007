//! Runs a grammar's `%scan` code and the actions of its skips.

use alloc::collections::BTreeSet;
use core::marker::PhantomData;

use super::choose::Fits;
use super::place::{Lexed, Place};
use super::rules::{Ordinary, ScannerRules};
use super::scan::Scan;
use super::stacks::Stacks;
use crate::input::Fault;
use crate::span::Span;
use crate::tables::{Lexicon, Spec, TokenKind};

/// A lexer with the grammar's code. Each function takes the number of a rule's code.
pub struct WithCode<R, State, Scans, Skips> {
    rules: R,
    scans: Scans,
    skips: Skips,
    state: PhantomData<fn() -> State>,
}

impl<R, State, Scans, Skips> WithCode<R, State, Scans, Skips> {
    /// `scans` runs the `%scan` blocks, and `skips` the actions of skips.
    #[inline]
    pub fn new<'input, E>(rules: R, scans: Scans, skips: Skips) -> Self
    where
        R: ScannerRules<'input, E>,
        Scans: FnMut(u32, &mut Scan<'_, 'input, R::Source, State>) -> Result<(), E>,
        Skips: FnMut(u32, &'input R::Source, Span) -> Result<(), E>,
    {
        Self { rules, scans, skips, state: PhantomData }
    }
}

impl<'input, E, R, State, Scans, Skips> ScannerRules<'input, E> for WithCode<R, State, Scans, Skips>
where
    R: ScannerRules<'input, E>,
    State: Clone + Default,
    Scans: FnMut(u32, &mut Scan<'_, 'input, R::Source, State>) -> Result<(), E>,
    Skips: FnMut(u32, &'input R::Source, Span) -> Result<(), E>,
{
    type Source = R::Source;
    type State = State;

    const RUNS_CODE: bool = true;
    const SPEC: Option<&'static Spec> = R::SPEC;

    #[inline(always)]
    fn lexicon(&self) -> &'static Lexicon {
        self.rules.lexicon()
    }

    #[inline(always)]
    fn shortcuts(&self, mode: u32) -> &'static [u8; 256] {
        self.rules.shortcuts(mode)
    }

    #[inline(always)]
    fn ordinary(&self, mode: u32, rest: &[u8]) -> Ordinary {
        self.rules.ordinary(mode, rest)
    }

    #[inline(always)]
    fn keyword(&self, mode: u32, text: &[u8]) -> Option<TokenKind> {
        self.rules.keyword(mode, text)
    }

    fn run(&mut self, code: u32, scan: &mut Scan<'_, 'input, R::Source, State>) -> Result<(), E> {
        (self.scans)(code, scan)
    }

    fn on_skip(&mut self, code: u32, text: &'input R::Source, span: Span) -> Result<(), E> {
        (self.skips)(code, text, span)
    }
}

/// Keeps the action of a skip from running twice, as recovery may lex the same text again.
#[derive(Default)]
pub(super) struct SkipsDone {
    /// The skips that start before this have had their turn.
    end: usize,
    /// The starts of those whose actions failed. They run again, as the error of a trial is dropped.
    failed: BTreeSet<usize>,
}

impl SkipsDone {
    fn run_once<E>(&mut self, span: Span, action: impl FnOnce() -> Result<(), E>) -> Result<(), E> {
        if span.start < self.end && !self.failed.remove(&span.start) {
            return Ok(());
        }
        self.end = self.end.max(span.end);
        action().inspect_err(|_| _ = self.failed.insert(span.start))
    }
}

/// The parts of a scanner that code needs.
pub(super) struct Runner<'a, 'input, R: ?Sized, S: ?Sized> {
    pub rules: &'a mut R,
    pub source: &'input S,
    pub mode_stacks: &'a mut Stacks<u32>,
    pub skips_done: &'a mut SkipsDone,
}

impl<'input, R, S: crate::Source + ?Sized> Runner<'_, 'input, R, S> {
    /// Code may take no input this often, and a few times more for each byte so far. So a run of empty tokens can
    /// close any number of blocks, but lexing stays linear.
    const FREE_STALLS: usize = 1000;
    const STALLS_PER_BYTE: usize = 8;

    /// What the code makes of a match, which `place` is just past. A fault comes with a token that is not empty.
    pub fn run<E>(
        self,
        code: u32,
        matched: Lexed,
        place: &mut Place<R::State>,
        fits: &mut Fits,
    ) -> Result<Lexed, (Lexed, Fault<E>)>
    where
        R: ScannerRules<'input, E, Source = S>,
    {
        let Self { rules, source, mode_stacks, skips_done } = self;
        let mut scan = Scan {
            state: &mut place.state,
            source,
            token: matched,
            added_to: None,
            added: &mut place.added,
            modes: &mut place.modes,
            mode_stacks,
            fits: &mut |kind| fits(kind),
            misuse: None,
        };
        let mut outcome = rules.run(code, &mut scan);
        let (token, end, mut misuse, start) = (scan.token, scan.end(), scan.misuse, matched.span.start);
        if end == start {
            if place.stalls < Self::FREE_STALLS.saturating_add(start.saturating_mul(Self::STALLS_PER_BYTE)) {
                place.stalls += 1;
            } else {
                misuse.get_or_insert("`%scan` code takes no input here, again and again");
            }
        }
        let is_empty = token.span.range().is_empty();
        if token.kind == TokenKind::NONE && !is_empty && misuse.is_none() && outcome.is_ok() {
            let text = source.slice(token.span.range());
            outcome = skips_done.run_once(token.span, || rules.on_skip(code, text, token.span));
        }
        let fault = match (misuse, outcome) {
            (Some(message), _) => Fault::Stated { message: message.into(), is_unfinished: false },
            (None, Err(error)) => Fault::Lexer(error),
            (None, Ok(())) => {
                place.at = end;
                return Ok(token);
            }
        };
        place.added.clear();
        place.at = if is_empty { matched.span.end } else { token.span.end };
        Err((Lexed::new(TokenKind::INVALID, start, place.at), fault))
    }
}
