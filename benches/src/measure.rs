//! Times one run.

use std::hint::black_box;
use std::time::Duration;

use anyhow::Result;
use cpu_time::ThreadTime;

use crate::checksum::Checksum;
use crate::heap;

pub struct Sample {
    pub time: Duration,
    /// Absent for a contestant that does not parse.
    pub checksum: Option<u64>,
}

/// Times `parse` alone: its result is summed and dropped after the clock stops.
pub fn parser<'a, T: Checksum>(input: &'a str, parse: impl FnOnce(&'a str) -> Result<T>) -> Result<Sample> {
    let (time, output) = timed(|| parse(input))?;
    let output = output?;
    let checksum = Some(output.checksum());
    drop(output);
    heap::release();
    Ok(Sample { time, checksum })
}

/// Times `lex`, whose result is not comparable with a parser's.
pub fn lexer(input: &str, lex: fn(&str) -> Result<u64>) -> Result<Sample> {
    let (time, output) = timed(|| lex(input))?;
    output?;
    Ok(Sample { time, checksum: None })
}

/// Uses CPU time, which other processes disturb far less than they do the wall clock.
pub fn timed<T>(work: impl FnOnce() -> T) -> Result<(Duration, T)> {
    let start = ThreadTime::try_now()?;
    // Hiding the work and its result keeps it from being moved across the clock readings.
    let output = black_box(black_box(work)());
    Ok((start.try_elapsed()?, output))
}
