//! Points syntax errors at the constructs that were left open.
//!
//! The text is lexed once more after the parse, so valid input pays nothing. Openers and closers are matched by the
//! tokens alone, so the answer depends neither on the kind of parser nor on how it recovered.

mod nesting;

use alloc::vec::Vec;
use core::ops::ControlFlow;

use self::nesting::Nesting;
use crate::error::{Error, Expected, Related};
use crate::input::LexedText;
use crate::input::longest_match::Memo;
use crate::recognizer::Recognizer;
use crate::tables::{Dfa, TokenKind};

/// Gives the errors of one parse their related places. They are in the order of the input. `context` stands before the
/// first token, and tells the lexer what fits.
pub(crate) fn mark<E>(errors: &mut [Error<E>], context: Option<Recognizer>, text: LexedText) {
    let mut places = Vec::new();
    for error in &*errors {
        places.push(error.wrong_token());
    }
    for (index, related) in find(&places, context, text) {
        errors[index].set_related(related);
    }
}

/// This is not generic, so that no user's crate compiles it.
#[inline(never)]
fn find(
    errors: &[Option<(usize, &Expected)>],
    context: Option<Recognizer>,
    text: LexedText,
) -> Vec<(usize, Vec<Related>)> {
    let Some(mut nesting) = Nesting::new(text.bytes(), errors) else { return Vec::new() };
    match text {
        LexedText::Plain(source, dfa) => read_plain(source, dfa, &mut nesting),
        LexedText::Scanned(bytes, lexicon, rereader) => {
            (rereader.each_token)(context, bytes, lexicon, &mut |kind, span| {
                if nesting.is_done() {
                    return ControlFlow::Break(());
                }
                nesting.take(kind, span);
                ControlFlow::Continue(())
            });
        }
    }
    nesting.finish()
}

fn read_plain(source: &str, dfa: &Dfa, nesting: &mut Nesting) {
    let (mut at, mut modes, mut memo) = (0, Vec::new(), Memo::default());
    while at < source.len() && !nesting.is_done() {
        let scan = dfa.scan_with_keywords(modes.last().copied().unwrap_or(0), &source[at..], &mut memo);
        if scan.kind != TokenKind::NONE {
            nesting.take(scan.kind, at..at + scan.length);
        }
        at += scan.length;
        scan.change.apply(&mut modes);
    }
}
