//! Where actions stand.
//!
//! Those of a rule share the column that leaves the fewest of them on a line of their own. Here 28 would not suit the
//! second alternative and 32 suits both, so further columns gain nothing:
//!
//! ```text
//!     : NAME                      { vec![$1] }
//!     | arguments ',' argument    { $1.push($3); $1 }
//! ```

use super::landmarks::{Kind, is_blank};
use super::tokens::Token;
use super::writer::{LINE_WIDTH, Writer, width};

/// Where the symbols of an alternative start.
pub const SYMBOL_COLUMN: usize = 6;
/// For actions that are too wide for their rule's column.
const FIRST_COLUMN: usize = 8;
/// Short rules all have this column, which keeps a file from looking ragged.
const USUAL_COLUMN: usize = 28;
/// Further to the right, the eye loses the line from a short alternative to its action.
const LAST_COLUMN: usize = 64;
const COLUMN_STEP: usize = 4;

/// The measures of an alternative that ends in an action of one line.
pub struct Row {
    /// The column after the symbols, unless a comment ends their line.
    pub symbols_end: Option<usize>,
    pub action_width: usize,
    pub is_lone_literal: bool,
}

pub struct Columns {
    shared: usize,
    /// For the actions that do not fit there behind their symbols.
    overflow: usize,
    least_spaces: usize,
}

impl Columns {
    /// The first choice is the column of an action in `rule` that cannot move.
    pub fn choose(rows: &[Row], rule: &[Token]) -> Self {
        let longest = rows.iter().filter_map(|row| row.symbols_end).max().unwrap_or_default();
        let at = |shared, least_spaces| Self { shared, overflow: shared, least_spaces };
        // A table of operators or keywords is set close.
        let close = rows.iter().all(|row| row.is_lone_literal).then(|| at(longest + 1, 1));
        let last = if rows.len() == 1 { LINE_WIDTH } else { LAST_COLUMN };
        let narrower = (FIRST_COLUMN..USUAL_COLUMN).step_by(COLUMN_STEP).rev();
        let stops = (USUAL_COLUMN..=last).step_by(COLUMN_STEP).chain(narrower).map(|column| at(column, 2));
        let mut fixed = rule.iter().filter_map(closing_indentation).filter(|before| is_spaces(before)).map(str::len);
        let preferred = fixed.find(|&column| column >= FIRST_COLUMN).map(|column| at(column, 2));
        let candidates = preferred.into_iter().chain(close).chain(stops);
        let misfits = |columns: &Self| rows.iter().filter(|row| !columns.fits(row)).count();
        let mut best = candidates.min_by_key(misfits).unwrap_or(at(FIRST_COLUMN, 2));
        if rows.iter().any(|row| best.shared + row.action_width > LINE_WIDTH) {
            best.overflow = FIRST_COLUMN;
        }
        best
    }

    fn fits(&self, row: &Row) -> bool {
        row.symbols_end.is_some_and(|end| end + self.least_spaces <= self.shared)
            && self.shared + row.action_width <= LINE_WIDTH
    }

    pub fn write(&self, writer: &mut Writer, action: &Token, row: &Row) {
        writer.at_column(action, if self.fits(row) { self.shared } else { self.overflow }, self.least_spaces);
    }
}

/// The block of the action that `tokens` start with, if it has several lines.
pub fn long_block<'a>(tokens: &'a [Token<'a>]) -> Option<&'a Token<'a>> {
    tokens.iter().find(|token| token.kind == Kind::Code).filter(|block| block.has_line_break())
}

/// The white space before the closing brace, if that starts its line.
fn closing_indentation<'a>(block: &Token<'a>) -> Option<&'a str> {
    let (_, last_line) = block.text.rsplit_once('\n')?;
    last_line.strip_suffix('}').filter(|before| before.chars().all(is_blank))
}

/// Tabs are as wide as an editor likes, so only spaces line up with other text.
fn is_spaces(indentation: &str) -> bool {
    indentation.bytes().all(|byte| byte == b' ')
}

/// Writes the first token of an action of several lines. Their text does not move, so the action opens above its
/// closing brace, or else in the column that it had.
pub fn write_long(writer: &mut Writer, first: &Token, block: &Token) {
    let had_own_line = writer.started_line(first.start);
    match closing_indentation(block) {
        Some(indentation) if had_own_line || writer.must_break() => writer.indented(first, indentation),
        Some(indentation) if width(indentation) <= SYMBOL_COLUMN => writer.after_spaces(first, 1),
        Some(indentation) if is_spaces(indentation) => {
            writer.at_column(first, indentation.len(), 1);
        }
        Some(indentation) => writer.indented(first, indentation),
        None if had_own_line => writer.indented(first, writer.old_prefix(first.start)),
        None => writer.at_column(first, width(writer.old_prefix(first.start)), 1),
    }
}
