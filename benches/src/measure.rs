//! Times one run.

use std::hint::black_box;
use std::time::Duration;

use anyhow::Result;
use cpu_time::ThreadTime;

use crate::checksum::Checksum;

pub struct Sample {
    pub time: Duration,
    /// Absent for a contestant that does not parse.
    pub checksum: Option<u64>,
}

/// Times `parse` alone: its result is summed and dropped after the clock stops.
pub fn parser<'a, T: Checksum>(input: &'a str, parse: fn(&'a str) -> Result<T>) -> Result<Sample> {
    let (time, output) = timed(input, parse)?;
    let checksum = Some(output.checksum());
    drop(output);
    settle_allocator();
    Ok(Sample { time, checksum })
}

/// Times `lex`, whose result is not comparable with a parser's.
pub fn lexer(input: &str, lex: fn(&str) -> Result<u64>) -> Result<Sample> {
    let (time, _) = timed(input, lex)?;
    Ok(Sample { time, checksum: None })
}

/// Uses CPU time, which other processes disturb far less than they do the wall clock.
fn timed<'a, T>(input: &'a str, work: fn(&'a str) -> Result<T>) -> Result<(Duration, T)> {
    let start = ThreadTime::try_now()?;
    // Hiding the function keeps it from being inlined here and moved across the clock readings.
    let output = black_box(work)(input)?;
    Ok((start.try_elapsed()?, output))
}

/// glibc puts off merging small freed blocks until the next large request. Without one here,
/// a contestant could pay for the tree of the one before it.
fn settle_allocator() {
    drop(black_box(Vec::<u8>::with_capacity(64 * 1024)));
}
