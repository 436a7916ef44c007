//! How grmgen's time and memory grow with the input.

use std::num::NonZeroUsize;
use std::time::Duration;

use anyhow::Result;

use crate::contestants::{self, CONTESTANTS};
use crate::heap;
use crate::measure::{self, Sample};
use crate::table::{self, Table};
use crate::workloads::{Mode, Workload, sql};

/// Both are too large for a core's own caches, which would favour the smaller.
const INPUT_BYTES: [usize; 2] = [5_000_000, 50_000_000];

#[derive(clap::Parser)]
pub struct Options {
    /// How many times each input is parsed; the best time counts
    #[arg(long, value_name = "N", default_value = "5")]
    rounds: NonZeroUsize,
}

pub fn print(options: &Options) -> Result<()> {
    let table = Table::start(
        "Ten times the input, fold",
        ["parser", "ms, 5 MB", "ms, 50 MB", "time ratio", "peak heap, kB, 5 MB", "peak heap, kB, 50 MB"],
    )?;
    for workload in Workload::ALL {
        let inputs = INPUT_BYTES.map(|bytes| workload.input(bytes));
        for parser in CONTESTANTS.iter().filter(|each| each.name.starts_with("grmgen")) {
            let run = |input: &str| (parser.run)(workload, Mode::Fold, input);
            table.row(row(format!("{}, {workload}", parser.name), &inputs, options.rounds, run)?)?;
        }
    }
    let run = |input: &str| measure::parser(input, contestants::sql::grmgen_fold);
    table.row(row("grmgen-lalr, sql".into(), &INPUT_BYTES.map(sql::input), options.rounds, run)?)?;
    Ok(table::note(&format!("Thread CPU time, minimum of {} rounds.", options.rounds))?)
}

fn row(
    name: String,
    [short, long]: &[String; 2],
    rounds: NonZeroUsize,
    run: impl Fn(&str) -> Result<Sample>,
) -> Result<[String; 6]> {
    let (mut short_time, mut long_time) = (Duration::MAX, Duration::MAX);
    for _ in 0..rounds.get() {
        short_time = short_time.min(run(short)?.time);
        long_time = long_time.min(run(long)?.time);
    }
    let peak = |input| {
        let (usage, sample) = heap::watch(|| run(input));
        sample.map(|_| table::kilobytes(usage.peak))
    };
    let (short_ms, long_ms) = (table::milliseconds(short_time), table::milliseconds(long_time));
    Ok([name, short_ms, long_ms, table::ratio(long_time, short_time), peak(short)?, peak(long)?])
}
