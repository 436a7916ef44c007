//! Ports a flex lexer.

pub mod actions;
