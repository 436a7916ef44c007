//! Warns of tokens that a skip takes along.

use std::collections::VecDeque;

use super::advice;
use crate::base::{CollectVec, Index, IndexVec, PushAll};
use crate::grammar::{Anchor, Grammar, LexRule, Matcher, ModeId, TokenId};
use crate::lexer::{self, Dfa, StateId};
use crate::source::Diagnostics;

/// Warns of each token that is lost when skipped text stands right before it.
pub fn report_swallowed(grammar: &Grammar, dfa: &Dfa, mode: ModeId, diagnostics: &mut Diagnostics) {
    let (lexicon, used) = (&grammar.lexicon, grammar.used_tokens());
    if lexicon.rules_in(mode).all(|rule| !always_skips(rule)) {
        return;
    }
    for Swallowing { token, text, skip, skipped } in swallowings(&lexicon.rules, dfa, mode) {
        if !used.contains(token) {
            continue;
        }
        let may_advise = diagnostics.advice_budget() > 0;
        let (name, span) = (grammar.tokens[token].written(), grammar.tokens[token].span);
        let warning = diagnostics
            .warning(lexicon.rules[skip].span, format!("this `%skip` can swallow the token `{name}`"))
            .related(span, "this token")
            .note(format!("the longest match wins, so all of {:?} is skipped", skipped + &text));
        if let Some(pattern) = may_advise.then(|| cure(grammar, mode, skip, token, &text)).flatten() {
            warning.help(format!("write /{pattern}/"));
        }
    }
}

/// Whether all of any match is certain to be dropped.
fn always_skips(rule: &LexRule) -> bool {
    rule.token.is_none()
        && rule.is_unconditional()
        && rule.until.is_none()
        && rule.invalid.is_none()
        && rule.scan.is_none()
}

/// The skip that wins in that state, unless some rule's condition holds.
fn winning_skip(rules: &[LexRule], dfa: &Dfa, state: StateId) -> Option<usize> {
    let winner = dfa.states[state].matches.iter().copied().find(|&rule| rules[rule].is_unconditional());
    winner.filter(|&rule| always_skips(&rules[rule]))
}

/// A skip that matches `skipped` with a token's `text` after it.
struct Swallowing {
    token: TokenId,
    text: String,
    skip: usize,
    skipped: String,
}

/// One for each token at most. A comment holds tokens on purpose, so the skipped text has to be
/// white space, or of a kind that the token's own text is too, or a comment that takes its line's end.
fn swallowings(rules: &[LexRule], dfa: &Dfa, mode: ModeId) -> Vec<Swallowing> {
    let start = dfa.starts[mode.index()];
    let skip_of = |text: &str| winning_skip(rules, dfa, dfa.after(start, text));
    let samples = shortest_texts(dfa, start, rules.len(), &|state| dfa.winner(state));
    let skipped_samples =
        samples.iter().filter(|(rule, _)| rules[*rule].token.is_none()).map(|(_, text)| text.as_str());
    let mut skipped_texts: Vec<_> =
        [" ", "\t", "\n", "\r", "  ", "\n\n"].into_iter().chain(skipped_samples).collect_vec();
    skipped_texts.retain(|text| skip_of(text).is_some());

    let line_comment = comment_with_line_end(rules, dfa, start);

    let mut found = Vec::<Swallowing>::new();
    for (rule, text) in &samples {
        let Some(token) = rules[*rule].token else { continue };
        let swallows = |&skipped: &&str| {
            let can_follow = match rules[*rule].anchor {
                None => true,
                Some(Anchor::LineStart) => skipped.ends_with('\n'),
                Some(Anchor::InputStart) => false,
            };
            let skip = skip_of(&[skipped, text].concat()).filter(|_| can_follow)?;
            let is_alike = || {
                dfa.states[dfa.after(start, text)].matches.contains(&skip)
                    && skipped.chars().next() != text.chars().next()
                    && skip_of(&[text, skipped].concat()) == Some(skip)
            };
            let swallowing = Swallowing { token, text: text.clone(), skip, skipped: skipped.to_owned() };
            (skip_of(skipped) == Some(skip) && (skipped.trim().is_empty() || is_alike())).then_some(swallowing)
        };
        let swallowing = skipped_texts.iter().find_map(swallows).or_else(|| {
            let (skip, skipped) = line_comment.clone().filter(|_| text == "\n" && rules[*rule].anchor.is_none())?;
            Some(Swallowing { token, text: text.clone(), skip, skipped })
        });
        found.push_all(swallowing.filter(|_| found.iter().all(|known| known.token != token)));
    }
    found
}

/// A skip that takes the line break after a comment, and such a comment.
fn comment_with_line_end(rules: &[LexRule], dfa: &Dfa, start: StateId) -> Option<(usize, String)> {
    // Words tell a comment from a line continuation, which is meant to take the line break.
    const WORDS: &str = " note";
    let skip_after = |state| {
        let line = dfa.after(dfa.after(state, WORDS), "\n");
        let skip = winning_skip(rules, dfa, line)?;
        // One that goes on in the next line is no line comment.
        (dfa.winner(dfa.after(line, WORDS)) != Some(skip)).then_some(skip)
    };
    let openers = shortest_texts(dfa, start, rules.len(), &skip_after);
    openers.into_iter().find(|(_, opener)| !opener.trim().is_empty()).map(|(skip, opener)| (skip, opener + WORDS))
}

/// For each rule, the shortest texts that lead to the first few states for which `rule_of` names it.
fn shortest_texts(
    dfa: &Dfa,
    start: StateId,
    rules: usize,
    rule_of: &dyn Fn(StateId) -> Option<usize>,
) -> Vec<(usize, String)> {
    const MOST_FOR_A_RULE: usize = 8;
    let mut ways = IndexVec::<StateId, Option<(StateId, char)>>::filled(None, dfa.states.len());
    let (mut pending, mut counts, mut samples) = (VecDeque::from([start]), vec![0; rules], Vec::new());
    while let Some(state) = pending.pop_front() {
        if let Some(rule) = rule_of(state).filter(|&rule| counts[rule] < MOST_FOR_A_RULE) {
            counts[rule] += 1;
            let steps: Vec<_> = std::iter::successors(ways[state], |&(before, _)| ways[before]).collect_vec();
            samples.push((rule, steps.iter().rev().map(|&(_, character)| character).collect()));
        }
        for &(class, next) in &dfa.states[state].edges {
            if next != start && ways[next].is_none() {
                ways[next] = Some((state, dfa.alphabet.samples[class]));
                pending.push_back(next);
            }
        }
    }
    samples
}

/// The skip's pattern without its last line break, or without the first character of the token's
/// text, if it then spares the token.
fn cure(grammar: &Grammar, mode: ModeId, skip: usize, token: TokenId, text: &str) -> Option<String> {
    let mut lexicon = grammar.lexicon.clone();
    let matcher = &mut lexicon.rules[skip].matcher;
    let (written, old) = (matcher.regex(), lexer::expression(matcher, grammar.lexicon.encoding));
    let shortened =
        (text == "\n").then(|| advice::without_line_end(&written, grammar.lexicon.encoding, &old)).flatten();
    let pattern = shortened
        .or_else(|| advice::without_character(&written, grammar.lexicon.encoding, &old, text.chars().next()?))?;
    *matcher = Matcher::Pattern(pattern.clone());
    let left = swallowings(&lexicon.rules, &lexer::automaton(&lexicon).ok()?, mode);
    // Another skip that swallows the token gets its own warning once this one is mended.
    left.iter().all(|swallowing| (swallowing.token, swallowing.skip) != (token, skip)).then_some(pattern)
}
