//! What a grammar declares about itself as a whole.

use std::fmt;

use super::{ConflictKind, Dialect, Language, Type};
use crate::base::CollectVec;
use crate::source::Span;

/// The algorithm of a generated parser: what `%parser` chooses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ParserKind {
    /// LALR(1), as Bison builds by default.
    #[default]
    Lalr,
    /// IELR(1): as strong as canonical LR(1), and about as small as LALR(1).
    Ielr,
    /// Canonical LR(1).
    Lr1,
    /// SLR(1).
    Slr,
    /// LL(1), with a table and a stack on the heap.
    Ll1,
    /// LL(1), or LL(k) with `%lookahead`, as recursive functions.
    Descent,
    /// GLR: LALR(1), which follows every choice at a conflict.
    Glr,
    /// LL(k), with a table and a stack on the heap.
    Llk,
}

impl ParserKind {
    #[doc(hidden)]
    pub const ALL: [Self; 8] =
        [Self::Lalr, Self::Ielr, Self::Lr1, Self::Slr, Self::Ll1, Self::Descent, Self::Glr, Self::Llk];

    #[doc(hidden)]
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Lalr => "lalr",
            Self::Ielr => "ielr",
            Self::Lr1 => "lr1",
            Self::Slr => "slr",
            Self::Ll1 => "ll1",
            Self::Descent => "descent",
            Self::Glr => "glr",
            Self::Llk => "llk",
        }
    }

    #[doc(hidden)]
    pub fn is_top_down(self) -> bool {
        matches!(self, Self::Ll1 | Self::Llk | Self::Descent)
    }
}

/// The word that `%parser` takes.
impl fmt::Display for ParserKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.keyword())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recovery {
    Repair,
    Panic,
    Rules,
}

/// Which states get a default reduction: `%define lr.default-reduction`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefaultReductions {
    Most,
    Consistent,
    Accepting,
}

/// `%expect` or `%expect-rr`.
#[derive(Clone, Copy, Debug)]
pub struct Expectation {
    pub count: usize,
    pub span: Span,
}

/// `%param { name: Type }`.
#[derive(Clone, Debug)]
pub struct Param {
    pub name: String,
    /// Of the name.
    pub span: Span,
    /// With elided lifetimes, and a type parameter for each `impl Trait`.
    pub ty: Type,
    /// As the parse methods declare it.
    pub public_ty: Type,
    /// Whether actions get a `&mut` to it, as it is an `impl Trait` that may not be `Clone`.
    pub is_lent: bool,
}

impl Param {
    /// Whether actions can change it.
    pub fn is_mutable(&self) -> bool {
        self.is_lent || self.ty.is_mutable_reference()
    }
}

/// A parameter in `%generics`.
#[derive(Clone, Debug)]
pub struct Generic {
    pub name: String,
    pub kind: GenericKind,
    /// What follows the colon. It may be empty.
    pub bounds: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GenericKind {
    Lifetime,
    Type,
    Const,
    /// Stands for an `impl Trait` in a `%param`.
    Anonymous,
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub dialect: Dialect,
    pub language: Language,
    pub parser: ParserKind,
    /// The automaton of a GLR parser: `%define lr.type`.
    pub lr_type: ParserKind,
    /// `%lookahead`, whatever the kind of parser.
    pub lookahead: Option<usize>,
    pub recovery: Option<Recovery>,
    /// Where `%define actions.pure` says that actions have no effects.
    pub pure_actions: Option<Span>,
    pub default_reductions: DefaultReductions,
    pub keep_unreachable_states: bool,
    pub default_precedence: bool,
    pub expected_shift_reduce: Option<Expectation>,
    pub expected_reduce_reduce: Option<Expectation>,
    /// Whether it has Bison's `%glr-parser`.
    pub glr: bool,
    pub case_insensitive: bool,
    pub debug: bool,
    /// Whether generated code goes without the comments that give lines of the grammar.
    pub no_lines: bool,
    pub tree: Option<super::TreeSetting>,
    pub verbose: bool,
    pub params: Vec<Param>,
    /// The anonymous ones are last.
    pub generics: Vec<Generic>,
    /// Whether some action assigns to `@$`.
    pub assigns_spans: bool,
    pub error_type: Option<Type>,
    /// Rust items for the start of the module.
    pub prologue: Vec<Span>,
    pub epilogue: Option<Span>,
    /// The `%%`, for messages about the grammar as a whole.
    pub span: Span,
}

impl Settings {
    /// How many tokens a choice of that kind of parser may look at.
    pub fn most_lookahead(&self, kind: ParserKind) -> usize {
        match kind {
            ParserKind::Llk => self.lookahead.unwrap_or(3),
            ParserKind::Descent => self.lookahead.unwrap_or(1),
            _ => 1,
        }
    }

    /// The prologue and the epilogue.
    pub fn code(&self) -> Vec<Span> {
        self.prologue.iter().chain(&self.epilogue).copied().collect_vec()
    }

    /// The parser, or for GLR the kind whose tables it runs on.
    pub fn table_kind(&self) -> ParserKind {
        if self.parser == ParserKind::Glr { self.lr_type } else { self.parser }
    }

    pub fn expected(&self, kind: ConflictKind) -> Option<Expectation> {
        match kind {
            ConflictKind::ShiftReduce => self.expected_shift_reduce,
            ConflictKind::ReduceReduce => self.expected_reduce_reduce,
        }
    }
}
