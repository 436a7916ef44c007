//! Where an action stands, and the symbols that it can see.

use crate::grammar::Type;
use crate::source::Span;

/// A symbol of a right-hand side, as actions see it.
#[derive(Clone)]
pub struct Operand {
    pub span: Span,
    /// `symbol[binding]`.
    pub binding: Option<String>,
    /// Its own name.
    pub name: Option<String>,
    /// For `item*` and the like: `item`, which counts if nothing else has that name.
    pub inner_name: Option<String>,
    pub ty: Option<Type>,
}

/// Where an action stands.
pub enum Place<'a> {
    /// At the end of a rule, whose left-hand side has this name.
    End {
        operands: &'a [Operand],
        own_name: &'a str,
    },
    /// As the operand at this position.
    Middle {
        operands: &'a [Operand],
        position: usize,
    },
    Token,
    Insertion,
}

impl Place<'_> {
    pub(super) fn operands(&self) -> &[Operand] {
        match self {
            Self::End { operands, .. } | Self::Middle { operands, .. } => operands,
            Self::Token | Self::Insertion => &[],
        }
    }
}
