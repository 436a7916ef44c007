//! Lexes by trying every rule at every length, and remembers nothing.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::Range;

use super::earley::{Earley, Production};
use super::matcher::Matcher;

/// A token that wins after reading this much more has crossed a block of the scanner's memo.
const BLOCK: usize = 64;

pub enum Anchor {
    Line,
    Input,
}

pub enum Follower {
    Required(Matcher),
    Forbidden(Matcher),
    LineEnd,
    InputEnd,
}

/// The closer is `before`, then the first group if it is named, and then `after`.
pub struct Until {
    pub before: &'static str,
    pub names_group: bool,
    pub after: &'static str,
    pub is_nested: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    /// The token that is named `T` and that number.
    Token(usize),
    Skip,
    Invalid,
}

pub struct Rule {
    pub effect: Effect,
    pub matcher: Matcher,
    pub anchor: Option<Anchor>,
    pub follower: Option<Follower>,
    pub until: Option<Until>,
    pub is_contextual: bool,
    /// Whether it is in the initial mode, and in the other.
    pub modes: [bool; 2],
    pub pop: bool,
    pub push: Option<usize>,
}

/// How often each feature has decided a token.
#[derive(Debug, Default)]
pub struct Coverage(BTreeMap<&'static str, usize>);

impl Coverage {
    pub fn count(&mut self, feature: &'static str, holds: bool) {
        *self.0.entry(feature).or_default() += usize::from(holds);
    }

    #[track_caller]
    pub fn assert_at_least(&self, least: usize, features: &[&str]) {
        assert!(features.iter().all(|&feature| self.0[feature] >= least), "{self:?}");
    }
}

pub struct Case {
    pub grammar: String,
    /// From the one that wins a tie.
    pub rules: Vec<Rule>,
    /// Without them, every token fits.
    pub productions: Option<Vec<Production>>,
    pub is_text: bool,
    pub texts: Vec<Vec<u8>>,
}

pub struct Expected {
    /// Like `T3 0..2, error 2..4, end`. It stops short where the rest is a matter of recovery.
    pub tokens: String,
    /// With productions: where the first error starts.
    pub error: Option<usize>,
}

impl Rule {
    pub fn new(effect: Effect, matcher: Matcher) -> Self {
        let (anchor, follower, until, push) = (None, None, None, None);
        Self { effect, matcher, anchor, follower, until, is_contextual: false, modes: [true, false], pop: false, push }
    }

    /// Of its best match: how far it competes, and its end.
    fn best_match(&self, text: &[u8], start: usize) -> Option<(usize, usize)> {
        match self.anchor {
            Some(Anchor::Line) if start > 0 && text[start - 1] != b'\n' => return None,
            Some(Anchor::Input) if start > 0 => return None,
            _ => {}
        }
        let reach = |end: usize| match &self.follower {
            None => Some(end),
            Some(Follower::Required(matcher)) => matcher.ends(text, end).pop(),
            Some(Follower::Forbidden(matcher)) => matcher.ends(text, end).is_empty().then_some(end),
            Some(Follower::LineEnd) => matches!(text[end..], [] | [b'\n', ..] | [b'\r', b'\n', ..]).then_some(end),
            Some(Follower::InputEnd) => (end == text.len()).then_some(end),
        };
        self.matcher.ends(text, start).into_iter().filter_map(|end| Some((reach(end)?, end))).max()
    }

    fn close(&self, until: &Until, text: &[u8], opening: Range<usize>, coverage: &mut Coverage) -> Option<usize> {
        let closer = |opening| {
            let group = if until.names_group { self.matcher.first_group(text, opening) } else { &[] };
            [until.before.as_bytes(), group, until.after.as_bytes()].concat()
        };
        let (mut at, mut closers, mut has_nested) = (opening.end, vec![closer(opening)], false);
        let has_group = closers[0].len() > until.before.len() + until.after.len();
        while let Some(innermost) = closers.last() {
            if text[at..].starts_with(innermost) {
                at += closers.pop()?.len();
            } else if let Some(end) = until.is_nested.then(|| self.matcher.ends(text, at).pop()).flatten() {
                closers.push(closer(at..end));
                (at, has_nested) = (end, true);
            } else {
                at += text.get(at).map(|_| 1)?;
            }
        }
        coverage.count("until", true);
        coverage.count("group", has_group);
        coverage.count("nested", has_nested);
        Some(at)
    }
}

impl Case {
    /// The rule that wins among those that are allowed, how far it competes, and its end.
    fn winner(&self, text: &[u8], at: usize, is_allowed: impl Fn(&Rule) -> bool) -> Option<(&Rule, usize, usize)> {
        let allowed = self.rules.iter().rev().filter(|rule| is_allowed(rule));
        let matches = allowed.filter_map(|rule| rule.best_match(text, at).map(|(reach, end)| (rule, reach, end)));
        matches.max_by_key(|&(_, reach, _)| reach)
    }

    pub fn expected(&self, text: &[u8], coverage: &mut Coverage) -> Expected {
        let (mut tokens, mut parser) = (String::new(), self.productions.as_deref().map(Earley::new));
        let (mut at, mut last_end, mut modes) = (0, 0, Vec::new());
        while at < text.len() {
            let mode: usize = modes.last().copied().unwrap_or(0);
            let fits = |rule: &Rule| match (rule.effect, &parser) {
                (Effect::Token(token), Some(parser)) => parser.can_take(token),
                _ => true,
            };
            let Some(longest) = self.winner(text, at, |rule| rule.modes[mode]) else {
                return Expected { tokens: format!("{tokens}error {at}.."), error: Some(at) };
            };
            let in_context = || self.winner(text, at, |rule| rule.modes[mode] && (!rule.is_contextual || fits(rule)));
            // If no match fits, the error names the longest.
            let (rule, reach, mut end) =
                if fits(longest.0) { longest } else { in_context().filter(|it| fits(it.0)).unwrap_or(longest) };
            let is_wrong = !fits(rule);
            if let Some(until) = &rule.until {
                let Some(closed) = rule.close(until, text, at..end, coverage) else {
                    coverage.count("unclosed", true);
                    return Expected { tokens: format!("{tokens}error {at}..{end}, "), error: Some(at) };
                };
                end = closed;
            }
            coverage.count("token", true);
            coverage.count("anchor", rule.anchor.is_some());
            coverage.count("required", matches!(rule.follower, Some(Follower::Required(_))));
            coverage.count("forbidden", matches!(rule.follower, Some(Follower::Forbidden(_))));
            coverage.count("end", matches!(rule.follower, Some(Follower::LineEnd | Follower::InputEnd)));
            coverage.count("long look-ahead", reach > end + BLOCK);
            coverage.count("mode", mode > 0);
            coverage.count("not UTF-8", str::from_utf8(&text[at..end]).is_err());
            coverage.count("context", !std::ptr::eq(rule, longest.0));
            coverage.count("skipped for context", rule.effect == Effect::Skip && longest.0.effect != Effect::Skip);
            coverage.count("long refusal", longest.1 > reach + BLOCK);
            match rule.effect {
                Effect::Skip => {}
                Effect::Invalid => write!(tokens, "error {at}..{end}, ").unwrap(),
                Effect::Token(token) => {
                    write!(tokens, "T{token} {at}..{end}, ").unwrap();
                    if is_wrong {
                        return Expected { tokens, error: Some(at) };
                    }
                    parser.iter_mut().for_each(|parser| parser.take(token));
                    last_end = end;
                }
            }
            modes.truncate(modes.len().saturating_sub(rule.pop.into()));
            modes.extend(rule.push);
            at = end;
        }
        Expected { tokens: tokens + "end", error: parser.is_some_and(|parser| !parser.can_end()).then_some(last_end) }
    }
}
