mod depth;
mod errors;
mod language;
mod lexers;
mod recovery;
mod rewriting;
mod rust_code;
mod trees;
mod values;

use super::parsers;
