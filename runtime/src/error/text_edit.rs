//! A part of a fix.

use alloc::string::String;
use core::ops::Range;

/// Text to put in place of some bytes of the input; see [`Error::fix`](crate::Error::fix).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextEdit {
    /// Empty for an insertion.
    pub span: Range<usize>,
    /// Has white space where tokens would run together.
    pub text: String,
    /// Whether the text has a made-up token, such as `x` for a name, which a person should replace.
    pub has_placeholder: bool,
}
