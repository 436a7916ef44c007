//! What contestants share for each language: the input, the lexer and the actions.

pub mod expr;
pub mod json;
pub mod sql;

use std::fmt;

use clap::ValueEnum;

use crate::random;

/// The small languages, which every contestant parses in both modes. [`sql`] has fewer of each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Workload {
    /// An array of records, as a web API returns them
    Json,
    /// Expressions with six levels of binary operators
    Expr,
}

impl Workload {
    pub const ALL: [Self; 2] = [Self::Json, Self::Expr];

    /// A valid input of a little over `bytes` bytes, the same on every run.
    pub fn input(self, bytes: usize) -> String {
        let rng = random::seeded();
        match self {
            Self::Json => json::input(rng, bytes),
            Self::Expr => expr::input(rng, bytes),
        }
    }
}

impl fmt::Display for Workload {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Json => "json",
            Self::Expr => "expr",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Mode {
    /// Compute a checksum while parsing
    Fold,
    /// Build a syntax tree
    Tree,
}

impl Mode {
    pub const ALL: [Self; 2] = [Self::Fold, Self::Tree];
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Fold => "fold",
            Self::Tree => "tree",
        })
    }
}
