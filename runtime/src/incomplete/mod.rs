//! Decides whether more text could make a faulty input valid.
//!
//! More text changes the tokens only from an *open* one on: one whose scan was still alive at the
//! end of the text. Beside a pattern for floats, `x = 1.` has the tokens `x`, `=`, `1` and a stray
//! dot, and the `1` is open. So a search starts from each open token that the parser comes to, and
//! from the end of the text. It adds a character at a time, such that no earlier open token grows
//! and swallows the new ones. It succeeds once the input could end, or a wholly new token fits.

mod plain;
pub(crate) mod scanned;
mod search;

use crate::engine::Start;
use crate::error::{Error, ErrorKind};
use crate::input::LexedText;
use crate::recognizer::Recognizer;
use crate::tables::Spec;

/// Gives the answer to each syntax error of one parse. They are in the order of the input.
pub(crate) fn mark<E>(errors: &mut [Error<E>], spec: &'static Spec, start: Start, text: Option<LexedText>) {
    let Some(first) = errors.first() else { return };
    let answer = text.and_then(|text| can_be_mended(spec, start, text, first.kind(), first.span().start));
    let is_incomplete = answer.unwrap_or(first.is_incomplete());
    errors.iter_mut().for_each(|error| error.set_incomplete(is_incomplete));
}

/// `at` is where the first error is. This is not generic, so that no user's crate compiles it.
#[inline(never)]
fn can_be_mended(spec: &'static Spec, start: Start, text: LexedText, kind: ErrorKind, at: usize) -> Option<bool> {
    if !matches!(kind, ErrorKind::UnexpectedToken | ErrorKind::InvalidToken | ErrorKind::UnexpectedEnd) {
        return None;
    }
    let recognizer = Recognizer::new(spec, start.state);
    match text {
        LexedText::Plain(source, dfa) => {
            // Most errors are far from the end, and this spares them the parser.
            let is_near_end = kind == ErrorKind::UnexpectedEnd || plain::has_open_token(source, dfa, at);
            Some(is_near_end && plain::can_be_mended(recognizer, source, dfa))
        }
        LexedText::Scanned(bytes, lexicon, rereader) => (rereader.can_be_mended)(recognizer, bytes, lexicon, at),
    }
}
