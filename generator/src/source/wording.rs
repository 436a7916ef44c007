//! Pieces of messages.

use crate::base::CollectVec;

/// `1 rule`, `2 rules`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `a`, `a or b`, `a, b or c`; a long list is cut short.
pub fn list(items: impl IntoIterator<Item = impl Into<String>>, conjunction: &str) -> String {
    const MOST_SHOWN: usize = 8;
    let mut items: Vec<String> = items.into_iter().map(Into::into).collect_vec();
    if items.len() > MOST_SHOWN + 1 {
        let more = items.drain(MOST_SHOWN..).count();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, most @ [_, ..])) => format!("{} {conjunction} {last}", most.join(", ")),
        _ => items.concat(),
    }
}

/// One line that cannot steer a terminal, end a comment, or reorder the text around it.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// The candidate that `wrong` is most likely a slip for.
pub fn closest<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_COMPARED: usize = 100;
    let allowed = wrong.len().div_ceil(3).min(wrong.len().saturating_sub(1));
    let wrong = wrong.to_lowercase();
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(wrong.len()) <= allowed && candidate.len() <= LONGEST_COMPARED)
        .map(|candidate| (strsim::osa_distance(&wrong, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}
