//! Escapes in character and string literals: those of C, and Rust's `\u{…}`.

use std::ops::Range;

/// The text between a literal's quotes, or the place in it of a bad escape.
pub fn unescape(written: &str) -> Result<String, Range<usize>> {
    let mut text = String::new();
    let mut rest = written;
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        let start = written.len() - escape.len() - 1;
        let (length, character) = read_escape(escape);
        text.push(character.ok_or(start..start + 1 + length)?);
        rest = &escape[length..];
    }
    Ok(text + rest)
}

/// The value of the first `\x` or octal escape beyond ASCII.
pub fn first_high_byte(mut written: &str) -> Option<u8> {
    loop {
        let (_, escape) = written.split_once('\\')?;
        let (length, character) = read_escape(escape);
        match character {
            Some(high @ '\u{80}'..) if !escape.starts_with(['u', 'U']) => return u8::try_from(high).ok(),
            _ => written = &escape[length..],
        }
    }
}

const NAMED: [(char, char); 7] =
    [('a', '\x07'), ('b', '\x08'), ('f', '\x0c'), ('n', '\n'), ('r', '\r'), ('t', '\t'), ('v', '\x0b')];

/// The length of the escape that `text` starts with, and its value if it has one.
fn read_escape(text: &str) -> (usize, Option<char>) {
    let number = |skip: usize, radix: u32, most_digits: usize| {
        let digits = text[skip..].chars().take(most_digits).take_while(|digit| digit.is_digit(radix)).count();
        (skip + digits, u32::from_str_radix(&text[skip..skip + digits], radix).ok())
    };
    let byte = |(length, value): (usize, Option<u32>)| (length, value.filter(|&value| value <= 0xff));
    let exactly = |digits: usize| {
        let (length, value) = number(1, 16, digits);
        (length, value.filter(|_| length == digits + 1))
    };
    let Some(first) = text.chars().next() else { return (0, None) };
    let (length, value) = match first {
        '0'..='7' => byte(number(0, 8, 3)),
        'x' => byte(number(1, 16, usize::MAX)),
        'u' if text[1..].starts_with('{') => match number(2, 16, 6) {
            (length, value) if text[length..].starts_with('}') => (length + 1, value),
            (length, _) => (length, None),
        },
        'u' => exactly(4),
        'U' => exactly(8),
        '\\' | '\'' | '"' | '?' => (1, Some(first.into())),
        _ => (first.len_utf8(), NAMED.iter().find(|(name, _)| *name == first).map(|&(_, value)| value.into())),
    };
    (length, value.and_then(char::from_u32))
}

fn escape(character: char, quote: char) -> String {
    match NAMED.iter().find(|(_, value)| *value == character) {
        Some((name, _)) => format!("\\{name}"),
        None if character == quote || character == '\\' => format!("\\{character}"),
        None if character.is_control() => format!("\\{:03o}", u32::from(character)),
        None => character.to_string(),
    }
}

/// The one spelling of a character token.
pub fn quote_character(character: char) -> String {
    format!("'{}'", escape(character, '\''))
}

/// A string literal that reads back as `text`.
pub fn quote_string(text: &str) -> String {
    format!("\"{}\"", text.chars().map(|character| escape(character, '"')).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_of_c_and_rust() {
        assert_eq!(unescape(r#"A\x41\101\u0041\u{41}\n\"\377"#).unwrap(), "AAAAA\n\"ÿ");
    }

    #[test]
    fn a_bad_escape_is_located() {
        assert_eq!(unescape(r"ab\e"), Err(2..4));
        assert_eq!(unescape(r"\400"), Err(0..4));
        assert_eq!(unescape(r"\u{d800}"), Err(0..8));
        assert_eq!(unescape(r"\é"), Err(0..3));
    }
}
