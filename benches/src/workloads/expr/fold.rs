//! Expression actions that compute a checksum.

use super::{Actions, Operator};
use crate::checksum::{self, mix};

const NUMBER: u64 = 1;
const VARIABLE: u64 = 2;
const NEGATE: u64 = 3;
const PROGRAM: u64 = 4;

pub struct Fold;

impl Actions<'_> for Fold {
    type Expr = u64;
    type Program = u64;

    #[inline]
    fn number(text: &str) -> u64 {
        mix(NUMBER, checksum::text(text))
    }

    #[inline]
    fn variable(name: &str) -> u64 {
        mix(VARIABLE, checksum::text(name))
    }

    #[inline]
    fn negate(operand: u64) -> u64 {
        mix(NEGATE, operand)
    }

    #[inline]
    fn binary(left: u64, operator: Operator, right: u64) -> u64 {
        mix(mix(left, operator as u64), right)
    }

    #[inline]
    fn no_statements() -> u64 {
        PROGRAM
    }

    #[inline]
    fn statement(program: u64, expr: u64) -> u64 {
        mix(program, expr)
    }
}
