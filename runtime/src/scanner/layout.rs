//! Makes the tokens of `%layout` from indentation, by Python's rules.
//!
//! The first token of a line is not given out until the line's indentation is *settled*: compared with that of the open
//! blocks, which takes one INDENT, some DEDENTs, or nothing.
//!
//! A line with a wrong indentation is one error. It then counts as part of the block that it is in, as do the lines
//! after it in the same column, so no DEDENT comes that has no INDENT.

use core::ops::Range;

use super::choose::Fits;
use super::stacks::{StackId, Stacks};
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
}

impl Level {
    fn column(self) -> usize {
        self.stray.unwrap_or(self.own.column)
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Phase {
    /// The line has no token so far.
    #[default]
    Blank,
    Settling(Line),
    Inside,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Line {
    indentation: Indentation,
    /// Where its white space ends.
    end: usize,
    first_token: TokenKind,
    has_dedented: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Lines {
    level: Level,
    outer: StackId,
    open_brackets: usize,
    /// Where the current line starts.
    start: usize,
    phase: Phase,
}

/// What settling a line takes next.
pub(super) enum Step {
    Indent(Range<usize>),
    Dedent,
    Wrong(Range<usize>, &'static str),
}

impl Lines {
    #[inline(always)]
    pub(super) fn is_blank(&self) -> bool {
        self.phase == Phase::Blank
    }

    #[inline(always)]
    pub(super) fn is_settling(&self) -> bool {
        matches!(self.phase, Phase::Settling(_))
    }

    /// Counts the brackets among the tokens that the parser has taken.
    #[inline(always)]
    pub fn take(&mut self, layout: &Layout, kind: TokenKind) {
        for &[open, close] in layout.brackets {
            self.open_brackets =
                (self.open_brackets + usize::from(kind.0 == open)).saturating_sub(usize::from(kind.0 == close));
        }
    }

    /// Notes a match of NEWLINE, and tells whether it is a token.
    #[inline]
    pub(super) fn end_line(&mut self, bytes: &[u8], matched: Range<usize>) -> bool {
        if self.open_brackets > 0 {
            return false;
        }
        // The pattern may take the next line's white space too.
        let line_end = bytes[matched.clone()].iter().rposition(|byte| matches!(byte, b'\n' | b'\r'));
        self.start = line_end.map_or(matched.end, |at| matched.start + at + 1);
        core::mem::take(&mut self.phase) != Phase::Blank
    }

    /// Notes the first token of a line.
    pub(super) fn begin_line(&mut self, bytes: &[u8], first_token: TokenKind) {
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
        self.phase = Phase::Settling(Line { indentation, end, first_token, has_dedented: false });
    }

    /// `None` once the line is settled. With `is_careful`, an INDENT that the parser cannot take is found out here.
    pub(super) fn settle(
        &mut self,
        layout: &Layout,
        levels: &mut Stacks<Level>,
        is_careful: bool,
        fits: &mut Fits,
    ) -> Option<Step> {
        const MIXED: &str = "tabs and spaces are mixed inconsistently in this indentation";
        let Phase::Settling(line) = core::mem::replace(&mut self.phase, Phase::Inside) else { return None };
        let (Indentation { column, characters }, Level { own, stray }) = (line.indentation, self.level);
        let space = self.start..line.end;
        if column == own.column && (stray.is_none_or(|stray| stray > column) || !fits(layout.indent)) {
            self.level.stray = None;
            return (characters != own.characters).then_some(Step::Wrong(space, MIXED));
        }
        if stray == Some(column) {
            return None;
        }
        if column > self.level.column() && !line.has_dedented && (!is_careful && stray.is_none() || fits(layout.indent))
        {
            if stray.is_none() && characters <= own.characters {
                // After the error, the block opens all the same.
                let indentation = Indentation { column, characters: own.characters + 1 };
                self.phase = Phase::Settling(Line { indentation, ..line });
                return Some(Step::Wrong(space, MIXED));
            }
            self.outer = levels.push(self.outer, self.level);
            self.level = Level { own: line.indentation, stray: None };
            return Some(Step::Indent(space));
        }
        // A line between two blocks goes with the inner one, unless its first token cannot stand there.
        let is_too_far_in = column > self.level.column();
        if let Some((around, outer)) = levels.pop(self.outer)
            && !is_too_far_in
            && (column <= around.column().max(around.own.column) || !fits(line.first_token))
        {
            (self.level, self.outer) = (around, outer);
            self.phase = Phase::Settling(Line { has_dedented: true, ..line });
            return Some(Step::Dedent);
        }
        self.level.stray = Some(column);
        let is_indent = is_too_far_in && !line.has_dedented;
        Some(Step::Wrong(
            space,
            if is_indent { "unexpected indent" } else { "this indentation matches no outer block" },
        ))
    }

    /// The next of the tokens that are made at the end of the input.
    pub(super) fn finish(&mut self, layout: &Layout, levels: &Stacks<Level>) -> Option<TokenKind> {
        if self.open_brackets > 0 {
            return None;
        }
        if core::mem::take(&mut self.phase) != Phase::Blank {
            return Some(layout.newline);
        }
        (self.level, self.outer) = levels.pop(self.outer)?;
        Some(layout.dedent)
    }
}
