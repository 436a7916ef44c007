//! What is added to errors once a parse is over, by reading the text again.

use crate::engine::Start;
use crate::error::Error;
use crate::input::LexedText;
use crate::recognizer::Recognizer;
use crate::tables::Spec;
use crate::{incomplete, openers};

/// `errors` are those of one parse, in the order of the input.
pub(crate) fn explain<E>(errors: &mut [Error<E>], spec: &'static Spec, start: Start, text: Option<LexedText>) {
    incomplete::mark(errors, spec, start, text);
    if let Some(text) = text.filter(|_| !errors.is_empty()) {
        openers::mark(errors, Some(Recognizer::new(spec, start.state)), text);
    }
}
