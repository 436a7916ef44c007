//! Runs the `grmgen` program.

mod bison;
mod generate;
mod import;
mod program;
mod textbook;
