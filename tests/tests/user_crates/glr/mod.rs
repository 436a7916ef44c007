//! Compiled GLR parsers.

mod bison;
mod oracle;
mod random_grammars;
mod value;
