//! How recovery reports what it does, so that a tree can be built.

use alloc::collections::VecDeque;

use crate::probe::{Probe, StepResult};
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

    /// Under GLR, where only the tokens tell the listener enough: all stacks but the first are given up.
    fn leave_split(&mut self) {}

    /// Under GLR: the parse goes on from this place on that stack.
    fn resume(&mut self, _place: &Probe) {}

    /// Whether it can follow no further.
    fn has_failed(&self) -> bool {
        false
    }
}

impl Listener for () {}

/// The tokens that a pending LL(k) choice holds back. A listener hears of each once it is known which rules end before it.
#[derive(Default)]
pub(super) struct Withheld {
    /// One that was inserted has no span.
    tokens: VecDeque<(TokenKind, Option<Span>)>,
}

impl Withheld {
    /// Tells a move of the parser.
    pub fn tell(&mut self, step: StepResult, listener: &mut impl Listener) {
        match step {
            StepResult::Reduced(rule) => listener.reduce(rule),
            StepResult::Released => {
                self.tokens.pop_front().into_iter().for_each(|(kind, span)| self.add(kind, span, false, listener));
            }
            _ => listener.assume(None),
        }
    }

    /// Tells a token that the parser has taken, or keeps it for later.
    #[inline]
    pub fn add(&mut self, kind: TokenKind, span: Option<Span>, is_pending: bool, listener: &mut impl Listener) {
        match span {
            _ if is_pending => self.tokens.push_back((kind, span)),
            Some(span) => listener.shift(kind, span),
            None => listener.insert(kind),
        }
    }
}
