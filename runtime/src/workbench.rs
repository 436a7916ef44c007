//! What `grmgen parse` needs beyond generated code. It depends on this exact version, so any
//! release may change these.

use crate::error::{Error, Expected};
use crate::input::{Input, unexpected};
use crate::tables::TokenKind;
pub use crate::tree::builder::TreeBuilder;

/// The error for the current token of `input`, as a generated parser would word it.
pub fn syntax_error<'input, I: Input<'input>>(
    names: &'static [&'static str],
    input: &mut I,
    found: TokenKind,
    fits: impl FnMut(TokenKind) -> bool,
) -> Error<I::Error> {
    unexpected(input, found, Expected::among(names, fits))
}
