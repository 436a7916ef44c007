//! Lexes Rust, far enough to know where literals, comments and brackets start and end.

use crate::base::{CollectVec, PushAll};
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

    /// [`Token::nesting`], with `<` and `>` as brackets: for the result of [`type_tokens`].
    pub fn type_nesting(&self) -> isize {
        self.nesting() + isize::from(self.text == "<") - isize::from(self.text == ">")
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

/// The tokens in `span` of `text`, without comments and white space.
pub fn significant(text: &str, span: Span) -> Vec<Token<'_>> {
    tokens(text, span).filter(|token| !token.is_trivia()).collect_vec()
}

/// Their text, with one space for whatever stood between two of them.
pub fn one_line(tokens: &[Token]) -> String {
    let mut text = String::new();
    for (at, token) in tokens.iter().enumerate() {
        if at > 0 && tokens[at - 1].span.end < token.span.start {
            text.push(' ');
        }
        text += token.text;
    }
    text
}

/// An identifier without its `r#`.
pub fn unraw(identifier: &str) -> &str {
    identifier.strip_prefix("r#").unwrap_or(identifier)
}

/// How deep in a type a token is. Only `<` and `>` outside other brackets count, as those inside may be operators.
#[derive(Default)]
pub struct TypeDepth {
    brackets: isize,
    angles: isize,
}

impl TypeDepth {
    pub fn pass(&mut self, token: &Token) {
        self.brackets += token.nesting();
        if self.brackets == 0 {
            self.angles += isize::from(token.text == "<") - isize::from(token.text == ">");
        }
    }

    pub fn is_in_brackets(&self) -> bool {
        self.brackets > 0
    }

    pub fn is_outermost(&self) -> bool {
        self.brackets == 0 && self.angles == 0
    }
}

/// The `>` that closes the `<` which `tokens` start with, and its index.
pub fn closing_angle<'a>(tokens: impl Iterator<Item = Token<'a>>) -> Option<(usize, Token<'a>)> {
    let mut depth = TypeDepth::default();
    tokens.enumerate().find(|(_, token)| {
        depth.pass(token);
        depth.is_outermost()
    })
}

/// The end of the `<…>` that starts at `start`, if it is no longer than a type may be.
pub fn angled_end(text: &str, start: usize) -> Option<usize> {
    // The bound keeps a file of unclosed brackets from taking quadratic time.
    let end = (start..=text.len().min(start + crate::limits::INSTANCE_TEXT)).rfind(|&at| text.is_char_boundary(at))?;
    closing_angle(tokens(text, Span::new(start, end))).map(|(_, closer)| closer.span.end)
}

/// The parts of a list of types or parameters that are not empty.
pub fn split_at_commas<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<&'t [Token<'a>]> {
    let mut depth = TypeDepth::default();
    let parts = tokens.split(|token| {
        depth.pass(token);
        depth.is_outermost() && token.text == ","
    });
    parts.filter(|part| !part.is_empty()).collect_vec()
}

/// The tokens of a type, in which an array's length and a const argument in braces are each one literal.
/// So every `<`, `>` and `&` that is left belongs to the type.
pub fn type_tokens(text: &str) -> Vec<Token<'_>> {
    let (mut found, mut rest) = (Vec::new(), all_tokens(text).peekable());
    while let Some(token) = rest.next() {
        found.push(token);
        let (mut depth, mut expression) = (0, None::<Span>);
        while let Some(inner) = rest.next_if(|next| matches!(token.text, ";" | "{") && depth + next.nesting() >= 0) {
            depth += inner.nesting();
            expression = Some(expression.unwrap_or(inner.span).to(inner.span));
        }
        found.push_all(expression.map(|span| Token { kind: Kind::Literal, span, text: &text[span.range()] }));
    }
    found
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
pub fn find_closer(text: &str, start: usize, closer: &str) -> Result<usize, Option<Span>> {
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
