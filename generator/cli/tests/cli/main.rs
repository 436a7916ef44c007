//! Runs the `grmgen` program.

mod bison;
mod check;
mod generate;
mod import;
mod includes;
mod limits;
mod parse;
mod program;
mod reports;
mod sentences;
mod textbook;
