//! Skips code in C, C++, D, Java or Go.

use super::rust::quoted_length;
use crate::source::Span;

/// The offsets from `start` on that are outside literals and comments.
pub fn code_offsets(text: &str, start: usize) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    let mut at = start;
    let mut line_end = start;
    std::iter::from_fn(move || {
        loop {
            let rest = bytes.get(at..).filter(|rest| !rest.is_empty())?;
            if line_end <= at {
                line_end = at + spliced_line_length(rest);
            }
            let skipped = match rest {
                [b'/', b'/', ..] => Some(line_end - at),
                [b'/', b'*', ..] => Some(text[at + 2..].find("*/").map_or(rest.len(), |length| length + 4)),
                // A lone quote is taken as it is: it may be a lifetime, or an apostrophe in `#error`.
                [b'"' | b'\'', ..] => quoted_length(&bytes[at..line_end]),
                [b'`', ..] => text[at + 1..].find('`').map(|length| length + 2),
                _ => None,
            };
            at += skipped.unwrap_or(1);
            if skipped.is_none() {
                return Some(at - 1);
            }
        }
    })
}

/// A backslash before a newline continues the line.
fn spliced_line_length(text: &[u8]) -> usize {
    (0..text.len())
        .find(|&at| text[at] == b'\n' && text[..at].iter().rfind(|byte| !b" \t".contains(byte)) != Some(&b'\\'))
        .unwrap_or(text.len())
}

/// As [`rust::find_closer`](super::rust::find_closer). `<%` and `%>` are braces too, but `%>` ends no block.
pub fn find_closer(text: &str, start: usize, closer: &str) -> Result<usize, Option<Span>> {
    let bytes = text.as_bytes();
    let mut depth = 0isize;
    for at in code_offsets(text, start) {
        match &bytes[at..] {
            rest if rest.starts_with(closer.as_bytes()) && (depth <= 0 || closer != "}") => return Ok(at),
            [b'<', b'%', ..] if bytes[at - 1] != b'<' => depth += 1,
            [b'{', ..] => depth += 1,
            [b'}', ..] | [b'%', b'>', ..] => depth -= 1,
            _ => {}
        }
    }
    Err(None)
}
