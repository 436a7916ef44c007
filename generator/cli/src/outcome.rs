//! What decides the exit status.

/// How a command ended, short of a failure to read or write.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Fine,
    /// The grammar or the input has a fault, which was reported.
    Faulty,
}

impl Outcome {
    pub fn of(diagnostics: &grmgen::source::Diagnostics) -> Self {
        if diagnostics.has_errors() { Self::Faulty } else { Self::Fine }
    }
}
