//! Draws lines of input with marks under their spans.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::error::related::Related;

/// Characters shown on each side of a span's start, as minified input is one huge line.
const CONTEXT: usize = 60;
const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// The nearest character boundary at or before `offset`: callers may pass any source.
fn boundary(source: &str, offset: usize) -> usize {
    (0..=offset.min(source.len())).rev().find(|&at| source.is_char_boundary(at)).unwrap_or(0)
}

/// Text with a known width, which cannot steer the terminal.
fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        match character {
            '\t' => shown.push_str("    "),
            '\u{feff}' => {}
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => shown.push(char::REPLACEMENT_CHARACTER),
            _ if character.is_control() => shown.push(char::REPLACEMENT_CHARACTER),
            _ => shown.push(character),
        }
    }
    shown
}

/// The bytes as text with the same offsets. Each that is not UTF-8 becomes a control character, which is not shown.
pub(crate) fn as_text(bytes: &[u8]) -> Cow<'_, str> {
    const SUBSTITUTE: char = '\x1a';
    let substituted = || {
        let chunks = bytes.utf8_chunks();
        chunks.flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(|_| SUBSTITUTE))).collect()
    };
    str::from_utf8(bytes).map_or_else(|_| substituted(), Cow::Borrowed)
}

/// The line in which a span starts.
struct Marked {
    line: usize,
    column: usize,
    text: String,
    marks: String,
}

impl Marked {
    /// Lines end in LF, CRLF or CR. Columns count characters from 1.
    fn new(source: &str, span: Range<usize>, mark: &str) -> Self {
        let mut start = boundary(source, span.start);
        if source[..start].ends_with('\r') && source[start..].starts_with('\n') {
            start -= 1;
        }
        let (earlier, later) = source.split_at(start);
        let line = 1 + earlier.matches(LINE_ENDS).count() - earlier.matches("\r\n").count();
        let before = earlier.rsplit(LINE_ENDS).next().unwrap_or_default();
        let after = later.split(LINE_ENDS).next().unwrap_or_default();
        let column = before.chars().count() + 1;

        let (lead, before) = match before.char_indices().rev().nth(CONTEXT) {
            Some((cut, _)) => ("...", &before[cut..]),
            None => ("", before),
        };
        let (after, tail) = match after.char_indices().nth(CONTEXT) {
            Some((cut, _)) => (&after[..cut], "..."),
            None => (after, ""),
        };
        let marked = &after[..boundary(after, span.end.saturating_sub(start))];
        let before = format!("{lead}{}", printable(before));
        let marks = " ".repeat(before.width()) + &mark.repeat(printable(marked).width().max(1));
        Self { line, column, text: format!("{before}{}{tail}", printable(after)), marks }
    }
}

pub(crate) fn draw(
    file_name: &dyn Display,
    source: &str,
    span: Range<usize>,
    related: &[Related],
    notes: impl IntoIterator<Item = String>,
) -> String {
    let (mut drawn, gutter) = draw_places(file_name, source, span, related);
    for note in notes {
        drawn += &format!("\n{gutter} = note: {note}");
    }
    drawn
}

/// Also gives the blank that stands in place of a line's number.
fn draw_places(file_name: &dyn Display, source: &str, span: Range<usize>, related: &[Related]) -> (String, String) {
    let main = Marked::new(source, span, "^");
    let place = format!("{file_name}:{}:{}", main.line, main.column);
    let mut rows = Vec::from([main]);
    for other in related {
        let mut row = Marked::new(source, other.span(), "-");
        row.marks = format!("{} {}", row.marks, other.label());
        rows.insert(rows.partition_point(|earlier| earlier.line <= row.line), row);
    }
    let width = rows.last().map_or(1, |last| last.line.to_string().len());
    let gutter = " ".repeat(width);
    let mut drawn = format!("{gutter}--> {place}\n{gutter} |");
    for (index, row) in rows.iter().enumerate() {
        let above = rows[..index].last();
        if above.is_some_and(|above| above.line + 1 < row.line) {
            drawn += "\n...";
        }
        if above.is_none_or(|above| (above.line, &above.text) != (row.line, &row.text)) {
            drawn += format!("\n{:width$} | {}", row.line, row.text).trim_end();
        }
        drawn += &format!("\n{gutter} | {}", row.marks);
    }
    (drawn, gutter)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn draw(file_name: &dyn Display, source: &str, span: Range<usize>) -> String {
        super::draw(file_name, source, span, &[], [])
    }

    #[test]
    fn tabs_and_wide_characters_keep_the_caret_in_place() {
        let source = "a\r\n\t日本 ]x\r\n";
        let at = source.find(']').unwrap();
        assert_eq!(draw(&"f", source, at..at + 1), " --> f:2:5\n  |\n2 |     日本 ]x\n  |          ^");
    }

    #[test]
    fn a_lone_carriage_return_ends_a_line() {
        assert_eq!(draw(&"f", "a\rbc", 3..4), " --> f:2:2\n  |\n2 | bc\n  |  ^");
    }

    #[test]
    fn a_huge_line_is_cut_around_the_span() {
        let drawn = draw(&"f", &"x".repeat(100_000), 50_000..90_000);
        assert!(drawn.starts_with(" --> f:1:50001\n") && drawn.len() < 320, "{drawn}");
    }

    #[test]
    fn a_span_from_another_source_is_clamped() {
        assert_eq!(draw(&"f", "é", 1..99), " --> f:1:1\n  |\n1 | é\n  | ^");
        assert_eq!(draw(&"f", "", 5..9), " --> f:1:1\n  |\n1 |\n  | ^");
    }
}
