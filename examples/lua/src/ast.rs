//! The syntax tree, which borrows from the source.

use std::borrow::Cow;
use std::{iter, mem};

pub type Name<'a> = &'a [u8];
pub type Block<'a> = Vec<Statement<'a>>;
pub type Local<'a> = (Name<'a>, Option<Attribute>);
pub type Exprs<'a> = List<Expr<'a>>;

/// One or more. Most lists have one item, and then take no allocation.
#[derive(Debug, PartialEq)]
pub struct List<T> {
    pub first: T,
    pub rest: Vec<T>,
}

impl<T> List<T> {
    pub(crate) fn new(first: T, rest: Vec<T>) -> Self {
        Self { first, rest }
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        iter::once(&self.first).chain(&self.rest)
    }
}

#[derive(Debug, PartialEq)]
pub enum Statement<'a> {
    Call(Expr<'a>),
    Assign(Exprs<'a>, Exprs<'a>),
    Label(Name<'a>),
    Goto(Name<'a>),
    Break,
    Do(Block<'a>),
    While(Expr<'a>, Block<'a>),
    Repeat(Block<'a>, Expr<'a>),
    /// Each condition with its block, and then the block of `else`.
    If(Vec<(Expr<'a>, Block<'a>)>, Block<'a>),
    /// With its start, limit and step.
    For(Name<'a>, Box<(Expr<'a>, Expr<'a>, Option<Expr<'a>>)>, Block<'a>),
    ForIn(Box<(Vec<Name<'a>>, Exprs<'a>)>, Block<'a>),
    /// The names that dots join, and the one after a colon.
    Function(Vec<Name<'a>>, Option<Name<'a>>, Box<Function<'a>>),
    LocalFunction(Name<'a>, Box<Function<'a>>),
    Local(List<Local<'a>>, Option<Exprs<'a>>),
    Return(Option<Exprs<'a>>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Attribute {
    Const,
    Close,
}

#[derive(Debug, Default, PartialEq)]
pub enum Expr<'a> {
    #[default]
    Nil,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    String(Cow<'a, [u8]>),
    Varargs,
    Name(Name<'a>),
    Function(Box<Function<'a>>),
    Table(Box<[Field<'a>]>),
    /// Parentheses count: they cut a call's results to one.
    Parenthesized(Box<Expr<'a>>),
    Unary(UnaryOp, Box<Expr<'a>>),
    Binary(BinaryOp, Box<(Left<'a>, Expr<'a>)>),
    Suffixed(Box<(Left<'a>, Suffix<'a>)>),
}

/// What stands before an operator or a suffix.
#[derive(Debug, PartialEq)]
pub struct Left<'a>(pub Expr<'a>);

#[derive(Debug, PartialEq)]
pub enum Suffix<'a> {
    Field(Name<'a>),
    Index(Expr<'a>),
    Call(Option<Exprs<'a>>),
    Method(Name<'a>, Option<Exprs<'a>>),
}

#[derive(Debug, PartialEq)]
pub enum Field<'a> {
    Keyed(Expr<'a>, Expr<'a>),
    Named(Name<'a>, Expr<'a>),
    Positional(Expr<'a>),
}

#[derive(Debug, PartialEq)]
pub struct Function<'a> {
    pub parameters: Vec<Name<'a>>,
    pub has_varargs: bool,
    pub body: Block<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UnaryOp {
    Negate,
    Not,
    Length,
    BitNot,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BinaryOp {
    Or,
    And,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concatenate,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

impl<'a> Statement<'a> {
    pub(crate) fn call(expr: Expr<'a>) -> Result<Self, &'static str> {
        match expr.suffix() {
            Some(Suffix::Call(_) | Suffix::Method(..)) => Ok(Self::Call(expr)),
            _ => Err("this is neither a call nor an assignment"),
        }
    }

    pub(crate) fn assign(targets: Exprs<'a>, values: Exprs<'a>) -> Result<Self, &'static str> {
        if !targets.iter().all(Expr::is_variable) {
            return Err("only a variable or a field can be assigned to");
        }
        Ok(Self::Assign(targets, values))
    }

    pub(crate) fn local(locals: List<Local<'a>>, values: Option<Exprs<'a>>) -> Result<Self, &'static str> {
        if locals.iter().filter(|(_, attribute)| *attribute == Some(Attribute::Close)).count() > 1 {
            return Err("only one variable of a list can be `<close>`");
        }
        Ok(Self::Local(locals, values))
    }
}

impl Attribute {
    pub(crate) fn named(name: Name) -> Result<Self, &'static str> {
        match name {
            b"const" => Ok(Self::Const),
            b"close" => Ok(Self::Close),
            _ => Err("an attribute is `const` or `close`"),
        }
    }
}

impl<'a> Function<'a> {
    pub(crate) fn new(parameters: Vec<Name<'a>>, has_varargs: bool, body: Block<'a>) -> Box<Self> {
        Box::new(Self { parameters, has_varargs, body })
    }
}

impl<'a> Expr<'a> {
    pub(crate) fn binary(left: Self, operator: BinaryOp, right: Self) -> Self {
        Self::Binary(operator, Box::new((Left(left), right)))
    }

    pub(crate) fn with(self, suffix: Suffix<'a>) -> Self {
        Self::Suffixed(Box::new((Left(self), suffix)))
    }

    fn suffix(&self) -> Option<&Suffix<'a>> {
        if let Self::Suffixed(parts) = self { Some(&parts.1) } else { None }
    }

    fn is_variable(&self) -> bool {
        matches!(self, Self::Name(_)) || matches!(self.suffix(), Some(Suffix::Field(_) | Suffix::Index(_)))
    }
}

/// No limit on depth bounds `1+1+…` or `a.b.c…`, so dropping them must not recurse.
impl Drop for Left<'_> {
    fn drop(&mut self) {
        loop {
            let Left(inner) = match &mut self.0 {
                Expr::Binary(_, operands) => &mut operands.0,
                Expr::Suffixed(parts) => &mut parts.0,
                _ => return,
            };
            self.0 = mem::take(inner);
        }
    }
}
