//! JSON by recursive descent.

use anyhow::Result;

use crate::workloads::json::{Actions, Token};

type Cursor<'input> = super::cursor::Cursor<'input, Token>;

pub fn parse<'input, A: Actions<'input>>(input: &'input str) -> Result<A::Value> {
    let mut cursor = Cursor::new(input);
    let value = value::<A>(&mut cursor)?;
    if !cursor.at_end() {
        return Err(cursor.error("the end of the input"));
    }
    Ok(value)
}

/// Inlined into the loops of `array` and `object`, so that a scalar costs no call.
#[inline(always)]
fn value<'input, A: Actions<'input>>(cursor: &mut Cursor<'input>) -> Result<A::Value> {
    let value = match cursor.peek() {
        Some(Token::OpenBracket) => return array::<A>(cursor),
        Some(Token::OpenBrace) => return object::<A>(cursor),
        Some(Token::Number) => return Ok(A::number(cursor.advance())),
        Some(Token::String) => return Ok(A::string(cursor.advance())),
        Some(Token::Null) => A::null(),
        Some(Token::True) => A::boolean(true),
        Some(Token::False) => A::boolean(false),
        _ => return Err(cursor.error("a value")),
    };
    cursor.advance();
    Ok(value)
}

fn array<'input, A: Actions<'input>>(cursor: &mut Cursor<'input>) -> Result<A::Value> {
    cursor.advance();
    let mut elements = A::no_elements();
    if !cursor.eat(Token::CloseBracket) {
        loop {
            elements = A::element(elements, value::<A>(cursor)?);
            if !cursor.eat(Token::Comma) {
                break;
            }
        }
        cursor.expect(Token::CloseBracket, "`,` or `]`")?;
    }
    Ok(A::array(elements))
}

fn object<'input, A: Actions<'input>>(cursor: &mut Cursor<'input>) -> Result<A::Value> {
    cursor.advance();
    let mut members = A::no_members();
    if !cursor.eat(Token::CloseBrace) {
        loop {
            let key = cursor.expect(Token::String, "a key")?;
            cursor.expect(Token::Colon, "`:`")?;
            members = A::member(members, key, value::<A>(cursor)?);
            if !cursor.eat(Token::Comma) {
                break;
            }
        }
        cursor.expect(Token::CloseBrace, "`,` or `}`")?;
    }
    Ok(A::object(members))
}
