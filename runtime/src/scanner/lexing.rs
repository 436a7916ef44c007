//! Gives the next token from a place in the input.

use alloc::format;
use alloc::vec::Vec;

use super::choose::{Chooser, Fits};
use super::code::{Runner, SkipsDone};
use super::layout::{Level, Lines, Step};
use super::place::{Lexed, Place};
use super::rules::{Ordinary, ScannerRules};
use super::stacks::Stacks;
use super::until;
use crate::error::quoted;
use crate::input::Fault;
use crate::input::lexeme::{UNSETTLED, pass_blanks};
use crate::input::rescan::{Change, Skipped};
use crate::input::source::Source;
use crate::span::Span;
use crate::tables::{Dfa, Follower, Layout, LexRule, TokenKind};

/// The match that has won at some place.
#[derive(Clone, Copy)]
struct Found {
    /// [`TokenKind::NONE`] for a skip.
    kind: TokenKind,
    end: usize,
    origin: Origin,
}

#[derive(Clone, Copy)]
enum Origin {
    /// With the number of its action.
    Ordinary(u32),
    Rule(u32),
    /// No rule matches. With `is_open`, one might if the input went on.
    Nothing {
        is_open: bool,
    },
}

/// What all places in one input share.
pub(crate) struct Scanner<'input, R: ScannerRules<'input, E>, E> {
    pub rules: R,
    pub source: &'input R::Source,
    /// Why the last [`TokenKind::INVALID`] is one.
    pub fault: Fault<E>,
    /// Whether to ask the parser about each line, which gives a wrong indent its own message.
    pub is_careful: bool,
    /// If there is a list: the start and the mode of each match that the tables are asked for.
    pub starts: Option<Vec<(usize, u32)>>,
    /// If there is a list: each match that was skipped.
    pub skips: Option<Vec<Skipped>>,
    pub chooser: Chooser<'input, R::Source>,
    mode_stacks: Stacks<u32>,
    levels: Stacks<Level>,
    skips_done: SkipsDone,
}

impl<'input, R: ScannerRules<'input, E>, E> Scanner<'input, R, E> {
    #[inline]
    pub fn new(rules: R, source: &'input R::Source) -> Self {
        let (chooser, mode_stacks, levels) = (Chooser::new(source), Stacks::new(), Stacks::new());
        let (fault, skips_done) = (Fault::Unknown, SkipsDone::default());
        Self {
            rules,
            source,
            fault,
            is_careful: R::RUNS_CODE,
            starts: None,
            skips: None,
            chooser,
            mode_stacks,
            levels,
            skips_done,
        }
    }

    /// Tells the place of a token that the parser has taken, whether or not that is in the input.
    #[inline(always)]
    pub fn taken(&self, place: &mut Place<R::State>, kind: TokenKind) {
        if let Some(layout) = &self.rules.lexicon().layout {
            place.lines.take(layout, kind);
        }
    }

    /// As [`taken`](Self::taken), for all that recovery does.
    pub fn note(&mut self, lines: &mut Lines, change: Change) {
        if let Some(layout) = &self.rules.lexicon().layout {
            lines.note(layout, &mut self.levels, change);
        }
    }

    /// The mode that a pop would lead to.
    pub fn outer_mode(&self, place: &Place<R::State>) -> u32 {
        place.modes.outer(&self.mode_stacks)
    }

    /// The length of the input.
    pub fn length(&self) -> usize {
        self.source.bytes().len()
    }

    /// The token at `place`, which moves past it. The end of the input repeats for ever.
    #[inline(always)]
    pub fn next(&mut self, place: &mut Place<R::State>, fits: &mut Fits) -> Lexed {
        let (layout, bytes) = (&self.rules.lexicon().layout, self.source.bytes());
        if layout.is_some() {
            place.lines.slip = None;
        }
        let token = loop {
            if let Some(layout) = layout
                && place.lines.is_settling()
                && let Some(made) = self.settle(layout, place, fits)
            {
                break made;
            }
            if R::RUNS_CODE
                && let Some(added) = place.added.pop_front()
            {
                let ended = layout.as_ref().filter(|layout| added.kind == layout.newline);
                if ended.is_some_and(|layout| !place.lines.end_line(layout, bytes, added.span.start..place.at, fits)) {
                    continue;
                }
                break added;
            }
            // What fits is not known until the line's indentation is settled.
            let is_blank = layout.is_some() && place.lines.is_blank();
            let found = if is_blank { self.find(place, &mut |_| true) } else { self.find(place, fits) };
            let Some(Found { kind, end, origin }) = found else {
                let made = layout.as_ref().and_then(|layout| place.lines.finish(layout, &self.levels, fits));
                break Lexed::new(made.unwrap_or(TokenKind::END), place.last_end, place.last_end);
            };
            if is_blank && kind != TokenKind::NONE && layout.is_some_and(|layout| kind != layout.newline) {
                place.lines.begin_line(bytes, place.at);
                continue;
            }
            let mut token = Lexed::new(kind, place.at, end);
            let mode = place.modes.current;
            place.at = end;
            match origin {
                Origin::Ordinary(action) => token.action = action,
                Origin::Rule(rule) => token = self.apply(rule as usize, token, place, fits),
                Origin::Nothing { is_open } => self.fault = if is_open { Fault::Unfinished } else { Fault::Unknown },
            }
            if token.kind == TokenKind::NONE && self.skips.is_some() {
                self.note_skip(token.span, origin, mode);
            }
            let ended = layout.as_ref().filter(|layout| token.kind == layout.newline);
            // Code has made a token of a skip, and that is the first of its line.
            if R::RUNS_CODE
                && is_blank
                && ended.is_none()
                && !matches!(token.kind, TokenKind::NONE | TokenKind::INVALID)
            {
                place.lines.begin_line(bytes, token.span.start);
                place.added.push_front(token);
                continue;
            }
            if token.kind != TokenKind::NONE
                && ended.is_none_or(|layout| place.lines.end_line(layout, bytes, token.span.start..place.at, fits))
            {
                break token;
            }
        };
        place.last_end = token.span.end;
        token
    }

    #[inline(never)]
    fn note_skip(&mut self, span: Span, origin: Origin, mode: u32) {
        let (lexicon, span) = (self.rules.lexicon(), span.range());
        let rule = match origin {
            Origin::Rule(rule) => Some(rule as usize),
            // Only the tables tell rules apart.
            _ => {
                let state = lexicon.start(mode, self.source.bytes(), span.start);
                let [(longest, _), _] = self.chooser.longest_two(lexicon, state, span.start);
                let is_plain = |&rule: &usize| lexicon.rules[rule].follower == Follower::Anything;
                let plain = lexicon.dfa.matches(longest).next().filter(is_plain);
                plain.or_else(|| Some(self.chooser.choose(lexicon, state, span.start, &mut |_| true).best?.rule))
            }
        };
        if let Some((skips, rule)) = self.skips.as_mut().zip(rule).filter(|_| !span.is_empty()) {
            skips.push(Skipped { span, rule });
        }
    }

    #[inline(never)]
    fn settle(&mut self, layout: &Layout, place: &mut Place<R::State>, fits: &mut Fits) -> Option<Lexed> {
        let step = if self.is_careful {
            let first_fits = self.first_fits(place, fits);
            place.lines.settle(layout, &mut self.levels, first_fits, fits)
        } else {
            place.lines.settle(layout, &mut self.levels, true, &mut |_| true)
        };
        let (kind, space) = match step? {
            Step::Indent(space) => (layout.indent, space),
            Step::Dedent => (layout.dedent, 0..0),
            Step::Wrong(space, slip) => {
                self.fault = Fault::Stated { message: slip.message().into(), is_unfinished: false };
                (TokenKind::INVALID, space)
            }
        };
        // Made tokens stay in order, whatever else has taken the white space.
        let [start, end] = [space.start, space.end].map(|at| at.min(place.lines.line.first).max(place.last_end));
        Some(Lexed::new(kind, start, end))
    }

    /// Whether the parser can take a line's first token, or might.
    fn first_fits(&mut self, place: &mut Place<R::State>, fits: &mut Fits) -> bool {
        if let Some(added) = place.added.front() {
            return fits(added.kind);
        }
        let rules = self.rules.lexicon().rules;
        match self.find(place, fits) {
            Some(Found { origin: Origin::Rule(rule), .. }) if rules[rule as usize].code.is_some() => true,
            Some(Found { kind: TokenKind::NONE, .. }) | None => true,
            // Text that is no token says nothing, but where a block must start it does not stop that.
            Some(Found { kind: TokenKind::INVALID, .. }) => {
                self.rules.lexicon().layout.is_none_or(|layout| !fits(layout.indent))
            }
            Some(Found { kind, .. }) => fits(kind),
        }
    }

    /// Passes plain white space, and finds the match after it. `None` at the end of the input.
    #[inline(always)]
    fn find(&mut self, place: &mut Place<R::State>, fits: &mut Fits) -> Option<Found> {
        let (lexicon, bytes) = (self.rules.lexicon(), self.source.bytes());
        let mode = if lexicon.modes > 1 { place.modes.current } else { 0 };
        let shortcut = pass_blanks(bytes, &mut place.at, self.rules.shortcuts(mode))?;
        let at = place.at;
        let ordinary = match shortcut {
            // Only the tables know of `\A`, and remember what was read in vain.
            UNSETTLED if at == 0 || self.chooser.has_read(at) => Ordinary::NONE,
            UNSETTLED => self.ask_scout(mode, &bytes[at..]),
            // A token that nothing else starts like is the longest match, whether it fits or not.
            kind => return Some(Found { kind: TokenKind(kind.into()), end: at + 1, origin: Origin::Ordinary(0) }),
        };
        let kind = ordinary.kind();
        Some(if ordinary.length > 0 && (!lexicon.is_contextual(kind) || fits(kind)) {
            Found { kind, end: at + ordinary.length, origin: Origin::Ordinary(ordinary.action()) }
        } else {
            self.ask_tables(mode, at, fits)
        })
    }

    #[inline(never)]
    fn ask_scout(&self, mode: u32, rest: &[u8]) -> Ordinary {
        self.rules.ordinary(mode, rest)
    }

    #[inline(never)]
    fn ask_tables(&mut self, mode: u32, start: usize, fits: &mut Fits) -> Found {
        let lexicon = self.rules.lexicon();
        self.starts.iter_mut().for_each(|starts| starts.push((start, mode)));
        let state = lexicon.start(mode, self.source.bytes(), start);
        let longest = self.chooser.longest_two(lexicon, state, start);
        self.first_that_fits(mode, start, longest, fits).unwrap_or_else(|| self.choose(mode, state, start, fits))
    }

    /// What [`choose`](Self::choose) would find, if that is among these matches and no look-ahead has a say.
    #[inline(always)]
    fn first_that_fits(&self, mode: u32, start: usize, ends: [(usize, usize); 2], fits: &mut Fits) -> Option<Found> {
        let (lexicon, mut has_refused) = (self.rules.lexicon(), false);
        for (state, end) in ends.into_iter().take_while(|&(state, _)| state != Dfa::DEAD) {
            for rule in lexicon.dfa.matches(state) {
                if lexicon.rules[rule].follower != Follower::Anything {
                    return None;
                }
                let found = self.found(mode, rule, start, end, &mut |_| true);
                let is_contextual = lexicon.is_contextual(found.kind);
                if !is_contextual && !has_refused || found.kind == TokenKind::NONE {
                    return Some(found);
                }
                if found.kind != TokenKind::INVALID && fits(found.kind) {
                    return Some(found);
                }
                // In place of a keyword, the pattern that hosts it may fit.
                if !is_contextual || lexicon.rules[rule].hosts_keywords {
                    return None;
                }
                has_refused = true;
            }
        }
        None
    }

    #[inline(never)]
    fn choose(&mut self, mode: u32, state: usize, start: usize, fits: &mut Fits) -> Found {
        let (lexicon, mut has_refused) = (self.rules.lexicon(), false);
        let mut noting = |kind| {
            let answer = fits(kind);
            has_refused |= !answer;
            answer
        };
        let outcome = self.chooser.choose(lexicon, state, start, &mut noting);
        let found = outcome.best.map(|best| (best.rule, self.found(mode, best.rule, start, best.end, &mut noting)));
        let is_of_use = |&(rule, Found { kind, .. }): &(usize, Found)| {
            !has_refused
                || matches!(kind, TokenKind::NONE | TokenKind::INVALID)
                || lexicon.rules[rule].code.is_some()
                || lexicon.layout.is_some_and(|layout| kind == layout.newline)
                || fits(kind)
        };
        match found.filter(is_of_use) {
            Some((_, found)) => found,
            // No match fits, so the parser's error names the longest.
            None if has_refused => self.choose(mode, state, start, &mut |_| true),
            None => {
                let first = self.source.character_at(start).map_or(0, |(_, length)| length);
                let origin = Origin::Nothing { is_open: outcome.is_open };
                Found { kind: TokenKind::INVALID, end: outcome.far.max(start + first), origin }
            }
        }
    }

    /// A match of that rule, or of a keyword in its place.
    #[inline(always)]
    fn found(&self, mode: u32, rule: usize, start: usize, end: usize, fits: &mut Fits) -> Found {
        let lexicon = self.rules.lexicon();
        let LexRule { hosts_keywords, invalid, .. } = &lexicon.rules[rule];
        if *hosts_keywords
            && let Some(kind) = self.rules.keyword(mode, &self.source.bytes()[start..end])
            && (!lexicon.is_contextual(kind) || fits(kind))
        {
            return Found { kind, end, origin: Origin::Ordinary(0) };
        }
        let kind = if invalid.is_some() { TokenKind::INVALID } else { lexicon.dfa.effect(rule).0 };
        Found { kind, end, origin: Origin::Rule(rule as u32) }
    }

    /// Does what the rule says after its pattern.
    #[inline(never)]
    fn apply(&mut self, number: usize, mut token: Lexed, place: &mut Place<R::State>, fits: &mut Fits) -> Lexed {
        let (lexicon, opening) = (self.rules.lexicon(), token.span.range());
        let rule = &lexicon.rules[number];
        if !rule.closer.is_empty() {
            match until::find_end(lexicon, rule, &mut self.chooser, self.source, opening.clone()) {
                Ok(end) => (token.span, place.at) = (Span::new(opening.start..end), end),
                Err(closer) => {
                    let [opening, closer] = [&self.source.bytes()[opening], &closer].map(quoted);
                    let message = format!("{opening} is never closed by {closer}");
                    self.fault = Fault::Stated { message, is_unfinished: true };
                    place.at = self.source.bytes().len();
                    return Lexed { kind: TokenKind::INVALID, ..token };
                }
            }
        }
        if let Some(message) = rule.invalid {
            self.fault = Fault::Stated { message: message.into(), is_unfinished: false };
        }
        token.action = rule.action;
        place.modes.change(&mut self.mode_stacks, lexicon.dfa.effect(number).1);
        let Some(code) = rule.code.filter(|_| R::RUNS_CODE) else { return token };
        let Self { rules, source, mode_stacks, skips_done, fault, .. } = self;
        let runner = Runner { rules, source: *source, mode_stacks, skips_done };
        runner.run(code, token, place, fits).unwrap_or_else(|(invalid, reason)| {
            *fault = reason;
            invalid
        })
    }
}
