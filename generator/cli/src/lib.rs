//! The `grmgen` command. Run `grmgen --help`.
//!
//! This library is the program's inside, open only to the project's tests. Any release may change it.

#![doc(hidden)]

mod arguments;
mod commands;
mod console;
pub mod import;
pub mod report;
pub mod rewrite;
pub mod run;
pub mod sentences;

use std::process::ExitCode;

/// How a command ended, short of a failure to read or write.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Fine,
    /// The grammar or the input has a fault, which was reported.
    Faulty,
}

impl Outcome {
    fn of(diagnostics: &grmgen::source::Diagnostics) -> Self {
        if diagnostics.has_errors() { Self::Faulty } else { Self::Fine }
    }
}

pub fn main() -> ExitCode {
    match commands::run(arguments::parse()) {
        Ok(Outcome::Fine) => ExitCode::SUCCESS,
        Ok(Outcome::Faulty) => ExitCode::from(1),
        Err(error) => {
            console::tell(&format!("error: {error:#}\n"));
            ExitCode::from(2)
        }
    }
}
