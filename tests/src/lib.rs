//! The parsers of `grammars/`, by kind: `lalr::calc`, `ll1::calc` and so on.
//!
//! Compiling this crate is a test too: generated code must satisfy these lints.

#![deny(missing_docs, unused, rust_2018_idioms, trivial_casts)]
#![warn(clippy::pedantic)]

pub mod builder;
pub mod support;

use ::lang::ast;

include!(concat!(env!("OUT_DIR"), "/parsers.rs"));
