//! Finds the named skips in the text between two tokens.

use alloc::vec::Vec;
use core::ops::Range;

use super::shapes::{Appendix, SKIPPED};
use crate::input::longest_match::Memo;
use crate::input::rescan::Skipped;
use crate::input::{Input, LexedText};
use crate::tables::Dfa;

/// Is asked about a text from its start to its end.
pub(super) enum Skips<'input> {
    Unnamed,
    /// What a scanner has noted, last first.
    Noted(Vec<Skipped>, Appendix),
    /// Plain patterns give the same matches again, so lexing need not note anything.
    Lexed(Relexer<'input>, Appendix),
}

pub(super) struct Relexer<'input> {
    text: &'input str,
    dfa: &'static Dfa,
    at: usize,
    modes: Vec<u32>,
    memo: Memo,
}

impl<'input> Skips<'input> {
    /// To be called before the first token.
    pub fn listen(appendix: Appendix, input: &mut impl Input<'input>) {
        if let Some(scanner) = input.rescan().filter(|_| appendix.has_named_skips()) {
            *scanner.skips() = Some(Vec::new());
        }
    }

    /// Those of an input that has been read.
    pub fn of(appendix: Appendix, input: &mut impl Input<'input>) -> Self {
        let noted = input.rescan().and_then(|scanner| scanner.skips().take());
        Self::new(appendix, input.lexed_text(), noted.unwrap_or_default())
    }

    fn new(appendix: Appendix, text: Option<LexedText<'input>>, mut noted: Vec<Skipped>) -> Self {
        match text.filter(|_| appendix.has_named_skips()) {
            None => Self::Unnamed,
            Some(LexedText::Plain(text, dfa)) => {
                Self::Lexed(Relexer { text, dfa, at: 0, modes: Vec::new(), memo: Memo::default() }, appendix)
            }
            Some(_) => {
                noted.reverse();
                Self::Noted(noted, appendix)
            }
        }
    }

    /// A quick test that spares most calls of [`first_in`](Self::first_in).
    #[inline]
    pub fn may_start_before(&self, offset: usize) -> bool {
        !matches!(self, Self::Noted(noted, _) if noted.last().is_none_or(|skip| skip.span.start >= offset))
    }

    /// The first named skip inside `gap`, and its kind.
    pub fn first_in(&mut self, gap: Range<usize>) -> Option<(Range<usize>, usize)> {
        loop {
            let (Skipped { span, rule }, appendix) = match self {
                Self::Unnamed => return None,
                Self::Noted(noted, appendix) => (noted.pop_if(|skip| skip.span.start < gap.end)?, appendix),
                Self::Lexed(relexer, appendix) => (relexer.next_before(&gap)?, appendix),
            };
            let kind = appendix.skip_kind(rule);
            if kind != SKIPPED && gap.start <= span.start && span.end <= gap.end {
                return Some((span, kind));
            }
        }
    }
}

impl Relexer<'_> {
    fn next_before(&mut self, gap: &Range<usize>) -> Option<Skipped> {
        // Only the tokens before a gap tell its mode.
        if !self.dfa.has_modes() {
            self.at = self.at.max(gap.start);
        }
        while self.at < gap.end {
            let mode = self.modes.last().copied().unwrap_or(0);
            let scan = self.dfa.scan_slowly(mode, &self.text[self.at..], &mut self.memo);
            scan.change.apply(&mut self.modes);
            self.at += scan.length;
            if let Some(rule) = self.dfa.matches(scan.accepted).next() {
                return Some(Skipped { span: self.at - scan.length..self.at, rule });
            }
        }
        None
    }
}
