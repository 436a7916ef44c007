//! Tells what the parser can take next, by following the tokens with a parser of its own. So the answer is the same
//! under every kind of parser.

use alloc::vec::Vec;

use crate::recognizer::Recognizer;
use crate::tables::{Spec, TokenKind};

/// It catches up only when it is asked.
pub(super) struct Context {
    recognizer: Recognizer,
    /// Whether a token did not fit. Every token then does.
    is_lost: bool,
    pub behind: Vec<TokenKind>,
}

impl Context {
    pub fn new(spec: &'static Spec, start: usize) -> Self {
        Self { recognizer: Recognizer::new(spec, start), is_lost: false, behind: Vec::new() }
    }

    /// `known` is the same tables, if the caller has them as constants.
    #[inline(always)]
    pub fn fits(&mut self, known: Option<&'static Spec>, kind: TokenKind) -> bool {
        let Self { recognizer, is_lost, behind } = self;
        let (spec, mut tokens) = (known.unwrap_or(recognizer.spec), behind.iter());
        while !*is_lost && let Some(&token) = tokens.next() {
            *is_lost = !recognizer.follow(spec, token);
        }
        behind.clear();
        *is_lost || recognizer.fit_cache.fits_after(spec, &recognizer.stack, recognizer.state, kind)
    }
}
