//! Parses a regular expression, and finds what makes it unfit for a token.

use regex_syntax::hir::{Hir, HirKind};

use crate::grammar::Encoding;
use crate::{lexer, limits};

pub fn parse(pattern: &str, encoding: Encoding) -> Result<Hir, Box<regex_syntax::Error>> {
    check_syntax(pattern)?;
    lexer::parse(pattern, encoding)
}

/// Finds the faults that do not depend on flags.
pub fn check_syntax(pattern: &str) -> Result<(), Box<regex_syntax::Error>> {
    let mut parser = regex_syntax::ast::parse::ParserBuilder::new().nest_limit(limits::NESTING as u32).build();
    parser.parse(pattern).map(drop).map_err(|error| Box::new(error.into()))
}

/// Why a valid regular expression cannot be a token's pattern.
pub enum Flaw {
    Lazy,
    Anchored,
    MatchesNothing,
    MatchesEmpty,
}

pub fn flaw(hir: &Hir) -> Option<Flaw> {
    match shortest_match(hir) {
        _ if is_lazy(hir) => Some(Flaw::Lazy),
        _ if !hir.properties().look_set().is_empty() => Some(Flaw::Anchored),
        None => Some(Flaw::MatchesNothing),
        Some(0) => Some(Flaw::MatchesEmpty),
        Some(_) => None,
    }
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

/// Whether the group with that number has some text in every match.
pub fn always_captures(hir: &Hir, group: u32) -> bool {
    match hir.kind() {
        HirKind::Capture(capture) if capture.index == group => shortest_match(&capture.sub) != Some(0),
        HirKind::Alternation(_) => false,
        HirKind::Repetition(repetition) if repetition.min == 0 => false,
        kind => kind.subs().iter().any(|part| always_captures(part, group)),
    }
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy) || hir.kind().subs().iter().any(is_lazy)
}
