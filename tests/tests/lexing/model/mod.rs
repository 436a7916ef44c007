//! Random lexers that need a scanner, with a plain model of what they do. It shares no code with grmgen.

pub mod conditions;
pub mod context;
pub mod earley;
pub mod lexer;
mod matcher;
