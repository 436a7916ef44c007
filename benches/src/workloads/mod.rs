//! What contestants share for each language: the input, the lexer and the actions.

pub mod expr;
pub mod json;

use std::fmt;

use clap::ValueEnum;
use fastrand::Rng;

const SEED: u64 = 1965;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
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
        let rng = Rng::with_seed(SEED);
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

/// Draws a `u32`, because what a seed gives for `usize` depends on the platform.
fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.u32(..choices.len() as u32) as usize]
}
