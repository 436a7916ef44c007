mod bytes;
mod clauses;
mod depth;
mod errors;
pub mod generics;
mod language;
mod lexer_code;
mod lexers;
mod odd_rust;
mod recovery;
mod rewriting;
mod rust_code;
mod trees;
mod values;

use super::parsers;
