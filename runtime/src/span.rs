//! Spans as parsers keep them.

use core::ops::Range;

/// The bytes that a token or rule covers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// `usize::MAX` for a rule with no tokens, so that `min` finds the first real token.
    pub(crate) start: usize,
    /// The end of the last token so far.
    pub end: usize,
}

impl Span {
    /// The span of a token.
    #[inline]
    pub fn new(range: Range<usize>) -> Self {
        Self { start: range.start, end: range.end }
    }

    /// What an action sees.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start.min(self.end)..self.end
    }
}

/// The span from the first real token among `parts` up to `end`.
#[inline]
pub fn cover<const N: usize>(parts: [Span; N], end: usize) -> Span {
    let mut start = usize::MAX;
    for part in parts {
        start = start.min(part.start);
    }
    Span { start, end }
}

/// The span from the first real token among `parts` to the last.
#[inline]
pub fn join_spans<const N: usize>(parts: [Span; N]) -> Span {
    let last = parts.iter().rfind(|part| !part.range().is_empty()).or(parts.first());
    cover(parts, last.map_or(0, |part| part.end))
}
