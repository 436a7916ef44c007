//! What a `%debug` parser reports as it runs.

use core::cell::RefCell;
use core::fmt;
use core::ops::Range;

use crate::span::Span;
use crate::tables::{Spec, TokenKind};

/// One step of a parse. Every kind of parser reports the same steps for valid input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// A token was consumed.
    #[non_exhaustive]
    Shift {
        /// Its display name.
        token: &'static str,
        /// Where it is in the input.
        span: Range<usize>,
    },
    /// A rule was completed, and its action is about to run.
    #[non_exhaustive]
    Reduce {
        /// The rule as written, such as `expr: expr '+' term`.
        rule: &'static str,
    },
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shift { token, span } => write!(f, "shift {token} at {span:?}"),
            Self::Reduce { rule } => write!(f, "reduce {rule}"),
        }
    }
}

/// The callback of a `%debug` parser.
#[derive(Clone, Copy)]
pub struct Tracer<'a>(pub &'a RefCell<dyn FnMut(Step) + 'a>);

impl Tracer<'_> {
    /// Reports a consumed token.
    pub fn shift(self, spec: &Spec, token: TokenKind, span: Span) {
        if token != TokenKind::END {
            (self.0.borrow_mut())(Step::Shift { token: spec.tokens[token.index()], span: span.range() });
        }
    }

    /// Reports a completed rule.
    pub fn reduce(self, rule: &'static str) {
        (self.0.borrow_mut())(Step::Reduce { rule });
    }
}
