//! Reads token patterns, and checks them here, so that logos never fails on generated code.

mod advice;
mod edges;
mod flaws;
mod names;
mod reading;
mod rivals;
mod text;

pub use self::names::NamedPatterns;
pub use self::reading::{Groups, read};
use crate::grammar::{Grammar, Language, LexRule, Matcher};
use crate::lexer::{self, Dfa};
use crate::source::Diagnostics;

/// Checks the rules together. Each must be sound by itself.
pub fn check(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let lexicon = &grammar.lexicon;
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
