//! Seeded tests on random grammars and random input.

mod bison;
mod lr_family;
mod random;
mod rewriting;
mod tables;
