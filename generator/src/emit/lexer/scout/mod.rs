//! Writes the scout: the lexer's automaton as code, which is tried before logos is asked.
//!
//! A state that loops on itself takes eight bytes at a time and finds the end without a branch, where logos
//! mispredicts the last byte of every name and number. The scout never backs up: when in doubt, it leaves the token to
//! logos or the tables.

mod code;
mod graph;
mod view1;

pub use graph::{Graph, Reach};
