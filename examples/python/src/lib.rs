//! The syntax of Python 3.11.
//!
//! An f-string is one token, so its expressions are not checked, and neither is the name in a `\N{…}`.

mod check;
#[cfg(test)]
mod tests;

grmgen_runtime::include_parser!(pub syntax, "python.rs");
