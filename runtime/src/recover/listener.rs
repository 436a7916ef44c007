//! How recovery reports what it does, so that a tree can be built.

use crate::span::Span;
use crate::tables::TokenKind;

/// Is told what recovery makes of the input. Each symbol that is shifted, inserted, assumed or
/// reduced goes on a stack.
pub(crate) trait Listener {
    fn shift(&mut self, _kind: TokenKind, _span: Span) {}

    fn insert(&mut self, _kind: TokenKind) {}

    fn reduce(&mut self, _rule: usize) {}

    /// A token is left out.
    fn skip(&mut self, _kind: TokenKind, _span: Span) {}

    /// The last symbol is given up. Returns its span, if that is known.
    fn pop(&mut self) -> Option<Span> {
        None
    }

    /// A symbol that is not in the input is assumed. If it is a top-down nonterminal, it replaces its inputs on the stack.
    fn assume(&mut self, _nonterminal: Option<usize>) {}
}

impl Listener for () {}
