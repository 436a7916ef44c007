//! Makes the tokens of `%layout` from indentation, by Python's rules.
//!
//! The first token of a line is not given out until the line's indentation is *settled*: compared with that of the open
//! blocks, which takes one INDENT, some DEDENTs, or nothing.
//!
//! ```text
//! if a:
//!     x
//!       if b:     too far in: an error. It counts as a line of the block that it is in, and 6 is a *stray* column
//!       y         a block must start here, and this is further in than the block's own column: INDENT
//!     z           DEDENT
//! ```
//!
//! So no DEDENT comes that has no INDENT. But a slip may show only after the parser has closed the wrong blocks. The
//! block of a wrong line is therefore *shaken* until a line fits in its own column, and errors that the slip explains
//! are not reported (see `excuses.rs`).

use core::ops::Range;

use super::stacks::{StackId, Stacks};
use crate::input::rescan::{Change, Fits};
use crate::tables::{Layout, TokenKind};

const TAB_STOP: usize = 8;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Indentation {
    column: usize,
    /// The column if a tab were a space. Lines have to compare the same either way.
    characters: usize,
}

/// An open block.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Level {
    own: Indentation,
    /// The column of its last line, if that was wrong.
    stray: Option<usize>,
    /// Whether no line was indented for it so far. `own` is then that of the block around it.
    is_assumed: bool,
    /// Whether a second line has come that was not indented for it. None is then waited for.
    is_flat: bool,
    is_mixed: bool,
    is_shaken: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Phase {
    /// The line has no token so far.
    #[default]
    Blank,
    Settling,
    /// The line should have been indented, and its block opens all the same.
    Assuming,
    Inside,
}

/// The last line that has a token.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Line {
    indentation: Indentation,
    /// Where its white space ends.
    end: usize,
    /// Where its first token starts.
    pub first: usize,
    /// The same, for the line before it.
    pub previous: usize,
    pub has_dedented: bool,
    pub previous_has_dedented: bool,
}

/// What is wrong with a line's indentation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Slip {
    TooFarIn,
    TooFarOut,
    BetweenBlocks,
    MissingBlock,
    MixedTabs,
}

impl Slip {
    pub fn message(self) -> &'static str {
        match self {
            Self::TooFarIn => "unexpected indent",
            Self::TooFarOut => "unexpected dedent: the block cannot end here",
            Self::BetweenBlocks => "this indentation matches no outer block",
            Self::MissingBlock => "expected an indented block",
            Self::MixedTabs => "tabs and spaces are mixed inconsistently in this indentation",
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Lines {
    level: Level,
    outer: StackId,
    open_brackets: usize,
    /// Where the current line starts.
    start: usize,
    phase: Phase,
    pub(super) line: Line,
    /// If the last token is a wrong indent: how it is wrong, and whether its blocks were shaken before.
    pub(super) slip: Option<(Slip, bool)>,
    /// The start of the last first token that shook its block. A repair has its line settled again.
    pub(super) erred_at: Option<usize>,
    /// Whether the parser may have other blocks and brackets open than those that are counted here.
    pub(super) is_adrift: bool,
}

/// What settling a line takes next.
pub(super) enum Step {
    Indent(Range<usize>),
    Dedent,
    Wrong(Range<usize>, Slip),
}

impl Lines {
    #[inline(always)]
    pub(crate) fn is_blank(&self) -> bool {
        self.phase == Phase::Blank
    }

    #[inline(always)]
    pub(super) fn is_settling(&self) -> bool {
        matches!(self.phase, Phase::Settling | Phase::Assuming)
    }

    pub(crate) fn is_in_brackets(&self) -> bool {
        self.open_brackets > 0
    }

    pub(super) fn is_wrong(&self) -> bool {
        self.slip.is_some()
    }

    pub(super) fn is_shaken(&self) -> bool {
        self.level.is_shaken
    }

    /// Notes that the first token of this line is an error which a slip could explain.
    pub(super) fn shake(&mut self) {
        (self.level.is_shaken, self.erred_at) = (true, Some(self.line.first));
    }

    /// Counts the brackets among the tokens that the parser has taken.
    #[inline(always)]
    pub fn take(&mut self, layout: &Layout, kind: TokenKind) {
        let is_in = |side: usize| usize::from(layout.brackets.iter().any(|pair| pair[side] == kind.0));
        self.open_brackets = (self.open_brackets + is_in(0)).saturating_sub(is_in(1));
    }

    /// Keeps in step with a parser that recovers.
    pub(super) fn note(&mut self, layout: &Layout, levels: &mut Stacks<Level>, change: Change) {
        match change {
            Change::Inserted(kind) if kind == layout.indent => self.assume_block(levels, None),
            Change::Inserted(kind) if kind == layout.dedent => self.merge_block(levels),
            Change::Deleted(kind) | Change::Skipped(kind) if kind == layout.indent => self.merge_block(levels),
            Change::Taken(kind) | Change::Inserted(kind) => self.take(layout, kind),
            // The two lines are one, so the second's indentation means nothing. A NEWLINE that was made ends no line.
            Change::Deleted(kind) if kind == layout.newline && self.start > self.line.first => {
                self.phase = Phase::Inside
            }
            Change::Deleted(_) | Change::Skipped(_) => {}
            Change::Abandoned => self.is_adrift = true,
        }
    }

    fn open_block(&mut self, levels: &mut Stacks<Level>, level: Level) {
        self.outer = levels.push(self.outer, self.level);
        self.level = level;
    }

    fn assume_block(&mut self, levels: &mut Stacks<Level>, stray: Option<usize>) {
        self.open_block(levels, Level { stray, is_assumed: true, is_flat: false, is_shaken: true, ..self.level });
    }

    fn close_block(&mut self, levels: &Stacks<Level>) -> Option<()> {
        let (around, outer) = levels.pop(self.outer)?;
        (self.level, self.outer) = (Level { is_shaken: around.is_shaken || self.level.is_shaken, ..around }, outer);
        Some(())
    }

    /// Makes the lines of the innermost block strays of that around it.
    fn merge_block(&mut self, levels: &Stacks<Level>) {
        let inner = self.level;
        if self.close_block(levels).is_some() && !inner.is_assumed {
            (self.level.stray, self.level.is_shaken) = (Some(inner.own.column), true);
        }
    }

    /// Whether line ends are skipped. Brackets that the parser has given up do not count.
    #[inline(always)]
    fn joins_lines(&mut self, layout: &Layout, fits: &mut Fits) -> bool {
        if self.open_brackets > 0 && self.is_adrift && fits(layout.newline) {
            self.open_brackets = 0;
        }
        self.open_brackets > 0
    }

    /// Notes a match of NEWLINE, and tells whether it is a token.
    #[inline]
    pub(super) fn end_line(&mut self, layout: &Layout, bytes: &[u8], matched: Range<usize>, fits: &mut Fits) -> bool {
        if self.joins_lines(layout, fits) {
            return false;
        }
        // The pattern may take the next line's white space too.
        let line_end = bytes[matched.clone()].iter().rposition(|byte| matches!(byte, b'\n' | b'\r'));
        self.start = line_end.map_or(matched.end, |at| matched.start + at + 1);
        core::mem::take(&mut self.phase) != Phase::Blank
    }

    /// Notes that a line's first token starts at `first`.
    pub(super) fn begin_line(&mut self, bytes: &[u8], first: usize) {
        let (mut indentation, mut end) = (Indentation::default(), self.start);
        loop {
            let Indentation { column, characters } = indentation;
            indentation = match bytes.get(end) {
                Some(b' ') => Indentation { column: column + 1, characters: characters + 1 },
                Some(b'\t') => Indentation { column: (column / TAB_STOP + 1) * TAB_STOP, characters: characters + 1 },
                Some(b'\x0c') => Indentation::default(),
                _ => break,
            };
            end += 1;
        }
        let Line { first: previous, has_dedented: previous_has_dedented, .. } = self.line;
        self.line = Line { indentation, end, first, previous, has_dedented: false, previous_has_dedented };
        self.phase = Phase::Settling;
    }

    /// `None` once the line is settled. `first_fits` tells whether the parser can take its first token as things are.
    pub(super) fn settle(
        &mut self,
        layout: &Layout,
        levels: &mut Stacks<Level>,
        first_fits: bool,
        fits: &mut Fits,
    ) -> Option<Step> {
        let (Line { indentation, has_dedented, .. }, level) = (self.line, self.level);
        let (column, own, space) = (indentation.column, level.own.column, self.start..self.line.end);
        if core::mem::replace(&mut self.phase, Phase::Inside) == Phase::Assuming {
            self.assume_block(levels, Some(column).filter(|&column| column == own));
            return Some(Step::Indent(space));
        }
        let needs_block = !first_fits && !has_dedented && fits(layout.indent);
        let (last, least) = (level.stray.unwrap_or(own), level.stray.map_or(own, |stray| stray.min(own)));
        let may_open = !has_dedented && column > last && column != own && !level.is_assumed;
        if needs_block && column > least || may_open && fits(layout.indent) {
            if column > own && indentation.characters <= level.own.characters && !level.is_mixed {
                (self.level.is_mixed, self.phase) = (true, Phase::Settling);
                return Some(self.wrong(levels, Slip::MixedTabs));
            }
            self.open_block(levels, Level { own: indentation, is_mixed: level.is_mixed, ..Level::default() });
            return Some(Step::Indent(space));
        }
        if needs_block && (column == least || !fits(layout.dedent)) {
            self.phase = Phase::Assuming;
            return Some(self.wrong(levels, Slip::MissingBlock));
        }
        if level.is_assumed {
            if column > own && !level.is_flat {
                self.level = Level { own: indentation, stray: None, is_assumed: false, ..level };
                return None;
            }
        } else if column == own {
            let has_erred = self.erred_at == Some(self.line.first);
            (self.level.stray, self.level.is_shaken) = (None, level.is_shaken && !first_fits || has_erred);
            let is_mixed = indentation.characters != level.own.characters;
            self.level.is_mixed |= is_mixed;
            return (is_mixed && !level.is_mixed).then(|| self.wrong(levels, Slip::MixedTabs));
        }
        if level.stray == Some(column) && (first_fits || !level.is_assumed) {
            self.level.is_flat = level.is_assumed;
            self.level.is_shaken &= !level.is_assumed;
            return None;
        }
        let around = levels.pop(self.outer).filter(|_| column < least || level.is_assumed);
        let is_outside = around.is_some_and(|(it, _)| column <= it.own.column.max(it.stray.unwrap_or(0)));
        // A line between two blocks goes with the inner one, unless its first token cannot stand there.
        if is_outside && !first_fits || (is_outside || !first_fits && around.is_some()) && fits(layout.dedent) {
            self.close_block(levels);
            (self.line.has_dedented, self.phase) = (true, Phase::Settling);
            return Some(Step::Dedent);
        }
        if is_outside {
            return Some(self.wrong(levels, Slip::TooFarOut));
        }
        self.level.stray = Some(column);
        Some(self.wrong(levels, if column > last && !has_dedented { Slip::TooFarIn } else { Slip::BetweenBlocks }))
    }

    fn wrong(&mut self, levels: &Stacks<Level>, slip: Slip) -> Step {
        let was_shaken = self.level.is_shaken || levels.pop(self.outer).is_some_and(|(around, _)| around.is_shaken);
        (self.slip, self.level.is_shaken) = (Some((slip, was_shaken)), true);
        Step::Wrong(self.start..self.line.end, slip)
    }

    /// The next of the tokens that are made at the end of the input.
    pub(super) fn finish(&mut self, layout: &Layout, levels: &Stacks<Level>, fits: &mut Fits) -> Option<TokenKind> {
        if self.joins_lines(layout, fits) {
            return None;
        }
        self.start = self.start.min(self.line.first);
        if core::mem::take(&mut self.phase) != Phase::Blank {
            return Some(layout.newline);
        }
        self.close_block(levels).map(|()| layout.dedent)
    }
}
