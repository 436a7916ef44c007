//! How the generator's time and memory grow with a grammar that is large in one way.

use std::fs;
use std::num::NonZeroUsize;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;
use tempfile::TempDir;

use crate::generate::build_grmgen;
use crate::process;
use crate::table::{self, Table};

const SIZES: [usize; 2] = [4_000, 16_000];
const COMMANDS: [&str; 4] = ["generate", "generate --parser ll1", "generate --parser descent", "check"];

/// Writes the grammar of that size.
type Shape = fn(usize) -> String;

const SHAPES: [(&str, Shape); 10] = [
    ("one rule of tokens", |size| format!("%%\ns : {} ;", "'a' ".repeat(size))),
    ("one rule of nonterminals", |size| format!("%%\ns : {} ; x : 'a' | 'b' ;", "x ".repeat(size))),
    ("one rule of mid-rule actions", |size| format!("%%\ns : {} ;", "'a' { f(); } ".repeat(size))),
    ("one rule of lists", |size| format!("{}%%\ns : {} ;", tokens(size), each(size, |n| format!("T{n}+ ")))),
    ("alternatives", |size| format!("{}%%\n{}", tokens(size), each(size, |n| format!("s : T{n} ;\n")))),
    ("alternatives to factor", |size| {
        format!("{}%%\n{}", tokens(size), each(size, |n| format!("s : x{n} ; x{n} : 'a' T{n} ;\n")))
    }),
    ("chained rules", |size| format!("%%\n{}x{size} : 'a' ;", each(size, |n| format!("x{n} : x{} ;\n", n + 1)))),
    ("nested rules", |size| {
        format!("%%\n{}x{size} : 'b' ;", each(size, |n| format!("x{n} : '(' x{} ')' | 'a' ;\n", n + 1)))
    }),
    ("start symbols", |size| {
        format!("%start {}\n%%\n{}", each(size, |n| format!("x{n} ")), each(size, |n| format!("x{n} : 'a' 'b' ;\n")))
    }),
    // Their tables have a cell for each pair of levels.
    ("pairs of `%left` levels", |size| levels(size.isqrt() * 2)),
];

#[derive(clap::Parser)]
pub struct Options {
    /// How many times each command runs; its best time counts
    #[arg(long, value_name = "N", default_value = "3")]
    rounds: NonZeroUsize,
}

fn each(size: usize, part: impl Fn(usize) -> String) -> String {
    (0..size).map(part).collect()
}

fn tokens(size: usize) -> String {
    format!("%token {}\n", each(size, |n| format!("T{n} ")))
}

/// That many binary operators, each on its own level. Bison takes it too.
pub fn levels(size: usize) -> String {
    format!("{}%%\ne : 'n' {};", each(size, |n| format!("%left T{n}\n")), each(size, |n| format!("| e T{n} e ")))
}

pub fn print(options: &Options) -> Result<()> {
    let (grmgen, folder) = (build_grmgen()?, TempDir::new()?);
    let table = Table::start(
        "Four times the grammar",
        ["grammar, command", "ms, 4,000", "ms, 16,000", "time ratio", "peak MB, 16,000", "memory ratio"],
    )?;
    for (name, shape) in SHAPES {
        for size in SIZES {
            fs::write(folder.path().join(format!("{size}.grm")), shape(size))?;
        }
        for command in COMMANDS {
            let (mut times, mut peaks) = ([Duration::MAX; 2], [0.0; 2]);
            for which in (0..options.rounds.get()).flat_map(|_| 0..SIZES.len()) {
                let mut run = Command::new(&grmgen);
                run.args(command.split(' ')).arg(format!("{}.grm", SIZES[which])).current_dir(&folder);
                let cost = process::cost(&mut run)?;
                (times[which], peaks[which]) = (times[which].min(cost.cpu), cost.peak_bytes as f64 / 1e6);
            }
            table.row([
                format!("{name}, `{command}`"),
                table::milliseconds(times[0]),
                table::milliseconds(times[1]),
                table::ratio(times[1], times[0]),
                format!("{:.1}", peaks[1]),
                format!("{:.2}", peaks[1] / peaks[0]),
            ])?;
        }
    }
    Ok(table::note(&format!("CPU time, minimum of {} interleaved rounds. Linear growth gives 4.", options.rounds))?)
}
