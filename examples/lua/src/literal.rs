//! The values of numbers and strings, whose form the lexer has checked.

use std::borrow::Cow;
use std::error::Error;

use crate::ast::Expr;

/// An integer if it has that form and fits, and otherwise a float.
pub fn decimal(token: &[u8]) -> Result<Expr<'static>, Box<dyn Error + Send + Sync>> {
    let text = str::from_utf8(token)?;
    Ok(text.parse().map(Expr::Integer).or_else(|_| text.parse().map(Expr::Float))?)
}

/// An integer, which wraps around, unless it has a point or an exponent.
pub fn hexadecimal(token: &[u8]) -> Expr<'static> {
    let mut parts = token[2..].split(|byte| matches!(byte, b'p' | b'P'));
    let (mantissa, exponent) = (parts.next().unwrap_or_default(), parts.next());
    let point = mantissa.iter().position(|&byte| byte == b'.');
    if point.is_none() && exponent.is_none() {
        return Expr::Integer(digits(mantissa, 16).fold(0, |value, digit| value << 4 | i64::from(digit)));
    }
    let exponent = exponent.unwrap_or_default();
    let mut scale = f64::from(number(exponent, 10)) * if exponent.starts_with(b"-") { -1.0 } else { 1.0 };
    scale -= 4.0 * point.map_or(0, |point| mantissa.len() - point - 1) as f64;
    let mut value = 0_u128;
    for digit in digits(mantissa, 16) {
        // Digits that no float could hold count only for their place.
        if value >> 120 == 0 { value = value << 4 | u128::from(digit) } else { scale += 4.0 }
    }
    // In two steps, as the power of two alone may be out of range.
    let half = (scale / 2.0).floor();
    Expr::Float(if value == 0 { 0.0 } else { value as f64 * half.exp2() * (scale - half).exp2() })
}

pub fn short_string(token: &[u8]) -> Result<Cow<'_, [u8]>, &'static str> {
    let mut rest = &token[1..token.len() - 1];
    if !rest.contains(&b'\\') {
        return Ok(rest.into());
    }
    let mut bytes = Vec::with_capacity(rest.len());
    while let Some(at) = rest.iter().position(|&byte| byte == b'\\') {
        bytes.extend_from_slice(&rest[..at]);
        let escape = &rest[at + 1..];
        rest = &escape[unescape(escape, &mut bytes)?..];
    }
    bytes.extend_from_slice(rest);
    Ok(bytes.into())
}

/// Drops a first line break, and turns any other into `\n`.
pub fn long_string(token: &[u8]) -> Cow<'_, [u8]> {
    let bracket = 2 + token[1..].iter().take_while(|&&byte| byte == b'=').count();
    let text = &token[bracket..token.len() - bracket];
    let mut rest = &text[line_break(text)..];
    if !rest.contains(&b'\r') {
        return rest.into();
    }
    let mut bytes = Vec::with_capacity(rest.len());
    while let Some(&byte) = rest.first() {
        bytes.push(if byte == b'\r' { b'\n' } else { byte });
        rest = &rest[line_break(rest).max(1)..];
    }
    bytes.into()
}

/// Adds the bytes that the text after a backslash stands for, and gives the length of that escape.
fn unescape(escape: &[u8], bytes: &mut Vec<u8>) -> Result<usize, &'static str> {
    let (code, length) = match escape[0] {
        b'z' => return Ok(1 + escape[1..].iter().take_while(|byte| matches!(byte, b' ' | b'\t'..=b'\r')).count()),
        b'u' => {
            let end = escape.iter().take_while(|&&byte| byte != b'}').count();
            push_utf8(number(&escape[2..end], 16), bytes)?;
            return Ok(end + 1);
        }
        b'0'..=b'9' => {
            let length = escape.iter().take(3).take_while(|byte| byte.is_ascii_digit()).count();
            (number(&escape[..length], 10), length)
        }
        b'x' => (number(&escape[1..3], 16), 3),
        b'\r' | b'\n' => (0x0a, line_break(escape)),
        b'a' => (0x07, 1),
        b'b' => (0x08, 1),
        b't' => (0x09, 1),
        b'n' => (0x0a, 1),
        b'v' => (0x0b, 1),
        b'f' => (0x0c, 1),
        b'r' => (0x0d, 1),
        itself => (itself.into(), 1),
    };
    bytes.push(code.try_into().map_err(|_| "decimal escape too large")?);
    Ok(length)
}

/// Lua keeps UTF-8's first form, which has up to six bytes and takes surrogates.
fn push_utf8(code: u32, bytes: &mut Vec<u8>) -> Result<(), &'static str> {
    let more = [7, 11, 16, 21, 26, 31].iter().position(|bits| code >> bits == 0).ok_or("UTF-8 value too large")?;
    let mark = if more == 0 { 0 } else { 0xff << (7 - more) };
    bytes.push(mark | (code >> (6 * more)) as u8);
    bytes.extend((0..more).rev().map(|place| 0x80 | (code >> (6 * place)) as u8 & 0x3f));
    Ok(())
}

/// The length of the line break that starts the text, or 0.
fn line_break(text: &[u8]) -> usize {
    match text {
        [b'\r', b'\n', ..] | [b'\n', b'\r', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

fn digits(text: &[u8], radix: u32) -> impl Iterator<Item = u32> {
    text.iter().filter_map(move |&byte| char::from(byte).to_digit(radix))
}

fn number(text: &[u8], radix: u32) -> u32 {
    digits(text, radix).fold(0, |value, digit| value.saturating_mul(radix).saturating_add(digit))
}
