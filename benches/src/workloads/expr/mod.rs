//! Expressions that each end in `;`, with unary minus and six levels of left-associative binary
//! operators.

mod fold;
mod input;
mod token;
pub mod tree;

pub use fold::Fold;
pub use input::input;
pub use token::{TextToken, Token};
pub use tree::Tree;

#[derive(Clone, Copy)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// What a parser does with each construct. There is one implementation for each mode.
pub trait Actions<'input> {
    type Expr;
    type Program;

    fn number(text: &'input str) -> Self::Expr;
    fn variable(name: &'input str) -> Self::Expr;
    fn negate(operand: Self::Expr) -> Self::Expr;
    fn binary(left: Self::Expr, operator: Operator, right: Self::Expr) -> Self::Expr;

    fn no_statements() -> Self::Program;
    fn statement(program: Self::Program, expr: Self::Expr) -> Self::Program;
}
