//! The tokens of a grammar file. Code, types and patterns depend on their context, so only their
//! first character is a token here, and the reader scans the rest.
//!
//! This does without logos, whose derive would make each user's build of the generator longer, and start later.

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    UnclosedComment,
    Identifier,
    Directive,
    Number,
    Character,
    String,
    Separator,
    PrologueStart,
    Predicate,
    OpenBrace,
    OpenParenthesis,
    CloseParenthesis,
    OpenBracket,
    CloseBracket,
    Less,
    Greater,
    Slash,
    Colon,
    Semicolon,
    Comma,
    Bar,
    Equals,
    Arrow,
    FatArrow,
    Question,
    Star,
    Plus,
    Invalid,
    End,
}

#[derive(Clone, Copy)]
pub struct Lexeme {
    pub token: Token,
    pub span: Span,
}

/// Starts a line that is skipped like a comment.
const LINE_DIRECTIVE: &str = "#line ";

/// The first token at or after `offset`.
pub fn lex(text: &str, offset: usize) -> Lexeme {
    let mut start = offset;
    while let Some(length) = skipped(&text[start..]) {
        start += length;
    }
    let (token, length) = first_token(&text[start..]);
    Lexeme { token, span: Span::new(start, start + length) }
}

/// The length of the white space or the comment that `rest` starts with.
fn skipped(rest: &str) -> Option<usize> {
    let line = || Some(rest.find('\n').unwrap_or(rest.len()));
    match rest.as_bytes() {
        [b' ' | b'\t' | b'\n' | b'\x0b' | b'\x0c', ..] => Some(1),
        [b'/', b'*', ..] => Some(rest[2..].find("*/")? + "/**/".len()),
        [b'/', b'/', ..] => line(),
        [b'#', ..] if rest.starts_with(LINE_DIRECTIVE) => line(),
        _ => None,
    }
}

/// With its length. An invalid one goes as far as the text could still have been a token.
fn first_token(rest: &str) -> (Token, usize) {
    let bytes = rest.as_bytes();
    let run_from = |mut end: usize, goes_on: fn(&u8) -> bool| {
        while end < bytes.len() && goes_on(&bytes[end]) {
            end += 1;
        }
        end
    };
    match bytes {
        [] => (Token::End, 0),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.' | 0x80.., ..] => identifier(rest),
        [b'%', b'a'..=b'z' | b'A'..=b'Z', ..] => {
            (Token::Directive, run_from(2, |byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-')))
        }
        [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit() => {
            (Token::Number, run_from(2, u8::is_ascii_hexdigit))
        }
        [b'0'..=b'9', ..] => (Token::Number, run_from(1, u8::is_ascii_digit)),
        [b'\'', ..] => quoted(bytes, Token::Character),
        [b'"', ..] => quoted(bytes, Token::String),
        [b'/', b'*', ..] => (Token::UnclosedComment, bytes.len()),
        [b'#', ..] => (Token::Invalid, rest.bytes().zip(LINE_DIRECTIVE.bytes()).take_while(|(a, b)| a == b).count()),
        [b'%', b'%', ..] => (Token::Separator, 2),
        [b'%', b'{', ..] => (Token::PrologueStart, 2),
        [b'%', b'?', ..] => (Token::Predicate, 2),
        [b'-', b'>', ..] => (Token::Arrow, 2),
        [b'=', b'>', ..] => (Token::FatArrow, 2),
        [byte, ..] => (punctuation(*byte), 1),
    }
}

fn punctuation(byte: u8) -> Token {
    match byte {
        b'{' => Token::OpenBrace,
        b'(' => Token::OpenParenthesis,
        b')' => Token::CloseParenthesis,
        b'[' => Token::OpenBracket,
        b']' => Token::CloseBracket,
        b'<' => Token::Less,
        b'>' => Token::Greater,
        b'/' => Token::Slash,
        b':' => Token::Colon,
        b';' => Token::Semicolon,
        b',' => Token::Comma,
        b'|' => Token::Bar,
        b'=' => Token::Equals,
        b'?' => Token::Question,
        b'*' => Token::Star,
        b'+' => Token::Plus,
        _ => Token::Invalid,
    }
}

fn identifier(rest: &str) -> (Token, usize) {
    for (at, character) in rest.char_indices() {
        // `expr->i64`: the dash belongs to the arrow.
        let is_inner_dash = character == '-' && !rest[at..].starts_with("->");
        if !(character.is_alphanumeric() || matches!(character, '_' | '.') || is_inner_dash) {
            return if at == 0 { (Token::Invalid, character.len_utf8()) } else { (Token::Identifier, at) };
        }
    }
    (Token::Identifier, rest.len())
}

/// A literal that ends on its line, with the quote that it starts with.
fn quoted(bytes: &[u8], token: Token) -> (Token, usize) {
    let (mut at, mut is_escaped) = (1, false);
    while at < bytes.len() && bytes[at] != b'\n' {
        if bytes[at] == bytes[0] && !is_escaped {
            return (token, at + 1);
        }
        is_escaped = bytes[at] == b'\\' && !is_escaped;
        at += 1;
    }
    (Token::Invalid, at)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_token_ends_where_it_should() {
        let cases = [
            (" /* a */ // b\n#line 3\n%left-x{", Token::Directive, "%left-x"),
            ("expr->i64", Token::Identifier, "expr"),
            ("é.a-1→", Token::Identifier, "é.a-1"),
            ("→a", Token::Invalid, "→"),
            ("0xfg", Token::Number, "0xf"),
            ("0xg", Token::Number, "0"),
            (r#""a\"\\"b""#, Token::String, r#""a\"\\""#),
            ("'a\\\n'", Token::Invalid, "'a\\"),
            ("#link", Token::Invalid, "#lin"),
            ("/*/ a", Token::UnclosedComment, "/*/ a"),
            ("// a", Token::End, ""),
        ];
        for (text, token, spelling) in cases {
            let found = lex(text, 0);
            assert_eq!((found.token, &text[found.span.range()]), (token, spelling), "{text}");
        }
    }
}
