//! What fixes ask of the tables: how a token is spelt, and whether an edited text parses.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::input::LexedText;
use crate::input::longest_match::Memo;
use crate::recognizer::Recognizer;
use crate::tables::{Dfa, Spec, TokenKind};

/// A shortest ASCII text that is that token in some mode, unless it is a keyword.
pub(super) fn shortest_match(dfa: &Dfa, kind: TokenKind) -> Option<Vec<u8>> {
    let (mut queue, mut is_reached, mut modes) = (vec![(dfa.start(0), Vec::new())], Vec::new(), vec![0]);
    for next in 0.. {
        let (state, text) = queue.get(next)?.clone();
        if !text.is_empty() && dfa.traits(state).accepts() {
            let (winner, change) = dfa.winner(state);
            if winner == kind {
                return Some(text);
            }
            if let Some(mode) = change.push.filter(|mode| !modes.contains(mode)) {
                modes.push(mode);
                queue.push((dfa.start(mode), Vec::new()));
            }
        }
        // The first of these that will do is taken.
        for byte in b"x0\"".iter().copied().chain(b'!'..=b'~').chain(*b" \n\t") {
            let target = dfa.next(state, dfa.ascii_class(byte));
            is_reached.resize(is_reached.len().max(target + 1), false);
            if target != Dfa::DEAD && !core::mem::replace(&mut is_reached[target], true) {
                queue.push((target, [&text[..], &[byte]].concat()));
            }
        }
    }
    None
}

/// The first token of `edited` that does not fit, under the lexer of `original`.
pub(super) fn first_error(
    spec: &'static Spec,
    start: usize,
    original: LexedText,
    edited: &[u8],
) -> Option<Range<usize>> {
    let recognizer = Recognizer::new(spec, start);
    match original {
        LexedText::Scanned(_, lexicon, rereader) => (rereader.first_error)(recognizer, edited, lexicon),
        LexedText::Plain(_, dfa) => match str::from_utf8(edited) {
            Ok(text) => plain(recognizer, dfa, text),
            Err(error) => Some(error.valid_up_to()..edited.len()),
        },
    }
}

fn plain(mut recognizer: Recognizer, dfa: &Dfa, text: &str) -> Option<Range<usize>> {
    let (mut at, mut modes, mut memo) = (0, Vec::new(), Memo::default());
    while at < text.len() {
        let found = dfa.scan_with_keywords(modes.last().copied().unwrap_or(0), &text[at..], &mut memo).at(at);
        if found.kind != TokenKind::NONE && !recognizer.feed(found.kind) {
            return Some(found.span);
        }
        found.change.apply(&mut modes);
        at = found.span.end;
    }
    (!recognizer.feed(TokenKind::END)).then_some(at..at)
}
