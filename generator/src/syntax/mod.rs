//! Reads `.grm` and `.y` text into a faithful syntax tree. Names are not looked up yet.

mod declarations;
pub mod foreign;
pub mod identifiers;
pub mod items;
mod literal;
mod reader;
mod rules;
pub mod rust;
mod token;
mod tree;
mod variant;

pub use literal::{quote_character, quote_string};
pub use reader::read;
pub use tree::*;
pub use variant::VariantPattern;
