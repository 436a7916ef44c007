//! A lexer's automaton as tables. It reads characters by class, so a large Unicode class costs one
//! list of ranges, however many states use it.

use alloc::vec::Vec;

use super::{Column, Keywords, Matrix, TokenKind};
use crate::input::source::Source;

/// What a match does to the stack of modes: first the pop, then the push.
#[derive(Clone, Copy, Default)]
pub struct ModeChange {
    /// Whether to leave the current mode. The initial one is never left.
    pub pop: bool,
    /// The mode to enter.
    pub push: Option<u32>,
}

impl ModeChange {
    /// `modes` are those entered and not yet left.
    #[inline]
    pub(crate) fn apply(self, modes: &mut Vec<u32>) {
        if self.pop {
            modes.pop();
        }
        modes.extend(self.push);
    }
}

/// The automaton of all of a lexer's rules but its [`Keywords`], with a start state for each mode.
///
/// State 0 is dead, and every other state can still reach a match.
#[derive(Debug)]
pub struct Dfa {
    states: usize,
    pub(crate) classes: usize,
    /// By state and class. `states + n` stands for the cell in the row of state `n`, as the row of
    /// a state inside a keyword is nearly that of a name.
    transitions: Matrix,
    /// The class of each ASCII character.
    ascii_classes: Column,
    /// The first code point of each range beyond ASCII, in rising order.
    range_starts: Column,
    range_classes: Column,
    /// By mode.
    starts: Column,
    /// By state, and one more: where its part of `matches` begins.
    match_starts: Column,
    /// All rules that match in each state, from the one that wins.
    matches: Column,
    /// By state: its [`Traits`].
    traits: Column,
    /// By rule: its token plus 1, or 0 for a skip.
    tokens: Column,
    /// By rule: 1 if it pops, plus twice the successor of the mode that it pushes.
    mode_changes: Column,
    pub(crate) keywords: Keywords,
}

/// What a scan needs to know of a state, in one load: a byte of flags, and then three exits.
#[derive(Clone, Copy)]
pub(crate) struct Traits(u32);

impl Traits {
    #[inline(always)]
    pub fn accepts(self) -> bool {
        self.0 & 1 != 0
    }

    /// Whether some ASCII character leads back to the state.
    #[inline(always)]
    pub fn loops(self) -> bool {
        self.0 & 2 != 0
    }

    /// Three ASCII characters, if all others lead back to the state.
    #[inline(always)]
    pub fn exits(self) -> Option<[u8; 3]> {
        let [flags, exits @ ..] = self.0.to_le_bytes();
        (flags & 4 != 0).then_some(exits)
    }
}

impl Dfa {
    pub(crate) const DEAD: usize = 0;

    /// The columns are the fields, in their order.
    pub const fn new(states: usize, classes: usize, transitions: Matrix, columns: [Column; 9]) -> Self {
        let [ascii_classes, range_starts, range_classes, starts, match_starts, matches, traits, tokens, mode_changes] =
            columns;
        Self {
            states,
            classes,
            transitions,
            ascii_classes,
            range_starts,
            range_classes,
            starts,
            match_starts,
            matches,
            traits,
            tokens,
            mode_changes,
            keywords: Keywords::NONE,
        }
    }

    /// With the literals that take the place of a match that has their text.
    #[must_use]
    pub const fn with_keywords(self, keywords: Keywords) -> Self {
        Self { keywords, ..self }
    }

    /// The classes that hold characters beyond ASCII.
    pub(crate) fn wide_classes(&self) -> Vec<usize> {
        let mut classes = Vec::new();
        for range in 0..self.range_classes.len() {
            let class = self.range_classes.get(range);
            if let Err(place) = classes.binary_search(&class) {
                classes.insert(place, class);
            }
        }
        classes
    }

    pub(crate) fn has_modes(&self) -> bool {
        self.starts.len() > 1
    }

    #[inline(always)]
    pub(crate) fn start(&self, mode: u32) -> usize {
        self.starts.get(mode as usize)
    }

    #[inline(always)]
    pub(crate) fn ascii_class(&self, byte: u8) -> usize {
        self.ascii_classes.get(byte.into())
    }

    /// The class and the length of the character at `at`, unless the text ends there.
    #[inline(always)]
    pub(crate) fn class_at(&self, text: &str, at: usize) -> Option<(usize, usize)> {
        self.class_in(text, at)
    }

    /// The same, in text or bytes.
    #[inline(always)]
    pub(crate) fn class_in<S: Source + ?Sized>(&self, source: &S, at: usize) -> Option<(usize, usize)> {
        match *source.bytes().get(at)? {
            byte @ ..0x80 => Some((self.ascii_class(byte), 1)),
            _ => Some(self.wide_class_at(source, at)),
        }
    }

    #[cold]
    #[inline(never)]
    fn wide_class_at<S: Source + ?Sized>(&self, source: &S, at: usize) -> (usize, usize) {
        let (character, length) = source.character_at(at).unwrap_or_default();
        let (mut first, mut count) = (0, self.range_starts.len());
        while count > 1 {
            let half = count / 2;
            if self.range_starts.get(first + half) <= character as usize {
                first += half;
            }
            count -= half;
        }
        (self.range_classes.get(first), length)
    }

    #[inline(always)]
    pub(crate) fn next(&self, state: usize, class: usize) -> usize {
        let cell = self.transitions.get(state, class);
        match self.transitions {
            Matrix::Packed { .. } if cell >= self.states => self.transitions.get(cell - self.states, class),
            _ => cell,
        }
    }

    #[inline(always)]
    pub(crate) fn traits(&self, state: usize) -> Traits {
        Traits(self.traits.get(state) as u32)
    }

    /// The token of the rule that wins in an accepting state, or [`TokenKind::NONE`] for a skip.
    #[inline(always)]
    pub(crate) fn winner(&self, state: usize) -> (TokenKind, ModeChange) {
        self.effect(self.matches.get(self.match_starts.get(state)))
    }

    /// The rules that match in a state, from the one that wins.
    #[inline(always)]
    pub(crate) fn matches(&self, state: usize) -> impl Iterator<Item = usize> {
        (self.match_starts.get(state)..self.match_starts.get(state + 1)).map(|at| self.matches.get(at))
    }

    /// As [`winner`](Self::winner), for any rule.
    #[inline(always)]
    pub(crate) fn effect(&self, rule: usize) -> (TokenKind, ModeChange) {
        let kind = self.tokens.get(rule).checked_sub(1).map_or(TokenKind::NONE, |token| TokenKind(token as u32));
        let change = self.mode_changes.get(rule) as u32;
        (kind, ModeChange { pop: change & 1 == 1, push: (change >> 1).checked_sub(1) })
    }
}
