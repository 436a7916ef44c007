//! Checks token patterns here, so that logos never fails on generated code.

mod advice;
mod flaws;
mod rivals;

use self::flaws::{Flaw, flaw, parse};
use crate::grammar::{Grammar, Language, LexRule, Matcher};
use crate::lexer::{self, Dfa};
use crate::source::{Diagnostics, Span};

pub fn check(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let lexicon = &grammar.lexicon;
    if lexicon.rules.iter().filter(|rule| !is_sound(rule, diagnostics)).count() > 0 {
        return;
    }
    let Ok(dfa) = lexer::automaton(lexicon) else { return report_size(grammar, diagnostics) };
    // In a grammar for Bison, the strings only name the tokens of a lexer that is written elsewhere.
    if grammar.settings.language == Language::Foreign && !lexicon.rules.iter().any(is_pattern) {
        return;
    }
    for mode in lexicon.modes.ids() {
        rivals::report_losers(grammar, &dfa, mode, diagnostics);
        rivals::report_swallowed(grammar, &dfa, mode, diagnostics);
    }
}

fn is_pattern(rule: &LexRule) -> bool {
    matches!(rule.matcher, Matcher::Pattern(_))
}

fn is_sound(rule: &LexRule, diagnostics: &mut Diagnostics) -> bool {
    let Matcher::Pattern(pattern) = &rule.matcher else { return true };
    let hir = match parse(pattern) {
        Ok(hir) => hir,
        Err(error) => {
            let (reason, at) = match &*error {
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
    let Some(flaw) = flaw(&hir) else { return true };
    let write = |better: String| format!("write /{better}/");
    match flaw {
        Flaw::Lazy => diagnostics
            .error(rule.span, "a lazy repetition would not stop early here, as the longest match always wins")
            .help(advice::without_laziness(pattern, &hir).map_or(
                "repeat only what may stand inside, so that the repetition cannot pass the token's end".to_owned(),
                write,
            )),
        Flaw::Anchored => diagnostics
            .error(rule.span, "a pattern cannot hold `^`, `$` or `\\b`")
            .note("a token starts where the last one ended, and runs as far as it can"),
        Flaw::MatchesNothing => diagnostics.error(rule.span, "this pattern matches nothing"),
        Flaw::MatchesEmpty => {
            let better = advice::without_empty_match(pattern, &hir).map(|better| format!(": {}", write(better)));
            diagnostics
                .error(rule.span, "this pattern matches the empty string")
                .help(format!("it must take one character at least{}", better.unwrap_or_default()))
        }
    };
    false
}

fn report_size(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let (patterns, literals): (Vec<_>, Vec<_>) = grammar.lexicon.rules.iter().partition(|rule| is_pattern(rule));
    let fit = |rules: &[&LexRule]| {
        Dfa::new(
            &rules.iter().map(|rule| lexer::expression(&rule.matcher, grammar.lexicon.encoding)).collect::<Vec<_>>(),
        )
        .is_ok()
    };
    let too_large = patterns.iter().find(|rule| !fit(&[rule]));
    let (culprit, help) = if too_large.is_none() && !literals.is_empty() && fit(&patterns) {
        (
            literals.last(),
            "there are too many literal tokens; match them with a pattern, and tell them apart in its action",
        )
    } else {
        (
            too_large.or(patterns.last()),
            "counted repetitions multiply states; match more loosely, and check the length in the token's action",
        )
    };
    diagnostics
        .error(culprit.map_or(grammar.settings.span, |rule| rule.span), "the lexer's automaton is too large")
        .help(help);
}
