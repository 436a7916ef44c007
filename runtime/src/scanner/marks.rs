//! The places that one recovery has lexed from, and what it found there.
//!
//! Most attempts come to the same places and ask the parser nothing, so most tokens ahead are lexed once.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::layout::Lines;
use super::lexing::Scanner;
use super::place::{ModeStack, Place};
use super::rules::ScannerRules;
use crate::input::rescan::{Change, Fits, Mark, Seen};
use crate::tables::TokenKind;

/// Recovery may read this many bytes ahead, and some more for each byte of the text. So time stays linear, though
/// every error may stand before one long token.
const FREE_BYTES: usize = 1 << 24;
const BYTES_PER_BYTE: usize = 256;

struct Marked<State> {
    place: Place<State>,
    /// Each token that was found here, after the parser's answers that it rests on.
    seen: Vec<(Vec<(TokenKind, bool)>, Seen)>,
}

#[derive(Default)]
pub(super) struct Marks<State> {
    places: Vec<Marked<State>>,
    /// By `at`, `last_end`, modes and lines.
    known: BTreeMap<(usize, usize, ModeStack, Lines), Mark>,
    bytes_read: usize,
}

impl<State: Clone + Default> Marks<State> {
    pub fn start_at(&mut self, place: Place<State>) -> Mark {
        self.places.clear();
        self.known.clear();
        self.add(place, 0)
    }

    pub fn place(&self, mark: Mark) -> &Place<State> {
        &self.places[mark.place].place
    }

    fn add(&mut self, place: Place<State>, tokens: usize) -> Mark {
        let new = Mark { progress: place.last_end, place: self.places.len(), tokens };
        // The states of `%scan` code cannot be compared.
        let mark = if size_of::<State>() == 0 && place.added.is_empty() {
            *self.known.entry((place.at, place.last_end, place.modes, place.lines)).or_insert(new)
        } else {
            new
        };
        self.places.extend((mark == new).then(|| Marked { place, seen: Vec::new() }));
        mark
    }

    pub fn look<'input, R, E>(
        &mut self,
        scanner: &mut Scanner<'input, R, E>,
        mark: Mark,
        fits: &mut Fits,
    ) -> Option<Seen>
    where
        R: ScannerRules<'input, E, State = State>,
    {
        let Marked { place, seen } = &self.places[mark.place];
        if let Some((_, seen)) = seen.iter().find(|(answers, _)| answers.iter().all(|&(kind, it)| fits(kind) == it)) {
            return Some(*seen);
        }
        if self.bytes_read.saturating_sub(FREE_BYTES) / BYTES_PER_BYTE > scanner.length() {
            return None;
        }
        let (mut place, mut answers) = (place.clone(), Vec::new());
        let (start, steps) = (place.at, scanner.chooser.steps);
        let token = scanner.next(&mut place, &mut |kind| {
            let answer = (kind, fits(kind));
            answers.extend((!answers.contains(&answer)).then_some(answer));
            answer.1
        });
        self.bytes_read = self.bytes_read.saturating_add((place.at - start).max(scanner.chooser.steps - steps));
        let is_wrong_indent = token.kind == TokenKind::INVALID && place.lines.is_wrong();
        let after = self.add(place, mark.tokens + 1);
        let seen = Seen { kind: token.kind, after, needs_context: !answers.is_empty(), is_wrong_indent };
        self.places[mark.place].seen.push((answers, seen));
        Some(seen)
    }

    pub fn changed<'input, R, E>(&mut self, scanner: &mut Scanner<'input, R, E>, mark: Mark, change: Change) -> Mark
    where
        R: ScannerRules<'input, E, State = State>,
    {
        let place = self.place(mark);
        let mut lines = place.lines;
        scanner.note(&mut lines, change);
        if lines == place.lines { mark } else { self.add(Place { lines, ..place.clone() }, mark.tokens) }
    }
}
