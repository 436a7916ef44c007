//! Runs the `grmgen` program.

mod bison;
mod check;
mod generate;
mod import;
mod program;
mod textbook;
