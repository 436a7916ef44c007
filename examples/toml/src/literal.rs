//! The values of numbers and strings, whose form the lexer has checked.

use std::borrow::Cow;
use std::num::{ParseFloatError, ParseIntError};

pub fn integer(digits: &str, radix: u32) -> Result<i64, ParseIntError> {
    i64::from_str_radix(&without_underscores(digits), radix)
}

pub fn float(token: &str) -> Result<f64, ParseFloatError> {
    without_underscores(token).parse()
}

/// On short texts this beats `contains`, which takes long to start.
fn holds(text: &str, wanted: u8) -> bool {
    text.bytes().fold(false, |found, byte| found | (byte == wanted))
}

fn without_underscores(text: &str) -> Cow<'_, str> {
    if holds(text, b'_') { text.replace('_', "").into() } else { text.into() }
}

/// What stands between single quote marks.
pub fn line(token: &str) -> &str {
    &token[1..token.len() - 1]
}

/// What stands between triple quote marks, without a first line end.
pub fn lines(token: &str) -> &str {
    let text = &token[3..token.len() - 3];
    text.strip_prefix('\n').or_else(|| text.strip_prefix("\r\n")).unwrap_or(text)
}

pub fn unescape(mut rest: &str) -> Result<Cow<'_, str>, String> {
    if !holds(rest, b'\\') {
        return Ok(rest.into());
    }
    let mut text = String::with_capacity(rest.len());
    while let Some((before, escape)) = rest.split_once('\\') {
        text.push_str(before);
        let (character, length) = match escape.as_bytes()[0] {
            b'b' => ('\x08', 1),
            b't' => ('\t', 1),
            b'n' => ('\n', 1),
            b'f' => ('\x0c', 1),
            b'r' => ('\r', 1),
            b'u' => (scalar(&escape[1..5])?, 5),
            b'U' => (scalar(&escape[1..9])?, 9),
            itself @ (b'"' | b'\\') => (itself.into(), 1),
            _line_end => {
                rest = escape.trim_ascii_start();
                continue;
            }
        };
        text.push(character);
        rest = &escape[length..];
    }
    Ok((text + rest).into())
}

fn scalar(digits: &str) -> Result<char, String> {
    let character = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
    character.ok_or_else(|| format!("U+{digits} is not a Unicode scalar value"))
}
