//! Takes the tokens in order, each with its place, and collects the edits to the white space. Places the comments.

use grmgen::source::{Edit, Span};
use unicode_width::UnicodeWidthStr;

use super::landmarks::Part;
use super::tokens::{Comment, Token};

pub const LINE_WIDTH: usize = 120;
const TAB_WIDTH: usize = 8;

/// The columns that `line` takes, if it starts a line.
pub fn width(line: &str) -> usize {
    let mut pieces = line.split('\t').map(UnicodeWidthStr::width);
    let first = pieces.next().unwrap_or_default();
    pieces.fold(first, |column, piece| (column + 1).next_multiple_of(TAB_WIDTH) + piece)
}

/// Whether an empty line stands before a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blank {
    Never,
    AsWritten,
    Always,
}

pub struct Writer<'a> {
    text: &'a str,
    /// In `text`, of what was written last.
    end: usize,
    column: usize,
    /// Whether a comment has ended the line.
    must_break: bool,
    /// Whether the last thing written is the `:` or `|` of an alternative.
    is_after_opener: bool,
    blank: Blank,
    edits: Vec<Edit>,
}

impl<'a> Writer<'a> {
    pub fn new(text: &'a str) -> Self {
        let blank = Blank::Never;
        Self { text, end: 0, column: 0, must_break: false, is_after_opener: false, blank, edits: Vec::new() }
    }

    /// A writer to measure with, which has written only `first`, at `column`.
    pub fn trial(&self, first: &Token, column: usize) -> Self {
        let mut trial = Self { end: first.start, ..Self::new(self.text) };
        trial.after_spaces(first, column);
        trial
    }

    pub fn finish(self) -> Vec<Edit> {
        self.edits
    }

    pub fn column(&self) -> usize {
        self.column
    }

    pub fn must_break(&self) -> bool {
        self.must_break
    }

    /// Whether the next token or comment, which is at `start`, was written at the start of a line.
    pub fn started_line(&self, start: usize) -> bool {
        self.end == 0 || self.breaks_before(start) > 0
    }

    fn breaks_before(&self, start: usize) -> usize {
        self.text[self.end..start].matches('\n').count()
    }

    /// What stood before `start` on its line.
    pub fn old_prefix(&self, start: usize) -> &'a str {
        self.text[..start].rsplit('\n').next().unwrap_or_default()
    }

    pub fn after_spaces(&mut self, token: &Token, spaces: usize) {
        self.write(" ".repeat(spaces), token.start, token.text);
        self.is_after_opener = token.opens == Some(Part::Alternative);
    }

    pub fn on_new_line(&mut self, token: &Token, column: usize) {
        self.indented(token, &" ".repeat(column));
    }

    pub fn indented(&mut self, token: &Token, indentation: &str) {
        // An empty line comes right before a `%%`, and none ends the file.
        if token.opens == Some(Part::Section) {
            self.blank = if token.text.is_empty() { Blank::Never } else { Blank::Always };
        }
        self.write(self.line_break(token.start) + indentation, token.start, token.text);
        self.is_after_opener = token.opens == Some(Part::Alternative);
    }

    /// On this line if that leaves `least_spaces`, and else on the next.
    pub fn at_column(&mut self, token: &Token, column: usize, least_spaces: usize) {
        if self.must_break || self.column + least_spaces > column {
            self.on_new_line(token, column);
        } else {
            self.after_spaces(token, column - self.column);
        }
    }

    /// Writes the comments before `token`. One that had a line to itself gets one at `margin`, and any other stays
    /// behind what it followed. `blank` is for the first new line, be that the token's or a comment's.
    pub fn comments(&mut self, token: &Token, margin: usize, blank: Blank) {
        self.blank = if blank == Blank::Always && self.has_blank_line(token) { Blank::AsWritten } else { blank };
        // The last comment behind a token: where it started in the text, and its new column.
        let mut trailing = None;
        let mut is_on_own_line = false;
        for comment in &token.comments {
            if self.started_line(comment.start) && !self.joins_opener(comment, token) {
                // A comment right below such a one goes on with it.
                trailing = trailing.filter(|&(start, _)| {
                    self.breaks_before(comment.start) == 1
                        && comment.can_move()
                        && self.old_column(start) == self.old_column(comment.start)
                });
                match trailing {
                    Some((_, column)) => self.write("\n".to_owned() + &" ".repeat(column), comment.start, comment.text),
                    None => self.comment_on_new_line(comment, margin),
                }
                if trailing.is_none() || self.blank == Blank::Never {
                    self.blank = Blank::AsWritten;
                }
                is_on_own_line = true;
            } else {
                let mut spaces = if comment.is_block() || self.is_after_opener { 1 } else { 2 };
                if comment.text.contains('\n') {
                    spaces = self.old_column(comment.start).saturating_sub(self.column).max(1);
                }
                trailing = (!is_on_own_line).then_some((comment.start, self.column + spaces));
                self.write(" ".repeat(spaces), comment.start, comment.text);
            }
            self.is_after_opener = false;
        }
        self.must_break = token.comments.last().is_some_and(|last| {
            // An action may move up behind `/* empty */`.
            is_on_own_line || !last.is_block() || (self.started_line(token.start) && !token.opens_action())
        });
    }

    /// Whether an empty line will stand somewhere among the comments before `token`.
    fn has_blank_line(&self, token: &Token) -> bool {
        let ends = token.comments.iter().map(|comment| comment.start + comment.text.len());
        let last = (!token.text.is_empty()).then_some(token.start);
        let starts = token.comments.iter().map(|comment| comment.start).chain(last);
        let is_blank = |(end, start): (usize, usize)| end > 0 && self.text[end..start].matches('\n').count() > 1;
        std::iter::once(self.end).chain(ends).zip(starts).any(is_blank)
    }

    /// Whether the comment moves up behind a `:` or `|`, which would else be alone on its line. After an empty
    /// alternative, a `//` is more likely about the next one.
    fn joins_opener(&self, comment: &Comment, next: &Token) -> bool {
        let is_empty = next.opens.is_some() && !next.opens_action();
        let describes_it = !is_empty || (comment.is_block() && self.breaks_before(comment.start) == 1);
        self.is_after_opener && comment.can_move() && describes_it
    }

    fn comment_on_new_line(&mut self, comment: &Comment, margin: usize) {
        let indentation = match comment.text {
            // Bison takes a `#line` only at the start of a line.
            text if text.starts_with('#') => String::new(),
            // Its other lines do not move.
            text if text.contains('\n') => self.old_prefix(comment.start).to_owned(),
            _ => " ".repeat(margin),
        };
        self.write(self.line_break(comment.start) + &indentation, comment.start, comment.text);
    }

    fn old_column(&self, start: usize) -> usize {
        width(self.old_prefix(start))
    }

    fn line_break(&self, start: usize) -> String {
        "\n".repeat(match self.blank {
            _ if self.end == 0 => 0,
            Blank::Never => 1,
            Blank::AsWritten => self.breaks_before(start).clamp(1, 2),
            Blank::Always => 2,
        })
    }

    fn write(&mut self, space: String, start: usize, text: &str) {
        for written in [&space, text] {
            self.column =
                written.rsplit_once('\n').map_or_else(|| self.column + width(written), |(_, last)| width(last));
        }
        let span = Span::new(self.end, start);
        if self.text[span.range()] != space {
            self.edits.push(Edit { span, text: space });
        }
        (self.end, self.must_break) = (start + text.len(), false);
    }
}
