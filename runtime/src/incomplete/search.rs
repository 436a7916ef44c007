//! Adds characters to an open token, until it or the next one fits.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use crate::probe::Probe;
use crate::recognizer::Recognizer;
use crate::tables::{Dfa, Follower, Lexicon, ModeChange, Prefix, TokenKind};

/// The lexer, as it stands before the open token.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub dfa: &'static Dfa,
    pub lexicon: Option<&'static Lexicon>,
    /// The mode that a pop leads to.
    pub outer_mode: u32,
    /// Under `%layout`: whether this is a blank line, or inside brackets.
    pub skips_line_ends: bool,
}

/// What a match may turn out to be.
struct Reading {
    kind: TokenKind,
    change: ModeChange,
    /// Whether it goes on to a closer, which can always be written.
    is_delimited: bool,
}

impl Setting {
    /// Whether a scan that comes to this state has a match, whatever follows it and whatever the parser can take.
    fn is_sure_to_match(self, state: usize) -> bool {
        let Some(lexicon) = self.lexicon else { return self.dfa.traits(state).accepts() };
        self.dfa.matches(state).any(|rule| {
            lexicon.rules[rule].follower == Follower::Anything && !lexicon.is_contextual(self.dfa.effect(rule).0)
        })
    }

    /// The rules that could win in an accepting state. Each look-ahead is taken to go either way.
    fn readings(self, state: usize, prefix: Option<Prefix>, mut fits: impl FnMut(TokenKind) -> bool) -> Vec<Reading> {
        let mut is_declared = |kind| !self.lexicon.is_some_and(|lexicon| lexicon.is_contextual(kind)) || fits(kind);
        let keyword = prefix.and_then(|text| self.dfa.keywords.token(text)).filter(|&kind| is_declared(kind));
        let mut readings = Vec::new();
        for number in self.dfa.matches(state) {
            let ((kind, change), rule) = (self.dfa.effect(number), self.lexicon.map(|lexicon| &lexicon.rules[number]));
            let kind = keyword.filter(|_| rule.is_none_or(|rule| rule.hosts_keywords)).unwrap_or(kind);
            if !is_declared(kind) {
                continue;
            }
            let is_skipped =
                self.skips_line_ends && self.lexicon.and_then(|it| it.layout).is_some_and(|it| it.newline == kind);
            if rule.is_none_or(|rule| rule.invalid.is_none()) {
                let is_delimited = rule.is_some_and(|rule| !rule.closer.is_empty());
                readings.push(Reading { kind: if is_skipped { TokenKind::NONE } else { kind }, change, is_delimited });
            }
            if rule.is_none_or(|rule| rule.follower == Follower::Anything) {
                break;
            }
        }
        readings
    }

    /// The tokens that can come with no text of their own.
    pub fn textless(self) -> impl Iterator<Item = TokenKind> {
        let layout = self.lexicon.and_then(|lexicon| lexicon.layout);
        layout.into_iter().flat_map(|layout| [layout.indent, layout.dedent]).chain([TokenKind::END])
    }

    /// The ways to start a token in the added text.
    pub fn new_tokens(self, mode: u32, earlier: Vec<usize>, after: TokenKind) -> Vec<Attempt> {
        let inside = Attempt::new(self.dfa, mode, earlier, after);
        let at_line_start = self.lexicon.map(|lexicon| self.dfa.start(lexicon.modes + mode));
        let other =
            at_line_start.filter(|&state| state != inside.state).map(|state| Attempt { state, ..inside.clone() });
        other.into_iter().chain([inside]).collect()
    }
}

/// A token that the search is making.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Attempt {
    pub state: usize,
    /// Its text, while that is the start of a keyword.
    pub prefix: Option<Prefix>,
    /// The states of earlier scans that are still alive. None of them may come to a match.
    pub earlier: Vec<usize>,
    pub mode: u32,
    /// Whether it starts in the added text.
    pub is_new: bool,
    /// For a new one: what the open token became, unless it is skipped.
    pub after: TokenKind,
}

/// `recognizer` stands before the token of `first`.
pub(super) fn search(recognizer: &mut Recognizer, setting: Setting, first: Attempt) -> bool {
    // Only the states of several scans together can be so many.
    const MOST_COMBINATIONS: usize = 10_000;
    let (dfa, mut probes) = (setting.dfa, Vec::<(TokenKind, Probe)>::new());
    let mut fits = |after: TokenKind, kind: TokenKind| {
        let Recognizer { spec, stack, state, fit_cache, .. } = recognizer;
        let place = probes.partition_point(|&(earlier, _)| earlier < after);
        if probes.get(place).is_none_or(|&(known, _)| known != after) {
            let mut probe = Probe::new(stack, *state);
            if after != TokenKind::NONE {
                probe.take(spec, stack, after, &mut { usize::MAX });
            }
            probes.insert(place, (after, probe));
        }
        fit_cache.fits(spec, stack, &probes[place].1, kind)
    };
    let (mut seen, mut pending, mut combinations) = (BTreeSet::new(), Vec::from([first]), 0);
    let wide_classes = dfa.wide_classes();
    while let Some(attempt) = pending.pop() {
        combinations += usize::from(!attempt.earlier.is_empty());
        if combinations > MOST_COMBINATIONS {
            return true;
        }
        for (class, prefix) in attempt.characters(dfa, &wide_classes) {
            let longer = attempt.with(setting, class, prefix);
            let Some(longer) = longer.filter(|longer| seen.insert(longer.clone())) else { continue };
            pending.push(longer.clone());
            if !dfa.traits(longer.state).accepts() {
                continue;
            }
            let Attempt { state, mut earlier, mode, is_new, after, .. } = longer;
            earlier.push(state);
            for Reading { kind, change, is_delimited } in setting.readings(state, prefix, |kind| fits(after, kind)) {
                let after = match kind {
                    // Modes can nest without bound, so the search does not follow a skip into another.
                    TokenKind::NONE if change.pop || change.push.is_some() => return true,
                    TokenKind::NONE => after,
                    _ if !fits(after, kind) => continue,
                    _ if is_new => return true,
                    _ => kind,
                };
                if setting.textless().any(|kind| fits(after, kind)) {
                    return true;
                }
                let mode = change.push.unwrap_or(if change.pop { setting.outer_mode } else { mode });
                // The token may be a bracket, or the first of its line.
                if setting.skips_line_ends && kind != TokenKind::NONE {
                    return true;
                }
                pending.extend(setting.new_tokens(
                    mode,
                    if is_delimited { Vec::new() } else { earlier.clone() },
                    after,
                ));
            }
        }
    }
    false
}

impl Attempt {
    /// A token that starts in the added text.
    pub fn new(dfa: &Dfa, mode: u32, earlier: Vec<usize>, after: TokenKind) -> Self {
        Self { state: dfa.start(mode), prefix: dfa.keywords.prefix(mode, b""), earlier, mode, is_new: true, after }
    }

    /// The characters that could come next, as far as they differ: the class of each, and the `prefix` after it.
    fn characters(&self, dfa: &Dfa, wide_classes: &[usize]) -> Vec<(usize, Option<Prefix>)> {
        let Some(prefix) = self.prefix else { return (0..dfa.classes).map(|class| (class, None)).collect() };
        let ascii = (0..0x80).map(|byte| (dfa.ascii_class(byte), dfa.keywords.extend(prefix, byte)));
        let mut characters: Vec<_> = ascii.chain(wide_classes.iter().map(|&class| (class, None))).collect();
        characters.dedup();
        characters
    }

    /// With a character of that class more, unless it then cannot match or an earlier token does.
    fn with(&self, setting: Setting, class: usize, prefix: Option<Prefix>) -> Option<Self> {
        let dfa = setting.dfa;
        let step = |&state: &usize| Some(dfa.next(state, class)).filter(|&next| next != Dfa::DEAD);
        let (state, mut earlier) = (step(&self.state)?, Vec::new());
        for next in self.earlier.iter().filter_map(step) {
            if setting.is_sure_to_match(next) {
                return None;
            }
            if let Err(place) = earlier.binary_search(&next) {
                earlier.insert(place, next);
            }
        }
        Some(Self { state, prefix, earlier, ..*self })
    }
}
