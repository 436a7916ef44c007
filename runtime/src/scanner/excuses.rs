//! Tells the errors that only follow from an earlier one. They are mended like any other, but not reported.
//!
//! ```text
//! if a:
//!     x
//! y           the slip, which is valid: it ends the `if`
//!     z       the error: unexpected indent
//! else:       no `if` is open, but the block is shaken, so this is excused
//! ```

use super::layout::{Lines, Slip};
use super::place::Lexed;
use crate::input::rescan::Fits;
use crate::tables::{Layout, TokenKind};

/// What is known of the errors so far.
#[derive(Default)]
pub(super) struct Excuses {
    /// The line of the last one, by the start of its first token.
    line: Option<usize>,
    /// Whether that was a line in a wrong column, which layout itself has mended.
    was_misplaced: bool,
    /// Whether an invalid token has taken the rest of the input, and with it whatever should have closed things.
    has_lost_the_rest: bool,
}

impl Excuses {
    /// Notes an error at `token`. `lines` are those just after it.
    pub fn excuse(
        &mut self,
        token: Lexed,
        is_last: bool,
        layout: Option<&Layout>,
        lines: &mut Lines,
        fits: &mut Fits,
    ) -> bool {
        let had_lost_the_rest = self.has_lost_the_rest;
        self.has_lost_the_rest |= token.kind == TokenKind::INVALID && is_last;
        let Some(layout) = layout.filter(|_| !had_lost_the_rest) else { return had_lost_the_rest };
        let line = lines.line;
        let (is_again, follows_error) = (self.line == Some(line.first), self.line == Some(line.previous));
        let is_first = token.span.start == line.first && token.kind != TokenKind::INVALID;
        let is_excused = match lines.slip {
            // The repair of the line before may have made a header of it, or unmade one.
            Some((Slip::TooFarIn, _)) => follows_error && !self.was_misplaced,
            Some((Slip::MissingBlock, _)) => follows_error,
            Some((Slip::BetweenBlocks | Slip::TooFarOut, was_shaken)) => was_shaken,
            Some((Slip::MixedTabs, _)) => false,
            None if token.kind == layout.dedent => {
                lines.is_shaken() || is_again || lines.is_adrift && !fits(layout.indent)
            }
            None if token.kind == TokenKind::END => {
                lines.is_shaken() && !lines.is_in_brackets() || lines.is_adrift && fits(layout.dedent)
            }
            // A repair that starts at a line's first token may need more of the line.
            None if lines.erred_at == Some(line.first) => token.kind != TokenKind::INVALID,
            None => is_first && lines.is_shaken(),
        };
        if is_first && (line.has_dedented || line.previous_has_dedented || lines.is_shaken()) {
            lines.shake();
        }
        self.line = Some(line.first);
        self.was_misplaced = lines.slip.is_some_and(|(slip, _)| slip != Slip::MixedTabs);
        is_excused
    }
}
