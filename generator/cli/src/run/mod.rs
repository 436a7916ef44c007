//! Runs a grammar without compiling it.

pub mod tables;
