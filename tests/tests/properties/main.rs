//! Seeded tests on random grammars and random input.

mod bison;
mod classes;
mod conflicts;
mod expected;
mod interpreter;
mod lr_family;
mod random;
mod recovery;
mod rewriting;
mod tables;
mod termination;
mod widths;
