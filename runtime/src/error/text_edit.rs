//! A part of a fix.

use alloc::string::String;
use core::ops::Range;

/// Text to put in place of some bytes of the input; see [`Error::fix`](crate::Error::fix).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub(crate) span: Range<usize>,
    pub(crate) text: String,
    pub(crate) has_placeholder: bool,
}

impl TextEdit {
    /// The bytes to replace. Empty for an insertion.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// What to put there, with white space where tokens would run together.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether the text has a token made up from its pattern, such as `x` for a name, which a person should replace.
    pub fn has_placeholder(&self) -> bool {
        self.has_placeholder
    }
}
