//! What fixes ask of the tables: how a token is spelt, and whether an edited text parses.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::error::BoxError;
use crate::input::LexedText;
use crate::input::longest_match::Memo;
use crate::input::source::Source;
use crate::recognizer::Recognizer;
use crate::scanner::lexing::Scanner;
use crate::scanner::place::Place;
use crate::scanner::rules::TableRules;
use crate::tables::{Dfa, Lexicon, Spec, TokenKind};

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
    match (original, str::from_utf8(edited)) {
        (LexedText::ScannedBytes(_, lexicon), _) => scanned(recognizer, lexicon, edited),
        (LexedText::Scanned(_, lexicon), Ok(text)) => scanned(recognizer, lexicon, text),
        (LexedText::Plain(_, dfa), Ok(text)) => plain(recognizer, dfa, text),
        (_, Err(error)) => Some(error.valid_up_to()..edited.len()),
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

fn scanned<S: Source + ?Sized>(
    mut recognizer: Recognizer,
    lexicon: &'static Lexicon,
    text: &S,
) -> Option<Range<usize>> {
    let (mut scanner, mut place) = (Scanner::<_, BoxError>::new(TableRules::new(lexicon), text), Place::default());
    scanner.is_careful = true;
    loop {
        let token = scanner.next(&mut place, &mut |kind| recognizer.fits(kind));
        scanner.taken(&mut place, token.kind);
        match (recognizer.feed(token.kind), token.kind) {
            (false, TokenKind::END) => return Some(scanner.length()..scanner.length()),
            (false, _) => return Some(token.span.range()),
            (true, TokenKind::END) => return None,
            (true, _) => {}
        }
    }
}
