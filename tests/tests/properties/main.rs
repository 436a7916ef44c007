//! Seeded tests on random grammars and random input.

mod advice;
mod bison;
mod classes;
mod conflicts;
mod ebnf;
mod expected;
mod fixes;
mod interpreter;
mod lookahead;
mod lr_family;
mod random;
mod recovery;
mod repairs;
mod rewriting;
mod several_tokens;
mod shortcuts;
mod sugar;
mod tables;
mod termination;
mod widths;
