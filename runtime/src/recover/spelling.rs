//! Tells a misspelt keyword.

use super::window::Window;
use crate::error::{Expected, literal_text};
use crate::input::Input;
use crate::input::rescan::{Change, Mark};
use crate::probe::Probe;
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

/// A name that stands for a keyword.
pub(super) struct Misspelling {
    pub keyword: TokenKind,
    /// What could have come after the name.
    pub expected: Expected,
    pub after_name: (Mark, Probe),
}

/// If the next token is a name that fits and the one after it does not: a keyword like the name with
/// which the input goes on well.
pub(super) fn keyword_before_error<'input, I: Input<'input>>(
    recognizer: &mut Recognizer,
    window: &mut Window<'input, I>,
    word: &str,
    kind: TokenKind,
) -> Option<Misspelling> {
    /// More than for other repairs, as the name may well be meant.
    const PROOF: usize = 4;
    const MOST_STEPS: usize = 256;
    let spec = recognizer.spec;
    if !word.starts_with(char::is_alphabetic) || literal_text(spec.tokens[kind.index()]).is_some() {
        return None;
    }
    let (start, mut after_name, steps) = (window.mark(), recognizer.probe(), &mut { MOST_STEPS });
    let past_word = window.look(start, recognizer, &after_name)?.after;
    after_name.take(spec, &recognizer.stack, kind, steps)?.then_some(())?;
    let past_name = window.changed(past_word, Change::Taken(kind));
    let second = window.look(past_name, recognizer, &after_name)?.kind;
    if after_name.clone().take(spec, &recognizer.stack, second, steps)? {
        return None;
    }
    let mut goes_on_well = |keyword: TokenKind| {
        let (mut probe, steps) = (recognizer.probe(), &mut { MOST_STEPS });
        let (mut kind, mut mark) = (keyword, past_word);
        for proved in 0.. {
            probe.take(spec, &recognizer.stack, kind, steps)?.then_some(())?;
            if kind == TokenKind::END || proved == PROOF {
                break;
            }
            mark = window.changed(mark, Change::Taken(kind));
            let seen = window.look(mark, recognizer, &probe)?;
            (kind, mark) = (seen.kind, seen.after);
        }
        Some(keyword)
    };
    let keyword =
        spec.real_tokens().filter(|it| is_slip_for(word, spec.tokens[it.index()])).find_map(&mut goes_on_well)?;
    let expected =
        Expected::collect(spec, |token| recognizer.fit_cache.fits(spec, &recognizer.stack, &after_name, token));
    Some(Misspelling { keyword, expected, after_name: (past_name, after_name) })
}
