//! The words of C and C++, and their nesting in brackets. Any text is accepted.

/// Brackets and statements that nest deeper than this are not followed.
pub const MAX_DEPTH: usize = 40;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lexeme {
    Word(String),
    /// A whole number, or a character's code.
    Number(i64),
    String(String),
    Mark(&'static str),
    /// A preprocessor line, without its `#`.
    Directive(String),
    /// Only in the result of [`nest`].
    Group(Bracket, Vec<Lexeme>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
}

impl Lexeme {
    pub fn word(&self) -> Option<&str> {
        if let Self::Word(word) = self { Some(word) } else { None }
    }

    pub fn is(&self, text: &str) -> bool {
        matches!(self, Self::Mark(mark) if *mark == text) || self.word() == Some(text)
    }

    pub fn inside(&self, bracket: Bracket) -> Option<&[Lexeme]> {
        match self {
            Self::Group(found, inner) if *found == bracket => Some(inner),
            _ => None,
        }
    }
}

/// The longer ones come first.
const MARKS: &str = "<<= >>= ... ## :: -> ++ -- << >> <= >= == != && || += -= *= /= %= &= |= ^= \
    ( ) [ ] { } < > + - * / % & | ^ ~ ! ? : ; , . = #";

pub fn is_word_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

pub fn lex(code: &str) -> Vec<Lexeme> {
    let code = code.replace("\\\r\n", "").replace("\\\n", "");
    let mut lexemes = Vec::new();
    let mut rest = code.as_str();
    let mut starts_line = true;
    while let Some(first) = rest.chars().next() {
        let (lexeme, length) = if first == '#' && starts_line {
            let length = line_length(rest);
            (Some(Lexeme::Directive(rest[1..length].trim().to_owned())), length)
        } else {
            next(rest)
        };
        starts_line = first == '\n' || (starts_line && lexeme.is_none());
        lexemes.extend(lexeme);
        rest = &rest[length..];
    }
    lexemes
}

/// A comment can carry a preprocessor line over a line feed.
fn line_length(text: &str) -> usize {
    let mut length = 0;
    while length < text.len() && !text[length..].starts_with('\n') {
        length += next(&text[length..]).1;
    }
    length
}

fn next(text: &str) -> (Option<Lexeme>, usize) {
    let first = text.chars().next().unwrap_or_default();
    if first.is_whitespace() {
        (None, first.len_utf8())
    } else if let Some(comment) = text.strip_prefix("/*") {
        (None, comment.find("*/").map_or(text.len(), |end| end + 4))
    } else if text.starts_with("//") {
        (None, text.find('\n').unwrap_or(text.len()))
    } else if is_word_character(first) {
        let word = &text[..text.find(|next| !is_word_character(next)).unwrap_or(text.len())];
        (Some(number(word).map_or_else(|| Lexeme::Word(word.to_owned()), Lexeme::Number)), word.len())
    } else if first == '"' || first == '\'' {
        let (content, length) = quoted(text, first);
        match content.chars().next() {
            Some(only) if first == '\'' && only.len_utf8() == content.len() => {
                (Some(Lexeme::Number(u32::from(only).into())), length)
            }
            _ => (Some(Lexeme::String(content)), length),
        }
    } else {
        let mark = MARKS.split(' ').find(|mark| text.starts_with(mark));
        (mark.map(Lexeme::Mark), mark.map_or(first.len_utf8(), str::len))
    }
}

fn number(word: &str) -> Option<i64> {
    let digits = word.trim_end_matches(['u', 'U', 'l', 'L']);
    match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
        Some(hexadecimal) => i64::from_str_radix(hexadecimal, 16).ok(),
        None => i64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }).ok(),
    }
}

/// The content and the length of a literal. One that is not closed ends with its line.
fn quoted(text: &str, quote: char) -> (String, usize) {
    let mut content = String::new();
    let mut characters = text.char_indices().skip(1).peekable();
    while let Some((offset, character)) = characters.next() {
        match character {
            '\n' => return (content, offset),
            _ if character == quote => return (content, offset + 1),
            '\\' => {
                let Some((_, escaped)) = characters.next() else { break };
                let mut code = |start: u32, radix: u32| {
                    let digits = (0..2).map_while(|_| characters.next_if(|(_, digit)| digit.is_digit(radix)));
                    let code = digits.fold(start, |code, (_, digit)| code * radix + digit.to_digit(radix).unwrap_or(0));
                    char::from(code as u8)
                };
                content.push(match escaped {
                    'x' => code(0, 16),
                    '0'..='7' => code(escaped as u32 - '0' as u32, 8),
                    _ => "abtnvfr".find(escaped).map_or(escaped, |position| char::from(7 + position as u8)),
                });
            }
            _ => content.push(character),
        }
    }
    (content, text.len())
}

/// Gathers what stands in brackets. The flag is false if they do not pair up, or nest too deeply.
pub fn nest(lexemes: Vec<Lexeme>) -> (Vec<Lexeme>, bool) {
    let mut outer: Vec<(Bracket, Vec<Lexeme>)> = Vec::new();
    let mut current = Vec::new();
    let mut is_sound = true;
    for lexeme in lexemes {
        match lexeme {
            Lexeme::Mark("(" | "[" | "{") if outer.len() == MAX_DEPTH => is_sound = false,
            Lexeme::Mark("(") => outer.push((Bracket::Round, std::mem::take(&mut current))),
            Lexeme::Mark("[") => outer.push((Bracket::Square, std::mem::take(&mut current))),
            Lexeme::Mark("{") => outer.push((Bracket::Curly, std::mem::take(&mut current))),
            Lexeme::Mark(")" | "]" | "}") => is_sound &= close(&mut outer, &mut current),
            _ => current.push(lexeme),
        }
    }
    while close(&mut outer, &mut current) {
        is_sound = false;
    }
    (current, is_sound)
}

fn close(outer: &mut Vec<(Bracket, Vec<Lexeme>)>, current: &mut Vec<Lexeme>) -> bool {
    let Some((bracket, before)) = outer.pop() else { return false };
    let inner = std::mem::replace(current, before);
    current.push(Lexeme::Group(bracket, inner));
    true
}

/// Every lexeme at any depth, in the order of the text.
pub fn leaves(lexemes: &[Lexeme]) -> Box<dyn Iterator<Item = &Lexeme> + '_> {
    Box::new(lexemes.iter().flat_map(|lexeme| match lexeme {
        Lexeme::Group(_, inner) => leaves(inner),
        _ => Box::new(std::iter::once(lexeme)),
    }))
}

/// The code again, without its layout.
pub fn spelled(lexemes: &[Lexeme]) -> String {
    let spell = |lexeme: &Lexeme| match lexeme {
        Lexeme::Word(text) | Lexeme::Directive(text) => text.clone(),
        Lexeme::Number(number) => number.to_string(),
        Lexeme::String(text) => format!("{text:?}"),
        Lexeme::Mark(mark) => (*mark).to_owned(),
        Lexeme::Group(Bracket::Round, inner) => format!("({})", spelled(inner)),
        Lexeme::Group(Bracket::Square, inner) => format!("[{}]", spelled(inner)),
        Lexeme::Group(Bracket::Curly, inner) => format!("{{{}}}", spelled(inner)),
    };
    lexemes.iter().map(spell).collect()
}

/// The text of an error that this code reports: its first string, up to where values are filled in.
pub fn message(code: &[Lexeme]) -> String {
    let strings = leaves(code).filter_map(|lexeme| if let Lexeme::String(text) = lexeme { Some(text) } else { None });
    let is_filler = |character: char| character.is_whitespace() || ":,(`'\"[<\\".contains(character);
    let tidy = |text: &String| {
        let words = text.split_whitespace().skip_while(|word| word.contains('%'));
        let words: Vec<_> = words.take_while(|word| !word.contains('%')).collect();
        words.join(" ").trim_end_matches(is_filler).to_owned()
    };
    strings.map(tidy).find(|text| text.contains(' ')).unwrap_or_else(|| INVALID_TOKEN.to_owned())
}

/// For an error that has no message of its own.
pub const INVALID_TOKEN: &str = "invalid token";
