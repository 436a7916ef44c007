//! What flex's patterns mean, and how a grammar writes them.

mod byte_set;
pub mod cut;
mod regex;
mod spelling;

pub use byte_set::ByteSet;
pub use regex::{Case, Named, Pattern, Regex};
pub use spelling::spell;
