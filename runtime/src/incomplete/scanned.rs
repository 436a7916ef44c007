//! Finds the open tokens of a lexer that needs a scanner, by lexing the text again with its tables alone.
//!
//! Beside a match that could grow, a token is open if its closer is missing, or if a look-ahead at its start could
//! still go the other way. The tokens that `%layout` makes at the end are not final either, so they count as the end.

use alloc::vec::Vec;

use super::search::{Attempt, Setting, search};
use crate::input::Fault;
use crate::input::source::Source;
use crate::recognizer::Recognizer;
use crate::scanner::choose::Chooser;
use crate::scanner::lexing::Scanner;
use crate::scanner::place::Place;
use crate::scanner::rules::TableRules;
use crate::tables::{Dfa, Follower, Lexicon, TokenKind};

/// Each open token is read to the end of the text. Beyond this many, only those near the end are.
const MOST_LONG_TOKENS: usize = 32;
const NEAR: usize = 256;

/// `None` if the tables find no error at `error_start`, as `%scan` code has made other tokens.
pub(crate) fn can_be_mended<S: Source + ?Sized>(
    recognizer: Recognizer,
    source: &S,
    lexicon: &'static Lexicon,
    error_start: usize,
) -> Option<bool> {
    let (mut scanner, mut place) = (Scanner::new(TableRules::<S>::new(lexicon), source), Place::<()>::default());
    scanner.is_careful = true;
    let mut open =
        OpenTokens { source, lexicon, recognizer, chooser: Chooser::new(source), earlier: Vec::new(), long_tokens: 0 };
    let (length, mut is_mendable) = (source.bytes().len(), false);
    loop {
        let (was_blank, is_in_brackets) =
            (lexicon.layout.is_some() && place.lines.is_blank(), place.lines.is_in_brackets());
        let outer_mode = scanner.outer_mode(&place);
        let setting = |is_blank| Setting {
            dfa: lexicon.dfa,
            lexicon: Some(lexicon),
            outer_mode,
            skips_line_ends: is_blank || is_in_brackets,
        };
        scanner.starts.get_or_insert_default().clear();
        let token = scanner.next(&mut place, &mut |kind| open.recognizer.fits(kind));
        let is_at_end = token.span.range().is_empty() && place.at == length;
        let mut starts = scanner.starts.take().unwrap_or_default();
        starts.dedup();
        // A line's first token is looked at before its indentation, but counts only after it.
        for &(start, mode) in starts.iter().filter(|&&(start, _)| start < place.at) {
            let is_blank = was_blank && (start != token.span.start || token.span.range().is_empty());
            is_mendable = is_mendable || open.can_change(setting(is_blank), start, mode);
        }
        if is_at_end {
            let (setting, earlier) = (setting(was_blank), open.earlier.clone());
            let mut attempts = setting.new_tokens(place.modes.current, earlier, TokenKind::NONE).into_iter();
            is_mendable = is_mendable || attempts.any(|attempt| search(&mut open.recognizer, setting, attempt));
            return (error_start >= token.span.start).then_some(is_mendable);
        }
        if !open.recognizer.feed(token.kind) {
            let is_unclosed =
                token.kind == TokenKind::INVALID && matches!(scanner.fault, Fault::Stated { is_unfinished: true, .. });
            is_mendable |=
                is_unclosed && starts.last().is_some_and(|&(start, mode)| open.fits_once_closed(start, mode));
            return (error_start == token.span.start).then_some(is_mendable);
        }
        scanner.taken(&mut place, token.kind);
        scanner.starts = Some(starts);
    }
}

struct OpenTokens<'input, S: ?Sized> {
    source: &'input S,
    lexicon: &'static Lexicon,
    /// It stands before the token in question.
    recognizer: Recognizer,
    chooser: Chooser<'input, S>,
    /// The last states of the open tokens so far.
    earlier: Vec<usize>,
    long_tokens: usize,
}

impl<S: Source + ?Sized> OpenTokens<'_, S> {
    fn is_of_use(&mut self, rule: usize) -> bool {
        let kind = self.lexicon.dfa.effect(rule).0;
        self.lexicon.rules[rule].invalid.is_none() && (kind == TokenKind::NONE || self.recognizer.fits(kind))
    }

    fn winner(&mut self, start: usize, mode: u32) -> Option<(usize, usize)> {
        let state = self.lexicon.start(mode, self.source.bytes(), start);
        let outcome = self.chooser.choose(self.lexicon, state, start, &mut |kind| self.recognizer.fits(kind));
        outcome.best.map(|best| (best.rule, best.end))
    }

    fn fits_once_closed(&mut self, start: usize, mode: u32) -> bool {
        self.winner(start, mode)
            .is_some_and(|(rule, _)| !self.lexicon.rules[rule].closer.is_empty() && self.is_of_use(rule))
    }

    /// Whether more text could make another match at `start`, with which the parser can go on.
    fn can_change(&mut self, setting: Setting, start: usize, mode: u32) -> bool {
        let (lexicon, dfa, bytes) = (self.lexicon, self.lexicon.dfa, self.source.bytes());
        let mut state = lexicon.start(mode, bytes, start);
        if !self.chooser.choose(lexicon, state, start, &mut |_| true).is_open {
            return false;
        }
        self.long_tokens += usize::from(bytes.len() - start > NEAR);
        if self.long_tokens > MOST_LONG_TOKENS && bytes.len() - start > NEAR {
            return false;
        }
        let (mut at, mut matches) = (start, Vec::new());
        while let Some((class, length)) = dfa.class_in(self.source, at).filter(|_| state != Dfa::DEAD) {
            (state, at) = (dfa.next(state, class), at + length);
            matches.extend(dfa.matches(state).map(|rule| (rule, at)));
        }
        if self.can_turn(start, mode, &matches) {
            return true;
        }
        // An earlier token in the same state would match whenever this one does, unless the context decides.
        if state == Dfa::DEAD || self.earlier.contains(&state) && !lexicon.has_contextual() {
            return false;
        }
        let (prefix, earlier) = (dfa.keywords.prefix(mode, &bytes[start..]), self.earlier.clone());
        self.earlier.extend((!earlier.contains(&state)).then_some(state));
        search(
            &mut self.recognizer,
            setting,
            Attempt { state, prefix, earlier, mode, is_new: false, after: TokenKind::NONE },
        )
    }

    /// Whether a look-ahead could go the other way, so that another of these rules and ends wins and is of use.
    fn can_turn(&mut self, start: usize, mode: u32, matches: &[(usize, usize)]) -> bool {
        let winner = self.winner(start, mode);
        let may_lose = winner.is_some_and(|(rule, end)| {
            !matches!(self.lexicon.rules[rule].follower, Follower::Required(_)) && self.follower(rule, end).1
        });
        matches.iter().filter(|&&found| Some(found) != winner).any(|&(rule, end)| {
            let (holds, is_open) = self.follower(rule, end);
            let is_required = matches!(self.lexicon.rules[rule].follower, Follower::Required(_));
            (is_open && (is_required || !holds) || holds && may_lose) && self.is_of_use(rule)
        })
    }

    /// Whether the rule's look-ahead holds at `end`, and whether more text could change it.
    fn follower(&mut self, rule: usize, end: usize) -> (bool, bool) {
        let mut is_open = false;
        let reach = self.chooser.reach(self.lexicon, self.lexicon.rules[rule].follower, end, &mut is_open);
        (reach.is_some(), is_open)
    }
}
