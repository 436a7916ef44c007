//! Other places that explain an error.

use alloc::string::String;
use core::ops::Range;

/// A place that helps to explain an [`Error`](crate::Error), such as the bracket that was never closed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    span: Range<usize>,
    label: String,
}

impl Related {
    pub(crate) fn new(span: Range<usize>, label: String) -> Self {
        Self { span, label }
    }

    /// Its bytes in the input.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// What to say there, such as "this `(` has no matching `)`".
    pub fn label(&self) -> &str {
        &self.label
    }
}
