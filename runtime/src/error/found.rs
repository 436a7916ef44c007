//! What stood where a syntax error is.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::{self, Write};

use super::summary::literal_text;

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Found {
    End,
    Token {
        name: &'static str,
        text: Option<Box<str>>,
    },
    /// Text that no token matches, or a token that the grammar does not know.
    Invalid(Option<Box<str>>),
    /// The start of a token, cut off by the end of the input.
    Unfinished(Box<str>),
    /// What the user's lexer said.
    Refused(Box<str>),
    /// A fault that the generated lexer has its own message for.
    Stated {
        message: Box<str>,
        is_unfinished: bool,
    },
}

/// Tokens can be megabytes long, and a message needs only the start. A byte that is not UTF-8 reads like `\xFF`.
fn clip(bytes: &[u8]) -> Box<str> {
    const MOST_CHARACTERS: usize = 40;
    let enough = &bytes[..bytes.len().min(4 * (MOST_CHARACTERS + 1))];
    let mut characters = enough.utf8_chunks().flat_map(|chunk| {
        chunk.valid().chars().map(String::from).chain(chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}")))
    });
    let mut text: String = characters.by_ref().take(MOST_CHARACTERS).collect();
    text.extend(characters.next().map(|_| '…'));
    text.into()
}

impl Found {
    pub fn token(name: &'static str, text: Option<&[u8]>) -> Self {
        Self::Token { name, text: text.filter(|text| !text.is_empty()).map(clip) }
    }

    pub fn invalid(text: Option<&[u8]>) -> Self {
        Self::Invalid(text.map(clip))
    }

    pub fn unfinished(text: Option<&[u8]>) -> Self {
        Self::Unfinished(clip(text.unwrap_or_default()))
    }
}

/// The start of some input text, for a message.
pub(crate) fn quoted(text: &[u8]) -> String {
    Quoted(&clip(text)).to_string()
}

/// Input text in backticks, with what cannot be seen escaped.
struct Quoted<'a>(&'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('`')?;
        for character in self.0.chars() {
            match character {
                '"' | '\'' | '\\' => f.write_char(character)?,
                _ => write!(f, "{}", character.escape_debug())?,
            }
        }
        f.write_char('`')
    }
}

/// Characters that editors and web pages put in place of plain ones.
fn look_alike(character: char) -> Option<&'static str> {
    match character {
        '\u{a0}' | '\u{202f}' => Some("a no-break space"),
        '\u{200b}' => Some("a zero-width space"),
        '\u{feff}' => Some("a byte-order mark"),
        '‘' | '’' | '“' | '”' => Some("a curly quote"),
        '–' | '—' | '−' => Some("a typographic dash"),
        _ => None,
    }
}

impl fmt::Display for Found {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::End => f.write_str("end of input"),
            Self::Token { name, text: Some(text) } if literal_text(name).is_none() => {
                write!(f, "{name} {}", Quoted(text))
            }
            Self::Token { name, .. } => f.write_str(name),
            Self::Invalid(None) => f.write_str("unknown token"),
            Self::Invalid(Some(text)) => {
                let mut characters = text.chars();
                match (characters.next(), characters.next()) {
                    (Some(only), None) => match look_alike(only) {
                        Some(name) => write!(f, "{name} (U+{:04X})", u32::from(only)),
                        None => write!(f, "stray character {}", Quoted(text)),
                    },
                    _ => write!(f, "invalid token {}", Quoted(text)),
                }
            }
            Self::Unfinished(text) => write!(f, "unfinished token {}", Quoted(text)),
            Self::Refused(reason) => write!(f, "invalid token ({reason})"),
            Self::Stated { message, .. } => write!(f, "invalid token ({message})"),
        }
    }
}
