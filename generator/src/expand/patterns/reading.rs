//! Reads the pattern of one rule, and checks it by itself.

use regex_syntax::hir::Hir;

use super::flaws::{Flaw, always_captures, flaw, parse};
use super::names::NamedPatterns;
use super::text::Text;
use super::{advice, edges};
use crate::base::CollectVec;
use crate::grammar::{Encoding, Follower, LexRule, Matcher};
use crate::source::Diagnostics;
use crate::syntax::Pattern;
use crate::syntax::pattern_text::{Kind, Piece};

/// As `%until` counts them: a pattern's own, and then those of the named patterns in it.
pub type Groups = Vec<Group>;

pub struct Group {
    /// As the regex crate counts.
    pub number: u32,
    pub is_never_empty: bool,
}

/// Sets the rule's matcher, anchor and follower. `None` after an error.
pub fn read(
    pattern: Pattern,
    encoding: Encoding,
    names: &mut NamedPatterns,
    rule: &mut LexRule,
    diagnostics: &mut Diagnostics,
) -> Option<Groups> {
    let parts = edges::split(names.pieces(pattern), diagnostics)?;
    let mut compile = |pieces, diagnostics: &mut Diagnostics| {
        let text = names.expand(pieces, diagnostics)?;
        let hir = parse(&text.regex, encoding).map_err(|error| text.report(&error, pattern.span, diagnostics)).ok()?;
        Some((text, hir))
    };
    let (text, hir) = compile(&parts.body, diagnostics)?;
    rule.anchor = parts.anchor;
    rule.follower = match parts.ending {
        None => None,
        Some(Piece { kind: Kind::End, text, .. }) => {
            Some(if text == "$" { Follower::LineEnd } else { Follower::InputEnd })
        }
        Some(opening) => {
            let (text, hir) = compile(&parts.ahead, diagnostics)?;
            Some(look_ahead(opening, text, &hir, diagnostics)?)
        }
    };
    if let Some(flaw) = flaw(&hir) {
        report(flaw, rule, &text.regex, encoding, &hir, diagnostics);
        return None;
    }
    let numbers = |wanted| (1..).zip(&text.groups_are_borrowed).filter(move |(_, is_borrowed)| **is_borrowed == wanted);
    // Only `%until` asks, and a closer of very many groups is not worth a quadratic search.
    const MOST_SEARCHED: u32 = 100;
    let group =
        |(number, _)| Group { number, is_never_empty: number <= MOST_SEARCHED && always_captures(&hir, number) };
    let groups = numbers(false).chain(numbers(true)).map(group).collect_vec();
    rule.matcher = Matcher::Pattern(text.regex);
    Some(groups)
}

fn look_ahead(opening: Piece, text: Text, hir: &Hir, diagnostics: &mut Diagnostics) -> Option<Follower> {
    let is_required = opening.text.ends_with('=');
    let message = match flaw(hir) {
        Some(Flaw::Lazy) => "a look-ahead cannot hold a lazy repetition, as its longest match counts",
        Some(Flaw::MatchesNothing) => "this look-ahead matches nothing",
        Some(Flaw::MatchesEmpty) if !is_required => "this look-ahead never holds, as it forbids the empty string",
        _ => return Some(if is_required { Follower::Required(text.regex) } else { Follower::Forbidden(text.regex) }),
    };
    diagnostics.error(opening.span, message);
    None
}

fn report(flaw: Flaw, rule: &LexRule, regex: &str, encoding: Encoding, hir: &Hir, diagnostics: &mut Diagnostics) {
    let write = |better: String| format!("write {}", rule.with_conditions(&better));
    match flaw {
        Flaw::Lazy => diagnostics
            .error(rule.span, "a lazy repetition would not stop early here, as the longest match always wins")
            .help(advice::without_laziness(regex, encoding, hir).map_or(
                "repeat only what may stand inside, so that the repetition cannot pass the token's end".to_owned(),
                write,
            ))
            .note("after a pattern for the opening alone, `%until \"…\"` goes on through the first closing text"),
        Flaw::Anchored => diagnostics.error(rule.span, "an anchor can only stand first or last in a pattern"),
        Flaw::MatchesNothing => diagnostics.error(rule.span, "this pattern matches nothing"),
        Flaw::MatchesEmpty => {
            let better = advice::without_empty_match(regex, encoding, hir).map(|better| format!(": {}", write(better)));
            diagnostics
                .error(rule.span, "this pattern matches the empty string")
                .help(format!("it must take one character at least{}", better.unwrap_or_default()))
        }
    };
}
