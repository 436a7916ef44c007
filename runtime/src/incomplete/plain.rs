//! Finds the open tokens of a lexer that has only patterns and modes.

use alloc::vec::Vec;

use super::search::{Attempt, Setting, search};
use crate::input::longest_match::{Memo, Scan};
use crate::recognizer::Recognizer;
use crate::tables::{Dfa, TokenKind};

/// Goes through the tokens and skips of a text.
struct Scanner<'input> {
    source: &'input str,
    dfa: &'static Dfa,
    at: usize,
    modes: Vec<u32>,
    memo: Memo,
}

impl<'input> Scanner<'input> {
    fn new(source: &'input str, dfa: &'static Dfa) -> Self {
        Self { source, dfa, at: 0, modes: Vec::new(), memo: Memo::default() }
    }

    /// The mode after that many pops.
    fn mode(&self, pops: usize) -> u32 {
        self.modes.iter().rev().nth(pops).copied().unwrap_or(0)
    }

    fn setting(&self) -> Setting {
        Setting { dfa: self.dfa, lexicon: None, outer_mode: self.mode(1), skips_line_ends: false }
    }

    fn peek(&mut self) -> Option<Scan> {
        let rest = Some(&self.source[self.at..]).filter(|rest| !rest.is_empty())?;
        Some(self.dfa.scan_with_keywords(self.mode(0), rest, &mut self.memo))
    }

    fn pass(&mut self, scan: &Scan) {
        self.at += scan.length;
        scan.change.apply(&mut self.modes);
    }
}

/// Whether one starts at `last` or before.
pub(super) fn has_open_token(source: &str, dfa: &'static Dfa, last: usize) -> bool {
    let mut scanner = Scanner::new(source, dfa);
    while let Some(scan) = scanner.peek().filter(|_| scanner.at <= last) {
        if scan.last_state != Dfa::DEAD {
            return true;
        }
        scanner.pass(&scan);
    }
    false
}

pub(super) fn can_be_mended(mut recognizer: Recognizer, source: &str, dfa: &'static Dfa) -> bool {
    let (mut scanner, mut earlier) = (Scanner::new(source, dfa), Vec::new());
    while let Some(scan) = scanner.peek() {
        // An earlier token in the same state would match whenever this one does.
        if scan.last_state != Dfa::DEAD && !earlier.contains(&scan.last_state) {
            let (state, mode) = (scan.last_state, scanner.mode(0));
            let prefix = dfa.keywords.prefix(mode, &source.as_bytes()[scanner.at..]);
            let open = Attempt { state, prefix, earlier: earlier.clone(), mode, is_new: false, after: TokenKind::NONE };
            if search(&mut recognizer, scanner.setting(), open) {
                return true;
            }
            earlier.push(state);
        }
        if scan.kind != TokenKind::NONE && !recognizer.feed(scan.kind) {
            return false;
        }
        scanner.pass(&scan);
    }
    search(&mut recognizer, scanner.setting(), Attempt::new(dfa, scanner.mode(0), earlier, TokenKind::NONE))
}
