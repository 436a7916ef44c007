//! Parses a regular expression, and finds what makes it unfit for a token.

use regex_syntax::hir::{Hir, HirKind};

use crate::limits;

pub fn parse(pattern: &str) -> Result<Hir, Box<regex_syntax::Error>> {
    regex_syntax::ParserBuilder::new().nest_limit(limits::NESTING as u32).build().parse(pattern).map_err(Box::new)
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

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy) || hir.kind().subs().iter().any(is_lazy)
}
