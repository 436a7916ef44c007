//! Prints Markdown tables, a row at a time, since rows can be slow to come.

use std::io::{self, Write};
use std::time::Duration;

pub struct Table<const COLUMNS: usize>(());

impl<const COLUMNS: usize> Table<COLUMNS> {
    /// The first column names the row, and the others hold figures.
    pub fn start(title: &str, headings: [&str; COLUMNS]) -> io::Result<Self> {
        let (headings, rule) = (headings.join(" | "), "--:|".repeat(COLUMNS - 1));
        writeln!(io::stdout(), "\n### {title}\n\n| {headings} |\n|---|{rule}")?;
        Ok(Self(()))
    }

    pub fn row(&self, cells: [String; COLUMNS]) -> io::Result<()> {
        writeln!(io::stdout(), "| {} |", cells.join(" | "))
    }
}

pub fn note(text: &str) -> io::Result<()> {
    writeln!(io::stdout(), "\n{text}")
}

pub fn milliseconds(time: Duration) -> String {
    format!("{:.1}", time.as_secs_f64() * 1e3)
}

pub fn ratio(time: Duration, reference: Duration) -> String {
    format!("{:.2}", time.div_duration_f64(reference))
}

pub fn kilobytes(bytes: isize) -> String {
    format!("{:.1}", bytes as f64 / 1e3)
}
