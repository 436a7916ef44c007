//! Lexes Rust, far enough to know where literals, comments and brackets start and end.

use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Space,
    Comment,
    /// A string or a character.
    Literal,
    Number,
    Lifetime,
    Identifier,
    /// One character, or `::` or `->`.
    Punctuation,
    /// A string or comment that runs to the end of the text.
    Unclosed,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub span: Span,
    pub text: &'a str,
}

impl Token<'_> {
    pub fn is_trivia(&self) -> bool {
        matches!(self.kind, Kind::Space | Kind::Comment)
    }

    /// +1 for an opening bracket, -1 for a closing one.
    pub fn nesting(&self) -> isize {
        match self.text {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        }
    }
}

/// The tokens in `span` of `text`.
pub fn tokens(text: &str, span: Span) -> impl Iterator<Item = Token<'_>> {
    let mut start = span.start;
    std::iter::from_fn(move || {
        let rest = &text[start..span.end];
        let (kind, length) = first_token(rest)?;
        start += length;
        Some(Token { kind, span: Span::new(start - length, start), text: &rest[..length] })
    })
}

/// The tokens of a whole text.
pub fn all_tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    tokens(text, Span::new(0, text.len()))
}

/// Strict and reserved keywords of every edition.
pub fn is_keyword(word: &str) -> bool {
    const KEYWORDS: [&str; 53] = [
        "Self", "_", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "crate", "do",
        "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let", "loop",
        "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return", "self", "static", "struct",
        "super", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use", "virtual", "where", "while",
        "yield",
    ];
    KEYWORDS.binary_search(&word).is_ok()
}

pub fn is_word_character(character: char) -> bool {
    character == '_' || character.is_alphanumeric()
}

fn word_length(text: &str) -> usize {
    text.find(|character| !is_word_character(character)).unwrap_or(text.len())
}

fn first_token(text: &str) -> Option<(Kind, usize)> {
    let first = text.chars().next()?;
    let closed = |kind, length: Option<usize>| length.map_or((Kind::Unclosed, text.len()), |length| (kind, length));
    Some(match text.as_bytes() {
        [b'/', b'/', ..] => (Kind::Comment, text.find('\n').unwrap_or(text.len())),
        [b'/', b'*', ..] => closed(Kind::Comment, block_comment_length(text.as_bytes())),
        [b':', b':', ..] | [b'-', b'>', ..] => (Kind::Punctuation, 2),
        [b'"', ..] => closed(Kind::Literal, quoted_length(text.as_bytes())),
        [b'\'', ..] => character_or_lifetime(text),
        [b'0'..=b'9', ..] => (Kind::Number, word_length(text)),
        _ if first.is_whitespace() => (Kind::Space, text.len() - text.trim_start().len()),
        _ if is_word_character(first) => {
            let (word, rest) = text.split_at(word_length(text));
            let hashes = rest.bytes().take_while(|&byte| byte == b'#').count();
            match word {
                "r" | "br" | "cr" if rest[hashes..].starts_with('"') => {
                    let closer = format!("\"{}", &rest[..hashes]);
                    let opened = word.len() + hashes + 1;
                    closed(Kind::Literal, text[opened..].find(&closer).map(|at| opened + at + closer.len()))
                }
                "r" if hashes == 1 => (Kind::Identifier, 2 + word_length(&rest[1..])),
                _ => (Kind::Identifier, word.len()),
            }
        }
        _ => (Kind::Punctuation, first.len_utf8()),
    })
}

fn block_comment_length(text: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (0, 0);
    loop {
        match text.get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" if depth == 1 => return Some(at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}

/// The length of the literal that the first byte opens, where a backslash escapes.
pub(super) fn quoted_length(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match *text.get(at)? {
            b'\\' => at += 2,
            byte if byte == text[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

fn character_or_lifetime(text: &str) -> (Kind, usize) {
    const LONGEST_ESCAPE: usize = r"'\u{10_ff_ff}'".len();
    let mut characters = text[1..].chars();
    match (characters.next(), characters.next()) {
        (Some('\\'), _) => match quoted_length(&text.as_bytes()[..text.len().min(LONGEST_ESCAPE)]) {
            Some(length) => (Kind::Literal, length),
            None => (Kind::Punctuation, 1),
        },
        (Some(only), Some('\'')) => (Kind::Literal, only.len_utf8() + 2),
        (Some(first), _) if is_word_character(first) => (Kind::Lifetime, 1 + word_length(&text[1..])),
        _ => (Kind::Punctuation, 1),
    }
}

/// Where the text from `start` on first has `closer`, outside literals, comments and inner braces.
/// The error is a literal or comment that is never closed, if there is one.
pub(super) fn find_closer(text: &str, start: usize, closer: &str) -> Result<usize, Option<Span>> {
    let mut depth = 0usize;
    for token in tokens(text, Span::new(start, text.len())) {
        match token.kind {
            Kind::Unclosed => return Err(Some(token.span)),
            Kind::Punctuation if text[token.span.start..].starts_with(closer) && (depth == 0 || closer != "}") => {
                return Ok(token.span.start);
            }
            Kind::Punctuation if token.text == "{" => depth += 1,
            Kind::Punctuation if token.text == "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Err(None)
}
