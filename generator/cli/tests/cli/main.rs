//! Runs the `grmgen` program.

mod bison;
mod check;
mod flex_actions;
mod flex_import;
mod generate;
mod glr;
mod import;
mod includes;
mod languages;
mod lex;
mod limits;
mod lookahead;
mod lsp;
mod messages;
mod parse;
mod program;
mod reports;
mod scanners;
mod sentences;
mod textbook;
