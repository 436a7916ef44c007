//! Expression actions that build a tree.

use super::{Actions, Fold, Operator};
use crate::checksum::Checksum;

pub enum Expr<'input> {
    Number(&'input str),
    Variable(&'input str),
    Negate(Box<Self>),
    Binary(Box<Self>, Operator, Box<Self>),
}

pub type Program<'input> = Vec<Expr<'input>>;

pub struct Tree;

impl<'input> Actions<'input> for Tree {
    type Expr = Expr<'input>;
    type Program = Program<'input>;

    #[inline]
    fn number(text: &'input str) -> Self::Expr {
        Expr::Number(text)
    }

    #[inline]
    fn variable(name: &'input str) -> Self::Expr {
        Expr::Variable(name)
    }

    #[inline]
    fn negate(operand: Self::Expr) -> Self::Expr {
        Expr::Negate(Box::new(operand))
    }

    #[inline]
    fn binary(left: Self::Expr, operator: Operator, right: Self::Expr) -> Self::Expr {
        Expr::Binary(Box::new(left), operator, Box::new(right))
    }

    #[inline]
    fn no_statements() -> Self::Program {
        Vec::new()
    }

    #[inline]
    fn statement(mut program: Self::Program, expr: Self::Expr) -> Self::Program {
        program.push(expr);
        program
    }
}

/// Replays the tree through [`Fold`], so that both modes give the same checksum.
impl Checksum for Expr<'_> {
    fn checksum(&self) -> u64 {
        match self {
            Expr::Number(text) => Fold::number(text),
            Expr::Variable(name) => Fold::variable(name),
            Expr::Negate(operand) => Fold::negate(operand.checksum()),
            Expr::Binary(left, operator, right) => Fold::binary(left.checksum(), *operator, right.checksum()),
        }
    }
}

impl Checksum for Program<'_> {
    fn checksum(&self) -> u64 {
        self.iter().map(Expr::checksum).fold(Fold::no_statements(), Fold::statement)
    }
}
