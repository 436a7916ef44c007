//! Draws a line of input with a caret under a span.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;
use core::ops::Range;

use unicode_width::UnicodeWidthStr;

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

/// Lines end in LF, CRLF or CR. Columns count characters from 1.
pub(crate) fn draw(
    file_name: &dyn Display,
    source: &str,
    span: Range<usize>,
    notes: impl IntoIterator<Item = String>,
) -> String {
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

    let gutter = " ".repeat(line.to_string().len());
    let notes: String = notes.into_iter().map(|note| format!("\n{gutter} = note: {note}")).collect();
    let indent = " ".repeat(before.width());
    let carets = "^".repeat(printable(marked).width().max(1));
    let text = format!("{line} | {before}{}{tail}", printable(after));
    format!(
        "{gutter}--> {file_name}:{line}:{column}\n{gutter} |\n{}\n{gutter} | {indent}{carets}{notes}",
        text.trim_end()
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn draw(file_name: &dyn Display, source: &str, span: Range<usize>) -> String {
        super::draw(file_name, source, span, [])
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
