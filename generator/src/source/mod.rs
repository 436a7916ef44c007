//! A grammar's text, places in it, and messages about them.

mod decode;
mod diagnostic;
mod render;
pub mod wording;

use std::ops::Range;
use std::path::Path;

use crate::base::Order;

pub use decode::{Decoded, Encoding, decode};
pub use diagnostic::{Diagnostic, Diagnostics, Edit, Fix, Label, Note, Severity, Warning};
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

/// A grammar file, with LF line ends and no byte-order mark.
#[derive(Clone, Debug)]
pub struct Source {
    path: String,
    text: String,
    line_starts: Vec<usize>,
}

impl Source {
    pub fn new(path: impl Into<String>, text: &str) -> Self {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Self { path: path.into(), text, line_starts }
    }

    /// The path as the user gave it, for messages.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// The last part of the path. Output holds only this, to be the same in every folder.
    pub fn file_name(&self) -> &str {
        Path::new(&self.path).file_name().and_then(|name| name.to_str()).unwrap_or(&self.path)
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// The text of a span in backticks, on one line.
    pub fn quote(&self, span: Span) -> String {
        format!("`{}`", self.slice(span).split('\n').map(str::trim).collect::<Vec<_>>().join(" "))
    }

    /// A copy with these edits made. They must not overlap.
    pub fn edited(&self, edits: &[Edit]) -> Self {
        let mut edits: Vec<_> = edits.iter().collect();
        edits.order_by(|edit| edit.span);
        let mut text = self.text.clone();
        edits.iter().rev().for_each(|edit| text.replace_range(edit.span.range(), &edit.text));
        Self::new(&self.path, &text)
    }

    /// Counted from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// In characters, counted from 1.
    pub fn column(&self, offset: usize) -> usize {
        self.text[self.line_starts[self.line(offset) - 1]..offset].chars().count() + 1
    }
}
