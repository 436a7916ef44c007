//! The `grmgen` command. Run `grmgen --help`.
//!
//! This library is the program's inside, open only to the project's tests. Any release may change it.

#![doc(hidden)]

mod arguments;
mod commands;
mod console;
pub mod format;
pub mod ide;
pub mod import;
mod lsp;
mod outcome;
pub mod report;
pub mod rewrite;
pub mod run;
pub mod sentences;

use std::process::ExitCode;

use outcome::Outcome;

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
