//! Checks token patterns here, so that logos never fails on generated code.

use std::collections::{HashMap, HashSet};

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson::{self, NFA, WhichCaptures};
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Hir, HirKind};

use crate::base::BitSet;
use crate::grammar::{Grammar, LexRule, Matcher};
use crate::limits;
use crate::source::{Diagnostics, Span};

pub fn check(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let lexicon = &grammar.lexicon;
    let faulty = lexicon.rules.iter().filter(|rule| !is_sound(rule, diagnostics)).count();
    for mode in lexicon.modes.ids().filter(|_| faulty == 0) {
        report_losers(grammar, &lexicon.rules_in(mode).collect::<Vec<_>>(), diagnostics);
    }
}

fn is_sound(rule: &LexRule, diagnostics: &mut Diagnostics) -> bool {
    let Matcher::Pattern(pattern) = &rule.matcher else { return true };
    let parsed = regex_syntax::ParserBuilder::new().nest_limit(limits::NESTING as u32).build().parse(pattern);
    let hir = match parsed {
        Ok(hir) => hir,
        Err(error) => {
            let (reason, at) = match &error {
                regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
                regex_syntax::Error::Translate(error) => (error.kind().to_string(), Some(error.span())),
                other => (other.to_string(), None),
            };
            let inside = rule.span.start + 1;
            let span = at.map_or(rule.span, |at| Span::new(inside + at.start.offset, inside + at.end.offset));
            diagnostics.error(span, format!("invalid pattern: {}", reason.replace('\n', " ")));
            return false;
        }
    };
    let properties = hir.properties();
    if is_lazy(&hir) {
        diagnostics
            .error(rule.span, "a lazy repetition would not stop early here, as the longest match always wins")
            .help(match without_laziness(&hir) {
                Some(pattern) => format!("write /{pattern}/"),
                None => r"say what may stand inside, as in /\/\*([^*]|\*+[^*\/])*\*+\//".to_owned(),
            });
    } else if !properties.look_set().is_empty() {
        diagnostics
            .error(rule.span, "a pattern cannot hold `^`, `$` or `\\b`")
            .note("a token starts where the last one ended, and runs as far as it can");
    } else if shortest_match(&hir).is_none() {
        diagnostics.error(rule.span, "this pattern matches nothing");
    } else if shortest_match(&hir) == Some(0) {
        diagnostics
            .error(rule.span, "this pattern matches the empty string")
            .help("it must take one character at least: use `+` for `*`");
    } else {
        return true;
    }
    false
}

/// The crate's own `minimum_len` gives up on a choice as soon as one branch matches nothing.
fn shortest_match(hir: &Hir) -> Option<usize> {
    match hir.kind() {
        HirKind::Alternation(branches) => branches.iter().filter_map(shortest_match).min(),
        HirKind::Concat(parts) => {
            parts.iter().try_fold(0usize, |sum, part| Some(sum.saturating_add(shortest_match(part)?)))
        }
        HirKind::Repetition(repetition) if repetition.min == 0 => Some(0),
        HirKind::Repetition(repetition) => shortest_match(&repetition.sub),
        HirKind::Capture(capture) => shortest_match(&capture.sub),
        _ => hir.properties().minimum_len(),
    }
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy) || hir.kind().subs().iter().any(is_lazy)
}

/// For `open.*?close`, where `close` is one character repeated and perhaps one other.
fn without_laziness(hir: &Hir) -> Option<String> {
    let HirKind::Concat(parts) = hir.kind() else { return None };
    let [HirKind::Literal(open), HirKind::Repetition(_), HirKind::Literal(close)] =
        parts.iter().map(Hir::kind).collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let escape = |text: &str| regex_syntax::escape(text).replace('/', r"\/").replace('\n', r"\n");
    let (open, close) = (escape(str::from_utf8(&open.0).ok()?), str::from_utf8(&close.0).ok()?);
    let first = close.chars().next()?;
    let last = close.trim_start_matches(first);
    let repeats = close.chars().count() - last.chars().count();
    let (run, first) = (escape(&first.to_string().repeat(repeats)), escape(&first.to_string()));
    let mut inside: Vec<String> = (0..repeats).map(|shorter| format!("{}[^{first}]", first.repeat(shorter))).collect();
    match (last.chars().count(), escape(last)) {
        (0, _) => Some(format!("{open}({})*{run}", inside.join("|"))),
        (1, last) => {
            inside.push(format!("{run}+[^{first}{last}]"));
            Some(format!("{open}({})*{run}+{last}", inside.join("|")))
        }
        _ => None,
    }
}

/// These rules as patterns, numbered as they are. `None` if that would be too large.
pub(crate) fn lexer_nfa(rules: &[&LexRule]) -> Option<NFA> {
    let config =
        thompson::Config::new().which_captures(WhichCaptures::None).nfa_size_limit(Some(limits::LEXER_BYTES / 32));
    let patterns: Vec<_> = rules.iter().map(|rule| rule.matcher.regex()).collect();
    NFA::compiler().configure(config).build_many(&patterns).ok()
}

/// The automaton that logos builds for these rules, with patterns numbered as they are.
/// `None` if it would be too large.
pub fn lexer_automaton(rules: &[&LexRule]) -> Option<dense::DFA<Vec<u32>>> {
    let limit = Some(limits::LEXER_BYTES);
    dense::Builder::new()
        .configure(
            dense::Config::new()
                .match_kind(MatchKind::All)
                .start_kind(StartKind::Anchored)
                .accelerate(false)
                .dfa_size_limit(limit)
                .determinize_size_limit(limit),
        )
        .build_from_nfa(&lexer_nfa(rules)?)
        .ok()
}

fn report_size(grammar: &Grammar, rules: &[&LexRule], diagnostics: &mut Diagnostics) {
    let patterns: Vec<_> = rules.iter().copied().filter(|rule| matches!(rule.matcher, Matcher::Pattern(_))).collect();
    let (culprit, help) = if lexer_automaton(&patterns).is_some() {
        let last_literal = rules.iter().rfind(|rule| !matches!(rule.matcher, Matcher::Pattern(_)));
        (
            last_literal,
            "there are too many literal tokens; match them with a pattern, and tell them apart in its action",
        )
    } else {
        let largest = patterns.iter().find(|rule| lexer_automaton(&[rule]).is_none()).or(patterns.last());
        (largest, "counted repetitions multiply states; match more loosely, and check the length in the token's action")
    };
    diagnostics
        .error(culprit.map_or(grammar.settings.span, |rule| rule.span), "the lexer's automaton is too large")
        .help(help);
}

/// Warns of each rule that loses to an earlier one on every text that it matches.
fn report_losers(grammar: &Grammar, rules: &[&LexRule], diagnostics: &mut Diagnostics) {
    let mut beaten_by = vec![None; rules.len()];
    let mut winners = BitSet::new(rules.len());
    if rules.iter().all(|rule| matches!(rule.matcher, Matcher::Literal(_))) {
        let mut first_with = HashMap::new();
        for (index, rule) in rules.iter().enumerate() {
            let winner = *first_with.entry(rule.matcher.regex()).or_insert(index);
            winners.insert(winner);
            beaten_by[index] = Some(winner);
        }
    } else {
        let Some((dfa, start)) = lexer_automaton(rules)
            .and_then(|dfa| Some((dfa.universal_start_state(Anchored::Yes)?, dfa)))
            .map(|(start, dfa)| (dfa, start))
        else {
            return report_size(grammar, rules, diagnostics);
        };
        let bytes: Vec<u8> = dfa.byte_classes().representatives(..).filter_map(|unit| unit.as_u8()).collect();
        let (mut seen, mut pending) = (HashSet::from([start]), vec![start]);
        while let Some(state) = pending.pop() {
            let at_end = dfa.next_eoi_state(state);
            if dfa.is_match_state(at_end) {
                let matching: Vec<_> =
                    (0..dfa.match_len(at_end)).map(|index| dfa.match_pattern(at_end, index).as_usize()).collect();
                let winner = matching.iter().copied().min().unwrap_or_default();
                winners.insert(winner);
                matching.into_iter().for_each(|index| beaten_by[index] = Some(winner));
            }
            let mut last = state;
            for &byte in &bytes {
                let next = dfa.next_state(state, byte);
                if next != last && seen.insert(next) {
                    pending.push(next);
                }
                last = next;
            }
        }
    }
    for loser in (0..rules.len()).filter(|&index| !winners.contains(index)) {
        let Some(winner) = beaten_by[loser] else { continue };
        let name = rules[loser].token.map(|token| &grammar.tokens[token]).map(|token| token.written());
        diagnostics
            .warning(
                rules[loser].span,
                format!(
                    "{} can never win",
                    name.map_or("this `%skip`".to_owned(), |name| format!("the token `{name}`"))
                ),
            )
            .related(rules[winner].span, "this takes the same text")
            .note("among matches of one length, a literal beats a pattern, and then the earlier declaration wins");
    }
}
