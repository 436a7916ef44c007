//! Why generating failed.

use std::fmt;

/// A result with this crate's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// Faults in a grammar or a template, or a file that could not be read or written.
///
/// `Display` and `Debug` both give the full diagnostics, so `?` and `unwrap` in a build script
/// show them as they are.
pub struct Error {
    report: String,
}

impl Error {
    pub(crate) fn new(report: impl Into<String>) -> Self {
        Self { report: report.into() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.report.trim_end())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
