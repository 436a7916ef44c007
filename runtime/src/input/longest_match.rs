//! Chooses the next token by a lexer's tables, in time that is linear over the whole text
//! (Reps, *"Maximal-munch" Tokenization in Linear Time*, 1998).
//!
//! Take the tokens `/` and `*`, a block comment, and the text `/* a /* b /* c`. The scan from the
//! first `/` reads to the end in the hope of a comment, and backs up to the token `/`. So would the
//! scan from every later `/`. But the first scan notes that its state, at each position that it
//! passed, led to no match. The second comes to one of those positions in the same state, and stops.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use crate::tables::{Dfa, ModeChange, TokenKind, Traits};

/// Failures are noted only where a scan enters a new block of this many bytes. That saves memory,
/// and lets a scan read one block more at most.
const BLOCK: usize = 16;

/// The states from which no match follows, for the positions ahead in one text.
///
/// Blocks are numbered from the end of the text, so a scan needs only what is left of it.
#[derive(Default)]
pub struct Memo {
    /// For each block from `nearest` on, in order of state.
    blocks: VecDeque<Vec<Failure>>,
    nearest: usize,
    /// How many bytes the scans have read.
    pub(crate) steps: usize,
}

#[derive(Clone, Copy)]
struct Failure {
    state: u32,
    /// As [`Scan::last_state`].
    last_state: u32,
}

impl Memo {
    #[inline]
    fn forget_before(&mut self, block: usize) {
        // A scan that starts further back, as at a repeated end of the input, starts afresh.
        let passed = self.nearest.checked_sub(block).unwrap_or(usize::MAX);
        self.blocks.drain(..passed.min(self.blocks.len()));
        self.nearest = block;
    }

    #[inline]
    fn covers(&self, block: usize) -> bool {
        self.nearest - block < self.blocks.len()
    }

    /// Whether failures were noted for the place with so many bytes after it.
    #[inline(always)]
    pub(super) fn has_read(&self, left: usize) -> bool {
        self.nearest.wrapping_sub(left / BLOCK) < self.blocks.len()
    }

    fn last_state(&self, block: usize, state: usize) -> Option<usize> {
        let failures = &self.blocks[self.nearest - block];
        let at = failures.binary_search_by_key(&(state as u32), |failure| failure.state).ok()?;
        Some(failures[at].last_state as usize)
    }

    /// Reads `text[from..to]` again from `state`, and notes that it leads to no match.
    #[cold]
    #[inline(never)]
    fn note(&mut self, dfa: &Dfa, text: &str, mut state: usize, (from, to): (usize, usize), last_state: usize) {
        self.steps += to - from;
        self.nearest = block_at(text, 0);
        let mut at = from;
        while let Some((class, length)) = dfa.class_at(text, at).filter(|_| at < to) {
            (state, at) = (dfa.next(state, class), at + length);
            if enters_block(text, at, length) {
                let index = self.nearest - block_at(text, at);
                self.blocks.resize_with(self.blocks.len().max(index + 1), Vec::new);
                let (failures, state) = (&mut self.blocks[index], state as u32);
                if let Err(place) = failures.binary_search_by_key(&state, |failure| failure.state) {
                    failures.insert(place, Failure { state, last_state: last_state as u32 });
                }
            }
        }
    }
}

#[inline(always)]
fn block_at(text: &str, at: usize) -> usize {
    (text.len() - at) / BLOCK
}

/// Whether the character of that length before `at` ends in another block than it starts in.
#[inline(always)]
fn enters_block(text: &str, at: usize, length: usize) -> bool {
    block_at(text, at) != block_at(text, at - length)
}

/// The first match in a text.
pub struct Match {
    /// The token, or [`TokenKind::NONE`] for skipped text.
    pub kind: TokenKind,
    /// Its place in that text.
    pub span: Range<usize>,
    /// Its effect on the modes.
    pub change: ModeChange,
    /// Whether the text ended inside a token.
    pub unfinished: bool,
}

/// What the automaton finds at the start of a text.
pub(crate) struct Scan {
    /// [`TokenKind::NONE`] for a skip, and [`TokenKind::INVALID`] if nothing matches.
    pub kind: TokenKind,
    pub change: ModeChange,
    /// An invalid token is as long as it could still have become a valid one, or one character.
    pub length: usize,
    /// The state after all of the text. It is dead unless more text could give a longer match.
    pub last_state: usize,
    /// The state after the match, or the dead one.
    pub accepted: usize,
}

impl Dfa {
    /// The longest match at the start of `rest`, which is not empty. The calls that share a `memo`
    /// must be on one text.
    #[inline(always)]
    pub(crate) fn scan(&self, mode: u32, rest: &str, memo: &mut Memo) -> Scan {
        if memo.blocks.is_empty() {
            self.scan_with::<false>(mode, rest, memo)
        } else {
            self.scan_slowly(mode, rest, memo)
        }
    }

    /// [`scan`](Self::scan), and then the search among the keywords that a generated lexer does by a hash.
    pub(crate) fn scan_with_keywords(&self, mode: u32, rest: &str, memo: &mut Memo) -> Scan {
        let scan = self.scan_slowly(mode, rest, memo);
        let keyword =
            self.keywords.prefix(mode, &rest.as_bytes()[..scan.length]).and_then(|text| self.keywords.token(text));
        Scan { kind: keyword.unwrap_or(scan.kind), ..scan }
    }

    /// [`scan`](Self::scan) with the memo. It is needed only after a scan has backed up, so all lexers share one copy.
    #[inline(never)]
    pub(crate) fn scan_slowly(&self, mode: u32, rest: &str, memo: &mut Memo) -> Scan {
        memo.forget_before(block_at(rest, 0));
        self.scan_with::<true>(mode, rest, memo)
    }

    #[inline(always)]
    fn scan_with<const ASKS_MEMO: bool>(&self, mode: u32, rest: &str, memo: &mut Memo) -> Scan {
        let (mut state, mut at) = (self.start(mode), 0);
        let (mut accepted, mut end) = (Self::DEAD, 0);
        let last_state = loop {
            let Some((class, length)) = self.class_at(rest, at) else { break state };
            state = self.next(state, class);
            if state == Self::DEAD {
                break state;
            }
            at += length;
            let traits = self.traits(state);
            // The memo is of no use before the first match, as all that is read until then becomes a token or an error.
            if ASKS_MEMO && !traits.accepts() && accepted != Self::DEAD && memo.covers(block_at(rest, at)) {
                if enters_block(rest, at, length)
                    && let Some(last_state) = memo.last_state(block_at(rest, at), state)
                {
                    break last_state;
                }
            } else if traits.loops() {
                at = self.pass_loop(state, traits, rest.as_bytes(), at);
            }
            if traits.accepts() {
                (accepted, end) = (state, at);
            }
        };
        memo.steps += at;
        if accepted == Self::DEAD {
            let length = at.max(rest.chars().next().map_or(0, char::len_utf8));
            return Scan { kind: TokenKind::INVALID, change: ModeChange::default(), length, last_state, accepted };
        }
        if at - end > BLOCK {
            memo.note(self, rest, accepted, (end, at), last_state);
        }
        let (kind, change) = self.winner(accepted);
        Scan { kind, change, length: end, last_state, accepted }
    }

    /// Passes ASCII characters that leave the state as it is. The lookups do not depend on each other, so they overlap.
    #[inline(always)]
    pub(crate) fn pass_loop(&self, state: usize, traits: Traits, bytes: &[u8], mut at: usize) -> usize {
        if let Some(exits) = traits.exits() {
            return pass_words(bytes, at, exits);
        }
        while at < bytes.len() && bytes[at] < 0x80 && self.next(state, self.ascii_class(bytes[at])) == state {
            at += 1;
        }
        at
    }
}

/// Goes eight bytes at a time to the first byte that is an exit or not ASCII, or to near the end.
#[inline(always)]
pub(crate) fn pass_words(bytes: &[u8], mut at: usize, [first, second, third]: [u8; 3]) -> usize {
    const ONES: u64 = u64::MAX / 255;
    while let Some(&chunk) = bytes[at..].first_chunk() {
        let word = u64::from_le_bytes(chunk);
        // An ASCII byte that equals the exit becomes zero, and only that borrows into its top bit.
        let equal = |exit: u8| (word ^ (ONES * exit as u64)).wrapping_sub(ONES);
        let stops = (equal(first) | equal(second) | equal(third) | word) & (ONES * 0x80);
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at
}

impl Scan {
    /// As a match that starts at `start`.
    #[inline]
    pub fn at(self, start: usize) -> Match {
        let unfinished = self.kind == TokenKind::INVALID && self.last_state != Dfa::DEAD;
        Match { kind: self.kind, span: start..start + self.length, change: self.change, unfinished }
    }
}
