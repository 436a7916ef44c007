//! Decides whether more text could make a faulty input valid.
//!
//! More text changes the tokens only from an *open* one on: one whose scan was still alive at the
//! end of the text. Beside a pattern for floats, `x = 1.` has the tokens `x`, `=`, `1` and a stray
//! dot, and the `1` is open. The input is incomplete if an open token can grow into skipped text or
//! a token that fits there, while no earlier open token grows and swallows it.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use crate::engine::Start;
use crate::error::{Error, ErrorKind};
use crate::input::LexedText;
use crate::input::longest_match::{Memo, Scan};
use crate::recognizer::Recognizer;
use crate::tables::{Dfa, Spec, TokenKind};

/// Gives the answer to each syntax error of one parse. They are in the order of the input.
pub(crate) fn mark<E>(errors: &mut [Error<E>], spec: &'static Spec, start: Start, text: Option<LexedText>) {
    let Some(first) = errors.first() else { return };
    let is_incomplete = match (first.kind(), text) {
        (ErrorKind::UnexpectedToken | ErrorKind::InvalidToken, Some(text)) => {
            can_be_mended(spec, start, text, first.span().start)
        }
        _ => first.is_incomplete(),
    };
    errors.iter_mut().for_each(|error| error.set_incomplete(is_incomplete));
}

/// `wrong_token` is where the first token that does not fit starts.
fn can_be_mended(spec: &'static Spec, start: Start, text: LexedText, wrong_token: usize) -> bool {
    // Most errors are far from the end, and this spares them the parser.
    if scans(text, wrong_token).all(|scan| scan.last_state == Dfa::DEAD) {
        return false;
    }
    let (mut recognizer, mut earlier) = (Recognizer::new(spec, start.state), Vec::new());
    for scan in scans(text, wrong_token) {
        // An earlier token in the same state would match whenever this one does.
        if scan.last_state != Dfa::DEAD && !earlier.contains(&scan.last_state) {
            if can_grow(text.dfa, scan.last_state, &earlier, &mut |kind| recognizer.fits(kind)) {
                return true;
            }
            earlier.push(scan.last_state);
        }
        if scan.kind != TokenKind::NONE && !recognizer.feed(scan.kind) {
            break;
        }
    }
    false
}

/// The tokens and skips that start at `last` or before.
fn scans(LexedText { source, dfa }: LexedText, last: usize) -> impl Iterator<Item = Scan> {
    let (mut at, mut modes, mut memo) = (0, Vec::new(), Memo::default());
    core::iter::from_fn(move || {
        let rest = Some(&source[at..]).filter(|rest| at <= last && !rest.is_empty())?;
        let scan = dfa.scan_slowly(modes.last().copied().unwrap_or(0), rest, &mut memo);
        at += scan.length;
        scan.change.apply(&mut modes);
        Some(scan)
    })
}

/// Whether some text leads from `state` to a skip or a token that fits, and to no match from `earlier`.
fn can_grow(dfa: &Dfa, state: usize, earlier: &[usize], fits: &mut dyn FnMut(TokenKind) -> bool) -> bool {
    // Only the states of several open tokens together can be so many.
    const MOST_COMBINATIONS: usize = 10_000;
    let (mut seen, mut pending) = (BTreeSet::new(), vec![(state, earlier.to_vec())]);
    let mut combinations = 0;
    while let Some((state, earlier)) = pending.pop() {
        for class in 0..dfa.classes {
            let next = dfa.next(state, class);
            if next == Dfa::DEAD {
                continue;
            }
            let alive = earlier.iter().map(|&state| dfa.next(state, class)).filter(|&state| state != Dfa::DEAD);
            let after = (next, alive.collect::<Vec<_>>());
            let is_swallowed = after.1.iter().any(|&state| dfa.accepts(state));
            if is_swallowed || !after.1.is_empty() && combinations == MOST_COMBINATIONS || !seen.insert(after.clone()) {
                continue;
            }
            if dfa.accepts(next) {
                let (kind, _) = dfa.winner(next);
                if kind == TokenKind::NONE || fits(kind) {
                    return true;
                }
            }
            combinations += usize::from(!after.1.is_empty());
            pending.push(after);
        }
    }
    false
}
