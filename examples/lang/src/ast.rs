//! The syntax tree. Names borrow from the source.

use std::ops::Range;

pub type Span = Range<usize>;

#[derive(Debug, PartialEq)]
pub enum Statement<'a> {
    Function(&'a str, Function<'a>),
    Let(&'a str, Expr<'a>),
    Assign(&'a str, Span, Expr<'a>),
    If(Expr<'a>, Vec<Self>, Vec<Self>),
    While(Expr<'a>, Vec<Self>),
    Return(Option<Expr<'a>>),
    Print(Expr<'a>),
    Evaluate(Expr<'a>),
}

#[derive(Debug, PartialEq)]
pub struct Function<'a> {
    pub parameters: Vec<&'a str>,
    pub body: Vec<Statement<'a>>,
}

#[derive(Debug, PartialEq)]
pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub operands: Vec<Self>,
    pub span: Span,
    height: usize,
}

#[derive(Debug, PartialEq)]
pub enum ExprKind<'a> {
    Number(i64),
    Boolean(bool),
    Text(String),
    Variable(&'a str),
    /// The operands, printed one after another.
    Interpolation,
    List,
    Call(&'a str),
    Index,
    Negate,
    Not,
    Binary(Operator),
    Choice,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// A part of a string.
pub enum Piece<'a> {
    Text(String, Span),
    Code(Expr<'a>),
}

impl<'a> Expr<'a> {
    /// Running and dropping a tree recurse. The parser's `max_depth` does not bound its height, since
    /// `1 + 1 + …` grows the tree and not the parser's stack.
    const GREATEST_HEIGHT: usize = 200;

    pub fn leaf(kind: ExprKind<'a>, span: Span) -> Self {
        Self { kind, operands: Vec::new(), span, height: 1 }
    }

    pub fn new(kind: ExprKind<'a>, operands: impl Into<Vec<Self>>, span: Span) -> Result<Self, &'static str> {
        let operands = operands.into();
        let height = 1 + operands.iter().map(|operand| operand.height).max().unwrap_or(0);
        if height > Self::GREATEST_HEIGHT {
            return Err("this expression is nested too deeply");
        }
        Ok(Self { kind, operands, span, height })
    }

    pub fn string(pieces: Vec<Piece<'a>>, span: Span) -> Result<Self, &'static str> {
        let operand = |piece| match piece {
            Piece::Text(text, span) => Self::leaf(ExprKind::Text(text), span),
            Piece::Code(expr) => expr,
        };
        Self::new(ExprKind::Interpolation, pieces.into_iter().map(operand).collect::<Vec<_>>(), span)
    }
}

/// The character that `\n` and the like stand for.
pub fn unescape(escape: &str) -> char {
    match escape.as_bytes()[1] {
        b'n' => '\n',
        b't' => '\t',
        itself => itself.into(),
    }
}
