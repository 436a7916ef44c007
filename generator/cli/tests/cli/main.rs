//! Runs the `grmgen` program.

mod generate;
mod program;
