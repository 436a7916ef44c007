//! What `grmgen parse` needs beyond generated code. It depends on this exact version, so any
//! release may change these.

use crate::error::{Error, Expected};
use crate::input::longest_match::{Match, Memo};
use crate::input::{Input, unexpected};
use crate::tables::{Dfa, TokenKind};
pub use crate::tree::builder::TreeBuilder;

/// The match at the start of `rest`, as a generated lexer's tables choose it.
pub fn longest_match(dfa: &Dfa, mode: u32, rest: &str, memo: &mut Memo) -> Option<Match> {
    (!rest.is_empty()).then(|| dfa.scan_with_keywords(mode, rest, memo).at(0))
}

/// The error for the current token of `input`, as a generated parser would word it.
pub fn syntax_error<'input, I: Input<'input>>(
    names: &'static [&'static str],
    input: &mut I,
    found: TokenKind,
    fits: impl FnMut(TokenKind) -> bool,
) -> Error<I::Error> {
    unexpected(input, found, Expected::among(names, fits))
}
