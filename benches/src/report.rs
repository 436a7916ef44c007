//! Prints the timings of a race.

use anyhow::{Context, Result};

use crate::harness::Timing;
use crate::table::{self, Table};

pub fn print(title: &str, input_bytes: usize, baseline: &str, timings: &[Timing]) -> Result<()> {
    let reference = timings
        .iter()
        .find(|timing| timing.contestant == baseline)
        .with_context(|| format!("{baseline} did not run"))?;
    let megabytes = input_bytes as f64 / 1e6;

    let table = Table::start(
        &format!("{title} ({megabytes:.1} MB)"),
        ["contestant", "ms", "MB/s", &format!("time / {baseline}"), "median ratio"],
    )?;
    for timing in timings {
        table.row([
            timing.contestant.into(),
            table::milliseconds(timing.best()),
            format!("{:.0}", megabytes / timing.best().as_secs_f64()),
            table::ratio(timing.best(), reference.best()),
            format!("{:.2}", timing.median_ratio(reference)),
        ])?;
    }
    Ok(())
}
