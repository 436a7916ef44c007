//! Prints timings as Markdown.

use std::io::Write;

use anyhow::{Context, Result};

use crate::contestants::BASELINE;
use crate::harness::Timing;
use crate::workloads::{Mode, Workload};

pub fn write_table(
    out: &mut impl Write,
    workload: Workload,
    mode: Mode,
    input_bytes: usize,
    timings: &[Timing],
) -> Result<()> {
    let baseline = timings
        .iter()
        .find(|timing| timing.contestant == BASELINE)
        .with_context(|| format!("{BASELINE} did not run"))?;
    let megabytes = input_bytes as f64 / 1e6;

    writeln!(out, "\n### {workload}, {mode} ({megabytes:.1} MB)\n")?;
    writeln!(out, "| contestant | ms | MB/s | time / {BASELINE} |")?;
    writeln!(out, "|---|--:|--:|--:|")?;
    for Timing { contestant, best } in timings {
        let milliseconds = best.as_secs_f64() * 1e3;
        let speed = megabytes / best.as_secs_f64();
        let ratio = best.div_duration_f64(baseline.best);
        writeln!(out, "| {contestant} | {milliseconds:.1} | {speed:.0} | {ratio:.2} |")?;
    }
    Ok(())
}
