//! Expressions by precedence climbing, which costs no call for a level that an operand skips.

use anyhow::Result;

use crate::workloads::expr::{Actions, Operator, Token};

type Cursor<'input> = super::cursor::Cursor<'input, Token>;

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Lowest,
    Or,
    And,
    Equality,
    Comparison,
    Sum,
    Product,
    Unary,
}

pub fn parse<'input, A: Actions<'input>>(input: &'input str) -> Result<A::Program> {
    let mut cursor = Cursor::new(input);
    let mut program = A::no_statements();
    while !cursor.at_end() {
        let expr = expr::<A>(&mut cursor, Level::Lowest)?;
        cursor.expect(Token::Semicolon, "an operator or `;`")?;
        program = A::statement(program, expr);
    }
    Ok(program)
}

/// Parses an expression whose operators all bind more tightly than `floor`.
fn expr<'input, A: Actions<'input>>(cursor: &mut Cursor<'input>, floor: Level) -> Result<A::Expr> {
    let mut left = operand::<A>(cursor)?;
    while let Some((operator, level)) = cursor.peek().and_then(binary_operator)
        && level > floor
    {
        cursor.advance();
        left = A::binary(left, operator, expr::<A>(cursor, level)?);
    }
    Ok(left)
}

#[inline(always)]
fn operand<'input, A: Actions<'input>>(cursor: &mut Cursor<'input>) -> Result<A::Expr> {
    match cursor.peek() {
        Some(Token::Identifier) => Ok(A::variable(cursor.advance())),
        Some(Token::Number) => Ok(A::number(cursor.advance())),
        Some(Token::Minus) => {
            cursor.advance();
            Ok(A::negate(expr::<A>(cursor, Level::Unary)?))
        }
        Some(Token::OpenParen) => {
            cursor.advance();
            let inner = expr::<A>(cursor, Level::Lowest)?;
            cursor.expect(Token::CloseParen, "an operator or `)`")?;
            Ok(inner)
        }
        _ => Err(cursor.error("an operand")),
    }
}

#[inline]
fn binary_operator(token: Token) -> Option<(Operator, Level)> {
    Some(match token {
        Token::Or => (Operator::Or, Level::Or),
        Token::And => (Operator::And, Level::And),
        Token::Equal => (Operator::Equal, Level::Equality),
        Token::NotEqual => (Operator::NotEqual, Level::Equality),
        Token::Less => (Operator::Less, Level::Comparison),
        Token::LessEqual => (Operator::LessEqual, Level::Comparison),
        Token::Greater => (Operator::Greater, Level::Comparison),
        Token::GreaterEqual => (Operator::GreaterEqual, Level::Comparison),
        Token::Plus => (Operator::Add, Level::Sum),
        Token::Minus => (Operator::Subtract, Level::Sum),
        Token::Star => (Operator::Multiply, Level::Product),
        Token::Slash => (Operator::Divide, Level::Product),
        Token::Percent => (Operator::Remainder, Level::Product),
        _ => return None,
    })
}
