//! A place in the text, and ways to pass what is not a pattern.

use grmgen::source::Span;
use grmgen::syntax::foreign::code_offsets;

use super::tree::Fault;

pub type Parsed<T> = Result<T, Fault>;

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    /// It ends where the cursor has to stop.
    text: &'a str,
    pub at: usize,
}

pub fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t')
}

pub fn starts_name(character: char) -> bool {
    character.is_ascii_alphabetic() || character == '_'
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, span: Span) -> Self {
        Self { text: &text[..span.end], at: span.start }
    }

    pub fn text(&self) -> &'a str {
        self.text
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|next| self.at += next.len_utf8())
    }

    pub fn sees(&self, text: &str) -> bool {
        self.rest().starts_with(text)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let is_there = self.sees(text);
        self.at += if is_there { text.len() } else { 0 };
        is_there
    }

    pub fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|next| !belongs(next)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    pub fn blanks(&mut self) -> bool {
        !self.take_while(is_blank).is_empty()
    }

    pub fn name(&mut self) -> Option<&'a str> {
        let is_there = self.rest().starts_with(starts_name);
        is_there.then(|| self.take_while(|next| next.is_ascii_alphanumeric() || "_-".contains(next)))
    }

    pub fn at_line_end(&self) -> bool {
        matches!(self.peek(), None | Some('\n'))
    }

    /// Passes the line's end, if only blanks stand before it.
    pub fn eat_line_end(&mut self) -> bool {
        let after = self.rest().trim_start_matches(is_blank).strip_prefix('\n');
        after.inspect(|after| self.at = self.text.len() - after.len()).is_some()
    }

    /// Passes the rest of the line, but not its end.
    pub fn line(&mut self) -> Span {
        let start = self.at;
        self.take_while(|next| next != '\n');
        self.since(start)
    }

    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    /// A fault in what was passed since `start`, or else in the next character.
    pub fn fail<T>(&self, start: usize, message: impl Into<String>) -> Parsed<T> {
        let next = self.peek().filter(|&next| start == self.at && next != '\n');
        Err(Fault::new(Span::new(start, self.at + next.map_or(0, char::len_utf8)), message))
    }

    /// Passes `opening`, which is next, and all through `closing`. Returns what is between them.
    pub fn enclosed(&mut self, opening: &str, closing: &str) -> Parsed<Span> {
        let start = self.at;
        self.at += opening.len();
        let Some(length) = self.rest().find(closing) else {
            return self.fail(start, format!("this `{opening}` has no closing `{}`", closing.trim()));
        };
        let inside = Span::new(self.at, self.at + length);
        self.at = inside.end + closing.len();
        Ok(inside)
    }

    pub fn comment(&mut self) -> Parsed<Span> {
        let start = self.at;
        self.enclosed("/*", "*/").map(|_| self.since(start))
    }

    /// What is in the `%{ %}` that is next. A `%}` in a string or a comment ends it only at the start of a line.
    pub fn code_block(&mut self) -> Parsed<Span> {
        let start = self.at + "%{".len();
        let first = code_offsets(self.text, start).find(|&at| self.text.as_bytes()[at..].starts_with(b"%}"));
        match first.filter(|&end| !self.text[start..end].contains("\n%}")) {
            Some(end) => {
                self.at = end + "%}".len();
                Ok(Span::new(start, end))
            }
            None => self.enclosed("%{", "\n%}"),
        }
    }

    /// Passes C up to the first line end outside comments, and outside braces too if `minds_braces`.
    pub fn code(&mut self, minds_braces: bool) -> Parsed<Span> {
        let (start, mut open, mut passed) = (self.at, Vec::new(), self.at);
        for at in code_offsets(self.text, start) {
            passed = at + 1;
            match self.text.as_bytes()[at] {
                b'{' if minds_braces => open.push(at),
                b'}' => _ = open.pop(),
                b'\n' if open.is_empty() => {
                    self.at = at;
                    return Ok(self.since(start));
                }
                _ => {}
            }
        }
        if let Some(&brace) = open.first() {
            return Err(Fault::new(Span::new(brace, brace + 1), "this `{` has no closing `}`"));
        }
        self.at = passed;
        while self.sees("/*") {
            self.comment()?;
        }
        self.at = self.text.len();
        Ok(self.since(start))
    }
}
