//! A grammar's text, places in it, and messages about them.

mod decode;
mod diagnostic;
mod map;
mod render;
pub mod wording;

use std::ops::Range;

pub use decode::{Decoded, Encoding, decode};
pub use diagnostic::{Diagnostic, DiagnosticId, Diagnostics, Edit, Fix, Label, Note, Severity, Warning};
pub use map::{FileId, Source, SourceFile};
pub use render::{Style, render};

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self::new(self.start, last.end)
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}
