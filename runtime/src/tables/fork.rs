//! The encoding of a top-down choice that one token does not settle.

use core::ops::Range;

use super::{Column, Instruction, LlTables, TokenKind};

/// A node of a trie over the tokens ahead. It stands in the program as a `reject` at any place but 0, which stops the
/// LL(1) loop. Then come plain numbers:
///
/// | numbers | are |
/// |---|---|
/// | 1 | the place for a token that has no branch |
/// | 3 | the lengths of the three lists below |
/// | a list | the tokens that led here. There are none at the root, which a prediction gives |
/// | a list | the places of the alternatives that those tokens leave |
/// | a list of pairs | a token and its place, in order. That is an alternative or another fork |
#[derive(Clone, Copy)]
pub(crate) struct Fork<'a> {
    program: &'a Column,
    place: usize,
}

impl LlTables {
    #[inline(always)]
    pub(crate) fn fork(&self, place: usize) -> Option<Fork<'_>> {
        (place != 0 && matches!(self.instruction(place), Instruction::Reject))
            .then_some(Fork { program: &self.program, place })
    }
}

impl Fork<'_> {
    /// Where the list with that number starts, and so many places more as it has members.
    #[inline(always)]
    fn list(self, number: usize) -> Range<usize> {
        let length = |list| self.program.get(self.place + 2 + list);
        let start = self.place + 5 + (0..number).map(length).sum::<usize>();
        start..start + length(number)
    }

    pub fn tokens(self) -> impl DoubleEndedIterator<Item = TokenKind> {
        self.list(0).map(move |at| TokenKind(self.program.get(at) as u32))
    }

    pub fn alternatives(self) -> impl Iterator<Item = usize> {
        self.list(1).map(move |at| self.program.get(at))
    }

    #[inline(always)]
    pub fn next(self, token: TokenKind) -> usize {
        let branches = self.list(2);
        let mut places = (0..branches.len()).map(|branch| branches.start + 2 * branch);
        let found = places.find(|&at| self.program.get(at) == token.0 as usize);
        self.program.get(found.unwrap_or(self.place) + 1)
    }
}
