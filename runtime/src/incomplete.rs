//! Decides whether more text could make a faulty input valid.
//!
//! More text changes the tokens only from an *open* one on: one whose scan was still alive at the
//! end of the text. Beside a pattern for floats, `x = 1.` has the tokens `x`, `=`, `1` and a stray
//! dot, and the `1` is open. So a search starts from each open token that the parser comes to, and
//! from the end of the text. It adds a character at a time, such that no earlier open token grows
//! and swallows the new ones. It succeeds once the input could end, or a wholly new token fits.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use crate::engine::Start;
use crate::error::{Error, ErrorKind};
use crate::input::LexedText;
use crate::input::longest_match::{Memo, Scan};
use crate::probe::Probe;
use crate::recognizer::Recognizer;
use crate::tables::{Dfa, Prefix, Spec, TokenKind};

/// Gives the answer to each syntax error of one parse. They are in the order of the input.
pub(crate) fn mark<E>(errors: &mut [Error<E>], spec: &'static Spec, start: Start, text: Option<LexedText>) {
    let Some(first) = errors.first() else { return };
    let is_incomplete = match (first.kind(), text) {
        (ErrorKind::UnexpectedToken | ErrorKind::InvalidToken, Some(text)) => {
            // Most errors are far from the end, and this spares them the parser.
            has_open_token(text, first.span().start) && can_be_mended(Recognizer::new(spec, start.state), text)
        }
        (ErrorKind::UnexpectedEnd, Some(text)) => can_be_mended(Recognizer::new(spec, start.state), text),
        _ => first.is_incomplete(),
    };
    errors.iter_mut().for_each(|error| error.set_incomplete(is_incomplete));
}

/// Goes through the tokens and skips of a text.
struct Scanner<'input> {
    text: LexedText<'input>,
    at: usize,
    modes: Vec<u32>,
    memo: Memo,
}

impl<'input> Scanner<'input> {
    fn new(text: LexedText<'input>) -> Self {
        Self { text, at: 0, modes: Vec::new(), memo: Memo::default() }
    }

    /// The mode after that many pops.
    fn mode(&self, pops: usize) -> u32 {
        self.modes.iter().rev().nth(pops).copied().unwrap_or(0)
    }

    fn peek(&mut self) -> Option<Scan> {
        let rest = Some(&self.text.source[self.at..]).filter(|rest| !rest.is_empty())?;
        Some(self.text.dfa.scan_with_keywords(self.mode(0), rest, &mut self.memo))
    }

    fn pass(&mut self, scan: &Scan) {
        self.at += scan.length;
        scan.change.apply(&mut self.modes);
    }
}

/// Whether one starts at `last` or before.
fn has_open_token(text: LexedText, last: usize) -> bool {
    let mut scanner = Scanner::new(text);
    while let Some(scan) = scanner.peek().filter(|_| scanner.at <= last) {
        if scan.last_state != Dfa::DEAD {
            return true;
        }
        scanner.pass(&scan);
    }
    false
}

fn can_be_mended(mut recognizer: Recognizer, text: LexedText) -> bool {
    let (mut scanner, mut earlier) = (Scanner::new(text), Vec::new());
    while let Some(scan) = scanner.peek() {
        // An earlier token in the same state would match whenever this one does.
        if scan.last_state != Dfa::DEAD && !earlier.contains(&scan.last_state) {
            let (state, mode) = (scan.last_state, scanner.mode(0));
            let prefix = text.dfa.keywords.prefix(mode, &text.source.as_bytes()[scanner.at..]);
            let open = Attempt { state, prefix, earlier: earlier.clone(), mode, is_new: false, after: TokenKind::NONE };
            if search(&mut recognizer, &scanner, open) {
                return true;
            }
            earlier.push(state);
        }
        if scan.kind != TokenKind::NONE && !recognizer.feed(scan.kind) {
            return false;
        }
        scanner.pass(&scan);
    }
    search(&mut recognizer, &scanner, Attempt::new(text.dfa, scanner.mode(0), earlier, TokenKind::NONE))
}

/// A token that the search is making.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Attempt {
    state: usize,
    /// Its text, while that is the start of a keyword.
    prefix: Option<Prefix>,
    /// The states of earlier scans that are still alive. None of them may come to a match.
    earlier: Vec<usize>,
    mode: u32,
    /// Whether it starts in the added text.
    is_new: bool,
    /// For a new one: what the open token became, unless it is skipped.
    after: TokenKind,
}

/// `recognizer` and `scanner` stand before the token of `first`.
fn search(recognizer: &mut Recognizer, scanner: &Scanner, first: Attempt) -> bool {
    // Only the states of several scans together can be so many.
    const MOST_COMBINATIONS: usize = 10_000;
    let (dfa, mut probes) = (scanner.text.dfa, BTreeMap::<TokenKind, Probe>::new());
    let mut fits = |after: TokenKind, kind: TokenKind| {
        let Recognizer { spec, stack, state, fit_cache, .. } = recognizer;
        let probe = probes.entry(after).or_insert_with(|| {
            let mut probe = Probe::new(stack, *state);
            if after != TokenKind::NONE {
                probe.take(spec, stack, after, &mut { usize::MAX });
            }
            probe
        });
        fit_cache.fits(spec, stack, probe, kind)
    };
    let (mut seen, mut pending, mut combinations) = (BTreeSet::new(), Vec::from([first]), 0);
    let wide_classes = dfa.wide_classes();
    while let Some(attempt) = pending.pop() {
        combinations += usize::from(!attempt.earlier.is_empty());
        if combinations > MOST_COMBINATIONS {
            return true;
        }
        for (class, prefix) in attempt.characters(dfa, &wide_classes) {
            let longer = attempt.with(dfa, class, prefix);
            let Some(longer) = longer.filter(|longer| seen.insert(longer.clone())) else { continue };
            pending.push(longer.clone());
            if !dfa.traits(longer.state).accepts() {
                continue;
            }
            let (kind, change) = dfa.winner(longer.state);
            let kind = prefix.and_then(|text| dfa.keywords.token(text)).unwrap_or(kind);
            let Attempt { state, mut earlier, mode, is_new, after, .. } = longer;
            let after = match kind {
                // Modes can nest without bound, so the search does not follow a skip into another.
                TokenKind::NONE if change.pop || change.push.is_some() => return true,
                TokenKind::NONE => after,
                _ if !fits(after, kind) => continue,
                _ if is_new => return true,
                _ => kind,
            };
            if fits(after, TokenKind::END) {
                return true;
            }
            let mode = change.push.unwrap_or(if change.pop { scanner.mode(1) } else { mode });
            earlier.push(state);
            pending.push(Attempt::new(dfa, mode, earlier, after));
        }
    }
    false
}

impl Attempt {
    /// A token that starts in the added text.
    fn new(dfa: &Dfa, mode: u32, earlier: Vec<usize>, after: TokenKind) -> Self {
        Self { state: dfa.start(mode), prefix: dfa.keywords.prefix(mode, b""), earlier, mode, is_new: true, after }
    }

    /// The characters that could come next, as far as they differ: the class of each, and the `prefix` after it.
    fn characters(&self, dfa: &Dfa, wide_classes: &BTreeSet<usize>) -> Vec<(usize, Option<Prefix>)> {
        let Some(prefix) = self.prefix else { return (0..dfa.classes).map(|class| (class, None)).collect() };
        let ascii = (0..0x80).map(|byte| (dfa.ascii_class(byte), dfa.keywords.extend(prefix, byte)));
        let mut characters: Vec<_> = ascii.chain(wide_classes.iter().map(|&class| (class, None))).collect();
        characters.dedup();
        characters
    }

    /// With a character of that class more, unless it then cannot match or an earlier token does.
    fn with(&self, dfa: &Dfa, class: usize, prefix: Option<Prefix>) -> Option<Self> {
        let step = |&state: &usize| Some(dfa.next(state, class)).filter(|&next| next != Dfa::DEAD);
        let (state, mut earlier) = (step(&self.state)?, Vec::new());
        for next in self.earlier.iter().filter_map(step) {
            if dfa.traits(next).accepts() {
                return None;
            }
            if let Err(place) = earlier.binary_search(&next) {
                earlier.insert(place, next);
            }
        }
        Some(Self { state, prefix, earlier, ..*self })
    }
}
