//! Runs `grmgen fmt`.

mod files;
mod layout;
#[path = "../cli/program.rs"]
mod program;
