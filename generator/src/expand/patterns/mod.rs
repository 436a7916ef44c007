//! Reads token patterns, and checks them here, so that logos never fails on generated code.

mod advice;
mod edges;
mod flaws;
mod names;
mod reading;
mod rivals;
mod swallowed;
mod text;

pub use self::names::NamedPatterns;
pub use self::reading::{Groups, read};
pub use self::rivals::Loser;
use crate::base::{CollectVec, PushAll};
use crate::grammar::{Grammar, Language, LexRule, Lexicon, Matcher};
use crate::lexer::{self, Dfa, Tables};
use crate::source::Diagnostics;

/// Checks the rules together. Each must be sound by itself.
pub fn check(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Vec<Loser> {
    let (lexicon, mut losers) = (&grammar.lexicon, Vec::new());
    let Some(dfa) = automaton(lexicon) else {
        report_size(grammar, diagnostics);
        return losers;
    };
    // In a grammar for Bison, the strings only name the tokens of a lexer that is written elsewhere.
    if grammar.settings.language == Language::Foreign && !lexicon.rules.iter().any(is_pattern) {
        return losers;
    }
    for mode in lexicon.modes.ids() {
        losers.push_all(rivals::report_losers(grammar, &dfa, mode, diagnostics));
        swallowed::report_swallowed(grammar, &dfa, mode, diagnostics);
    }
    losers
}

/// `None` if it is too large, or if the tables are. A scanner's also hold look-aheads and nested openings.
fn automaton(lexicon: &Lexicon) -> Option<Dfa> {
    lexer::automaton(lexicon).ok().filter(|_| !lexicon.needs_scanner() || Tables::new(lexicon).is_ok())
}

fn is_pattern(rule: &LexRule) -> bool {
    matches!(rule.matcher, Matcher::Pattern(_))
}

fn report_size(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let (patterns, literals): (Vec<_>, Vec<_>) = grammar.lexicon.rules.iter().partition(|rule| is_pattern(rule));
    let fit = |rules: &[&LexRule]| {
        let (modes, rules) = (grammar.lexicon.modes.clone(), rules.iter().copied().cloned().collect_vec());
        automaton(&Lexicon { encoding: grammar.lexicon.encoding, modes, rules, ..Lexicon::default() }).is_some()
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
