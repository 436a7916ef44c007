//! Tells a misspelt keyword.

use super::window::Window;
use crate::error::{Expected, literal_text};
use crate::input::Input;
use crate::recognizer::Recognizer;
use crate::tables::TokenKind;

const LONGEST_WORD: usize = 32;

/// Whether `word` is a few keystrokes from the keyword with that display name.
pub(super) fn is_slip_for(word: &str, name: &str) -> bool {
    let is_word = |text: &str| (2..=LONGEST_WORD).contains(&text.len()) && text.starts_with(char::is_alphabetic);
    literal_text(name).is_some_and(|keyword| {
        is_word(word) && is_word(keyword) && distance(word.as_bytes(), keyword.as_bytes()) <= (keyword.len() + 1) / 3
    })
}

/// Insertions, deletions, replacements and swaps of neighbours, ignoring case.
fn distance(left: &[u8], right: &[u8]) -> usize {
    let same = |i: usize, j: usize| left[i - 1].eq_ignore_ascii_case(&right[j - 1]);
    let mut table = [[0; LONGEST_WORD + 1]; LONGEST_WORD + 1];
    for (i, j) in (0..=left.len()).flat_map(|i| (0..=right.len()).map(move |j| (i, j))) {
        table[i][j] = match (i, j) {
            (0, _) | (_, 0) => i + j,
            _ => {
                let swapped = if i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j) {
                    table[i - 2][j - 2] + 1
                } else {
                    usize::MAX
                };
                swapped
                    .min(table[i - 1][j] + 1)
                    .min(table[i][j - 1] + 1)
                    .min(table[i - 1][j - 1] + usize::from(!same(i, j)))
            }
        };
    }
    table[left.len()][right.len()]
}

/// If the next token is a name that fits and the one after it does not: a keyword like the name with
/// which the input goes on well, and what was expected after the name.
pub(super) fn keyword_before_error<'input, I: Input<'input>>(
    recognizer: &mut Recognizer,
    window: &mut Window<'input, I>,
    word: &str,
    kind: TokenKind,
) -> Option<(TokenKind, Expected)> {
    /// More than for other repairs, as the name may well be meant.
    const PROOF: usize = 4;
    const MOST_STEPS: usize = 256;
    let (spec, stack) = (recognizer.spec, &recognizer.stack);
    if !word.starts_with(char::is_alphabetic) || literal_text(spec.tokens[kind.index()]).is_some() {
        return None;
    }
    let mut after_name = recognizer.probe();
    let steps = &mut { MOST_STEPS };
    if !after_name.take(spec, stack, kind, steps)?
        || after_name.clone().take(spec, stack, window.token(1).kind, steps)?
    {
        return None;
    }
    let keyword =
        spec.real_tokens().filter(|keyword| is_slip_for(word, spec.tokens[keyword.index()])).find(|&keyword| {
            let (mut probe, steps) = (recognizer.probe(), &mut { MOST_STEPS });
            let mut has_ended = false;
            let mut onward = [keyword].into_iter().chain((1..=PROOF).map(|offset| window.token(offset).kind));
            onward.all(|next| {
                core::mem::replace(&mut has_ended, next == TokenKind::END)
                    || probe.take(spec, stack, next, steps) == Some(true)
            })
        })?;
    let fit_cache = &mut recognizer.fit_cache;
    Some((keyword, Expected::collect(spec, |token| fit_cache.fits(spec, &recognizer.stack, &after_name, token))))
}
