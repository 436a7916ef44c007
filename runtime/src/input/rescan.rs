//! What recovery needs of a lexer whose tokens depend on the parser: to lex again, from any place and for any context.

use alloc::vec::Vec;
use core::ops::Range;

use crate::tables::TokenKind;

/// Whether the parser can take a token next.
pub type Fits<'a> = dyn FnMut(TokenKind) -> bool + 'a;

/// The stack of a bottom-up parser that is about to take a token.
#[derive(Clone, Copy)]
pub struct ParserStack<'a> {
    /// Only the first `depth` are in use.
    pub(crate) cells: &'a [u32],
    pub(crate) depth: usize,
    pub(crate) state: usize,
    /// How many cells are as they were at the last token.
    pub(crate) untouched: usize,
}

impl<'a> ParserStack<'a> {
    pub(crate) fn cells(self) -> &'a [u32] {
        &self.cells[..self.depth]
    }
}

/// A place ahead of the parser. Marks are in the order of the input.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mark {
    /// How far it is: in bytes if the input can be lexed again, and else in tokens.
    pub(crate) progress: usize,
    /// Which of the lexer's places it is.
    pub(crate) place: usize,
    /// How many tokens lead to it.
    pub(crate) tokens: usize,
}

/// The token at a [`Mark`].
#[derive(Clone, Copy)]
pub struct Seen {
    pub(crate) kind: TokenKind,
    /// Just past it. The lexer has yet to hear what became of it.
    pub(crate) after: Mark,
    /// Whether another context could give another token.
    pub(crate) needs_context: bool,
    pub(crate) is_wrong_indent: bool,
}

/// What has become of a token, or of the parser. `%layout` has to know, as it counts brackets and blocks.
#[derive(Clone, Copy)]
pub enum Change {
    /// The parser took it from the input.
    Taken(TokenKind),
    /// The parser took it, and it is not in the input.
    Inserted(TokenKind),
    /// A repair left it out.
    Deleted(TokenKind),
    /// It was passed in search of a place to go on at.
    Skipped(TokenKind),
    /// The parser may give up symbols, or assume some.
    Abandoned,
}

/// Text that one of the lexer's rules has matched, and that is no token.
pub struct Skipped {
    pub(crate) span: Range<usize>,
    pub(crate) rule: usize,
}

/// An input that can lex again.
pub trait Rescan {
    /// To be called before the first token. From then on the place before each token is kept.
    fn prepare(&mut self);

    /// Moves to the next token, for that context. The current one counts as taken, unless it was put back or left out.
    fn advance_for(&mut self, fits: &mut Fits) -> TokenKind;

    /// Goes back before the current token.
    fn put_back(&mut self);

    /// Hears of a change after the current token, or before it if it was put back.
    fn note(&mut self, change: Change);

    /// Whether the current token is the error of a line's indentation. The input reads well without it.
    fn is_wrong_indent(&self) -> bool;

    /// Hears of an error at the current token, and tells whether that only follows from an earlier one.
    fn excuses(&mut self, fits: &mut Fits) -> bool;

    /// The place before the current token. Earlier marks are void from then on, and the default mark is this one too.
    fn mark(&mut self) -> Mark;

    /// The token at a mark, for that context. `None` if too much was read ahead, for a text of this length.
    fn look(&mut self, mark: Mark, fits: &mut Fits) -> Option<Seen>;

    /// The mark after a change.
    fn changed(&mut self, mark: Mark, change: Change) -> Mark;

    /// Goes on from a mark.
    fn go_to(&mut self, mark: Mark);

    /// The skips before the current token. They are noted only while this is `Some`.
    fn skips(&mut self) -> &mut Option<Vec<Skipped>>;
}
