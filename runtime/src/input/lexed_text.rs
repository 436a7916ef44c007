//! A text with its lexer's tables, so that errors can be explained by reading it again.

use core::ops::{ControlFlow, Range};

use crate::recognizer::Recognizer;
use crate::tables::{Dfa, Lexicon, TokenKind};

/// A text, and the tables of its lexer.
#[derive(Clone, Copy)]
pub enum LexedText<'input> {
    /// Under patterns and modes alone.
    Plain(&'input str, &'static Dfa),
    /// Under a scanner, which takes text or any bytes.
    Scanned(&'input [u8], &'static Lexicon, &'static Rereader),
}

impl<'input> LexedText<'input> {
    pub(crate) fn bytes(self) -> &'input [u8] {
        match self {
            Self::Plain(text, _) => text.as_bytes(),
            Self::Scanned(bytes, ..) => bytes,
        }
    }

    pub(crate) fn dfa(self) -> &'static Dfa {
        match self {
            Self::Plain(_, dfa) => dfa,
            Self::Scanned(_, lexicon, _) => lexicon.dfa,
        }
    }

    /// Whether its tokens depend on what the parser has taken.
    pub(crate) fn needs_context(self) -> bool {
        matches!(self, Self::Scanned(_, lexicon, _) if lexicon.has_contextual() || lexicon.layout.is_some())
    }
}

pub(crate) type TakeToken<'a> = &'a mut dyn FnMut(TokenKind, Range<usize>) -> ControlFlow<()>;
type FirstError = fn(Recognizer, &[u8], &'static Lexicon) -> Option<Range<usize>>;

/// The scanner's ways to read a text again. Each takes a recognizer that stands before the first token.
///
/// They come with the text, since a direct call would make every user compile the scanner.
pub struct Rereader {
    pub(crate) each_token: fn(Option<Recognizer>, &[u8], &'static Lexicon, TakeToken),
    /// The first token that does not fit.
    pub(crate) first_error: FirstError,
    /// Whether more text could mend the error that starts at that offset, if the tables can tell.
    pub(crate) can_be_mended: fn(Recognizer, &[u8], &'static Lexicon, usize) -> Option<bool>,
}
