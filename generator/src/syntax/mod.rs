//! Reads `.grm` and `.y` text into a faithful syntax tree. Names are not looked up yet.

mod declarations;
pub mod foreign;
pub mod identifiers;
mod include;
pub mod items;
mod lexical;
mod literal;
mod load;
pub mod pattern_text;
mod reader;
mod rules;
pub mod rust;
mod token;
mod tree;
mod variant;

pub use declarations::directives;
pub use include::read;
pub use literal::{first_high_byte, quote_character, quote_string, unescape};
pub use load::{Loader, load};
pub use token::{Lexeme, Token, lex};
pub use tree::*;
pub use variant::VariantPattern;
