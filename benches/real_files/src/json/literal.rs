//! The values that serde_json gives to numbers and strings, whose form the lexer has checked.

use serde_json::Number;

type Result<T> = std::result::Result<T, &'static str>;

/// `-0`, and what is too large for 64 bits, are floats.
pub fn integer(token: &str) -> Result<Number> {
    let exact = if token.starts_with('-') {
        token.parse::<i64>().ok().filter(|&value| value != 0).map(Number::from)
    } else {
        token.parse::<u64>().ok().map(Number::from)
    };
    exact.map_or_else(|| float(token), Ok)
}

pub fn float(token: &str) -> Result<Number> {
    token.parse().ok().and_then(Number::from_f64).ok_or("the number is out of range")
}

pub fn unescape(mut rest: &str) -> Result<String> {
    let mut text = String::with_capacity(rest.len());
    while let Some(at) = rest.bytes().position(|byte| byte == b'\\') {
        text.push_str(&rest[..at]);
        let (character, length) = match rest.as_bytes()[at + 1] {
            b'b' => ('\x08', 2),
            b'f' => ('\x0c', 2),
            b'n' => ('\n', 2),
            b'r' => ('\r', 2),
            b't' => ('\t', 2),
            b'u' => scalar(&rest[at..]).ok_or("a surrogate stands alone")?,
            itself => (itself.into(), 2),
        };
        text.push(character);
        rest = &rest[at + length..];
    }
    Ok(text + rest)
}

/// The character of the one or two `\u` escapes that start the text, and their length.
fn scalar(text: &str) -> Option<(char, usize)> {
    let unit = |at| u16::from_str_radix(text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let character = char::decode_utf16([0, 6].into_iter().map_while(unit)).next()?.ok()?;
    Some((character, 6 * character.len_utf16()))
}
