//! Splits a file that was read without errors into tokens. All that is not white space is in a token or a comment.

use grmgen::syntax::{File, Language, rust};

use super::landmarks::{Kind, Landmarks, Part, is_blank};

#[derive(Clone, Copy)]
pub struct Comment<'a> {
    pub start: usize,
    pub text: &'a str,
}

impl Comment<'_> {
    pub fn is_block(&self) -> bool {
        self.text.starts_with("/*")
    }

    /// Whether it suits any column: it is one line, and no `#line`.
    pub fn can_move(&self) -> bool {
        !self.text.contains('\n') && !self.text.starts_with('#')
    }
}

pub struct Token<'a> {
    pub start: usize,
    pub text: &'a str,
    pub kind: Kind,
    /// The part that starts with this token.
    pub opens: Option<Part>,
    /// How many groups and lists of arguments are open before it.
    pub depth: usize,
    /// Those between the token before and this one.
    pub comments: Vec<Comment<'a>>,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn is_one_of(&self, punctuation: &[&str]) -> bool {
        self.kind == Kind::Punctuation && punctuation.contains(&self.text)
    }

    pub fn opens_action(&self) -> bool {
        matches!(self.opens, Some(Part::MidRuleAction | Part::FinalAction))
    }

    /// Whether it starts a declaration, a section or a rule.
    pub fn opens_item(&self) -> bool {
        matches!(self.opens, Some(Part::Declaration | Part::Section | Part::Rule))
    }

    pub fn has_line_break(&self) -> bool {
        self.text.contains('\n')
    }
}

/// The last token is the only [`Kind::Epilogue`].
pub fn split<'a>(text: &'a str, file: &File) -> Vec<Token<'a>> {
    let landmarks = Landmarks::of(text, file);
    let (mut tokens, mut comments) = (Vec::<Token>::new(), Vec::new());
    let (mut start, mut depth, mut item) = (0, 0, Part::Section);
    loop {
        start = text.len() - text[start..].trim_start_matches(is_blank).len();
        let known = landmarks.tokens.get(&start).copied();
        if let (None, Ok(index)) = (known, file.comments.binary_search_by_key(&start, |comment| comment.start)) {
            comments.push(Comment { start, text: &text[file.comments[index].range()] });
            start = file.comments[index].end;
            continue;
        }
        let (kind, end) = known.unwrap_or_else(|| {
            let limit = landmarks.parts.range(start + 1..).next().map_or(text.len(), |(&next, _)| next);
            let takes_tag = item != Part::Rule || tokens.last().is_some_and(|last| last.text == "%merge");
            let (kind, length) = scan(&text[start..limit], takes_tag.then_some(file.language));
            (kind, start + length)
        });
        let opens = landmarks.parts.get(&start).copied().or(match (item, kind, &text[start..end]) {
            (Part::Rule, Kind::Punctuation, ":" | "|") if depth == 0 => Some(Part::Alternative),
            (Part::Rule, Kind::Punctuation, ";") => Some(Part::RuleEnd),
            // A stray `;`.
            (Part::Section, ..) => Some(Part::Declaration),
            _ => None,
        });
        let token =
            Token { start, text: &text[start..end], kind, opens, depth, comments: std::mem::take(&mut comments) };
        item = opens.filter(|_| token.opens_item()).unwrap_or(item);
        depth += usize::from(token.is_one_of(&["(", "<"]));
        depth = depth.saturating_sub(usize::from(token.is_one_of(&[")", ">"])));
        tokens.push(token);
        if kind == Kind::Epilogue {
            return tokens;
        }
        start = end;
    }
}

/// The kind and length of the token that `rest` starts with. `tags` is the language of a `<Type>`, if one can be here.
fn scan(rest: &str, tags: Option<Language>) -> (Kind, usize) {
    let is_in_word =
        |character: char| !character.is_ascii() || character.is_alphanumeric() || "_.-".contains(character);
    let word_end = |from: usize| {
        let end = rest[from..].find(|character| !is_in_word(character)).map_or(rest.len(), |length| from + length);
        // `expr->i64`: the dash belongs to the arrow.
        end - usize::from(rest[..end].ends_with('-') && rest[end..].starts_with('>'))
    };
    match (rest.as_bytes(), tags) {
        ([b'-' | b'=', b'>', ..] | [b'%', b'?', ..], _) => (Kind::Punctuation, 2),
        ([b'%', ..], _) => (Kind::Directive, word_end(1)),
        ([b'"' | b'\'', ..], _) => (Kind::Literal, literal_length(rest.as_bytes())),
        ([b'<', ..], Some(Language::Rust)) => (Kind::Tag, rust::angled_end(rest, 0).unwrap_or(1)),
        ([b'<', ..], Some(Language::Foreign)) => (Kind::Tag, foreign_tag_length(rest.as_bytes())),
        _ if rest.starts_with(is_in_word) => (Kind::Word, word_end(0)),
        _ => (Kind::Punctuation, 1),
    }
}

fn literal_length(rest: &[u8]) -> usize {
    let mut at = 1;
    while rest.get(at).is_some_and(|&byte| byte != rest[0]) {
        at += 1 + usize::from(rest[at] == b'\\');
    }
    rest.len().min(at + 1)
}

fn foreign_tag_length(rest: &[u8]) -> usize {
    let mut depth = 1;
    let last = rest.windows(2).position(|pair| {
        depth += isize::from(pair[1] == b'<') - isize::from(pair[1] == b'>' && pair[0] != b'-');
        depth == 0
    });
    last.map_or(1, |at| at + 2)
}
