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
        .map(|candidate| (edit_distance(&wrong, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// Counts insertions, deletions, replacements and swaps of neighbours. A crate for this would cost each user more to build.
fn edit_distance(left: &str, right: &str) -> usize {
    let (left, right) = (left.chars().collect_vec(), right.chars().collect_vec());
    // The distances between their starts: `table[i * width + j]` is for `left[..i]` and `right[..j]`.
    let (width, mut table) = (right.len() + 1, Vec::<usize>::new());
    for i in 0..=left.len() {
        for j in 0..width {
            let (here, mut least) = (table.len(), i + j);
            if i > 0 && j > 0 {
                let replaced = table[here - width - 1] + usize::from(left[i - 1] != right[j - 1]);
                least = replaced.min(table[here - 1] + 1).min(table[here - width] + 1);
            }
            if i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1] {
                least = least.min(table[here - 2 * width - 2] + 1);
            }
            table.push(least);
        }
    }
    table[table.len() - 1]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_slip_counts_once() {
        let cases = [("", "", 0), ("", "ab", 2), ("token", "tokne", 1), ("kitten", "sitting", 3), ("é", "e", 1)];
        // A swapped pair is not edited again.
        for (left, right, distance) in cases.into_iter().chain([("ca", "abc", 3)]) {
            assert_eq!([edit_distance(left, right), edit_distance(right, left)], [distance; 2], "{left} {right}");
        }
    }
}
