//! Proposes patterns. Candidates are guessed from a pattern's text, and one is given only if an
//! automaton shows that it matches what it should.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::flaws::{flaw, parse};
use crate::base::{CollectVec, ConcatMap, PushAll};
use crate::grammar::Encoding;
use crate::lexer::Dfa;

/// Each candidate costs an automaton.
const MOST_CANDIDATES: usize = 16;

/// The numbers of the patterns in an automaton that compares them.
const OLD: usize = 0;
const NEW: usize = 1;

/// The first sound candidate that `is_right`, by an automaton of `old`, the candidate and `others`.
fn first_proved(
    encoding: Encoding,
    old: &Hir,
    others: &[Hir],
    candidates: Vec<String>,
    is_right: &dyn Fn(&Dfa) -> bool,
) -> Option<String> {
    for candidate in candidates.into_iter().take(MOST_CANDIDATES) {
        let Some(new) = parse(&candidate, encoding).ok().filter(|new| flaw(new).is_none()) else { continue };
        if is_right(&Dfa::new(&[&[old.clone(), new], others].concat()).ok()?) {
            return Some(candidate);
        }
    }
    None
}

/// For each place where `from` stands in `text`: the text with `to` there.
fn replacements(text: &str, from: &str, to: &str) -> Vec<String> {
    let replace = |(at, _): (usize, _)| [&text[..at], to, &text[at + from.len()..]].concat();
    text.match_indices(from).take(MOST_CANDIDATES).map(replace).collect_vec()
}

/// As it has to be written between slashes, in a class or outside one.
fn escape(text: &str) -> String {
    let escape = |character: char| match character {
        '/' => r"\/".to_owned(),
        _ if character.is_control() => character.escape_default().to_string(),
        _ => regex_syntax::escape(&character.to_string()),
    };
    text.chars().map(escape).collect()
}

/// A pattern that matches the same, but for the empty string.
pub fn without_empty_match(text: &str, encoding: Encoding, old: &Hir) -> Option<String> {
    let candidates = [replacements(text, "*", "+"), replacements(text, "?", ""), replacements(text, "{0,", "{1,")];
    first_proved(encoding, old, &[], candidates.concat(), &|dfa| {
        let after_a_character = dfa.reachable(dfa.successors(dfa.starts[0]));
        after_a_character.iter().all(|state| matches!(dfa.states[state].matches[..], [] | [OLD, NEW]))
    })
}

/// A pattern that matches the same, but no text with that character in it.
pub fn without_character(text: &str, encoding: Encoding, old: &Hir, character: char) -> Option<String> {
    const FREE_OF_IT: usize = 2;
    let escaped = escape(&character.to_string());
    let free_of_it = parse(&format!("[^{escaped}]*"), encoding).ok()?;
    let mut candidates = replacements(text, &escaped, "");
    candidates.push(text.replace(r"\s", &format!(r"[^\S{escaped}]")));
    candidates.push(text.replace("[^", &format!("[^{escaped}")));
    candidates.push_all(text.strip_suffix('+').map(|class| format!("[{class}--{escaped}]+")));
    first_proved(encoding, old, &[free_of_it], candidates, &|dfa| {
        dfa.states.iter().all(|state| {
            let has = |number| state.matches.contains(&number);
            has(NEW) == (has(OLD) && has(FREE_OF_IT))
        })
    })
}

/// A pattern that matches the same, but stops before the line break at the end.
pub fn without_line_end(text: &str, encoding: Encoding, old: &Hir) -> Option<String> {
    const REJOINED: usize = 2;
    [r"\r?\n", r"\n", r"\n?", r"\n+", r"\n*"].into_iter().find_map(|end| {
        let candidate = text.strip_suffix(end)?;
        let rejoined = parse(&format!("(?:{candidate}){end}"), encoding).ok()?;
        first_proved(encoding, old, &[rejoined], vec![candidate.to_owned()], &|dfa| {
            dfa.states.iter().all(|state| state.matches.contains(&OLD) == state.matches.contains(&REJOINED))
        })
    })
}

/// A pattern whose matches are those of a lazy one that stops as early as it can.
pub fn without_laziness(text: &str, encoding: Encoding, old: &Hir) -> Option<String> {
    if !old.properties().look_set().is_empty() {
        return None;
    }
    let greedy = ["*", "+", "?", "}"].iter().fold(text.to_owned(), |text, end| text.replace(&format!("{end}?"), end));
    let mut candidates = vec![greedy.clone()];
    if let HirKind::Concat(parts) = old.kind()
        && let Some(close) = parts.last().and_then(literal)
        && let Some(first) = close.chars().next()
    {
        candidates.push_all(delimited(parts, close));
        let first = escape(&first.to_string());
        candidates.push_all(replacements(&greedy, "[^", &format!("[^{first}")));
        candidates.push_all(replacements(&greedy, ".", &format!(r"[^{first}\n]")));
        candidates.push_all(replacements(&greedy, ".", &format!("[^{first}]")));
    }
    first_proved(encoding, old, &[], candidates, &has_only_the_shortest_matches)
}

fn has_only_the_shortest_matches(dfa: &Dfa) -> bool {
    let matches = |state, number| dfa.states[state].matches.contains(&number);
    let onward = |state| if matches(state, OLD) { Vec::new() } else { dfa.successors(state) };
    let up_to_a_match = crate::base::digraph::reachable(dfa.states.len(), dfa.starts.clone(), onward);
    let ends = up_to_a_match.iter().filter(|&state| matches(state, OLD));
    let beyond = dfa.reachable(ends.concat_map(|state| dfa.successors(state)).collect_vec());
    up_to_a_match.iter().all(|state| matches(state, OLD) == matches(state, NEW))
        && beyond.iter().all(|state| !matches(state, NEW))
}

fn literal(part: &Hir) -> Option<&str> {
    if let HirKind::Literal(literal) = part.kind() { str::from_utf8(&literal.0).ok() } else { None }
}

/// For `open.*?close`, where `close` is one character repeated and perhaps one other.
fn delimited(parts: &[Hir], close: &str) -> Option<String> {
    let [open, body, _] = parts else { return None };
    let (open, barred) = (escape(literal(open)?), escape(&barred_characters(body)));
    let first = close.chars().next()?;
    let last = close.trim_start_matches(first);
    let repeats = close.chars().count() - last.chars().count();
    let (run, first) = (escape(&first.to_string().repeat(repeats)), escape(&first.to_string()));
    let mut inside = (0..repeats).map(|shorter| format!("{}[^{first}{barred}]", first.repeat(shorter))).collect_vec();
    match (last.chars().count(), escape(last)) {
        (0, _) if repeats == 1 => Some(format!("{open}{}*{run}", inside[0])),
        (0, _) => Some(format!("{open}({})*{run}", inside.join("|"))),
        (1, last) => {
            inside.push(format!("{run}+[^{first}{last}{barred}]"));
            Some(format!("{open}({})*{run}+{last}", inside.join("|")))
        }
        _ => None,
    }
}

/// The first few characters that a repeated class lacks, as a dot lacks the line feed.
fn barred_characters(body: &Hir) -> String {
    const MOST: usize = 8;
    match (body.kind(), body.kind().subs()) {
        (HirKind::Class(Class::Unicode(class)), _) => {
            let mut others = class.clone();
            others.negate();
            others.iter().concat_map(|range| range.start()..=range.end()).take(MOST).collect()
        }
        (_, [inner]) => barred_characters(inner),
        _ => String::new(),
    }
}
