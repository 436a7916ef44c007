//! How fast the command line generates a parser and checks a grammar, against Bison.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, fs};

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::growth;
use crate::process::{self, Cost};
use crate::table::{self, Table};
use crate::workloads::sql;

/// Below this, Bison's time is mostly that of starting m4.
const LEAST_BISON_TIME: Duration = Duration::from_millis(50);

/// Bison fails on conflicts that are not expected, which leaves those grammars out: only grmgen would explain them.
const BISON: &[&str] = &["-Werror=conflicts-sr", "-Werror=conflicts-rr", "-o", "parser.c"];
const COMMANDS: [&[&str]; 3] = [&["generate", "-o", "parser.rs"], &["check"], &["check", "--format", "json"]];

#[derive(clap::Parser)]
pub struct Options {
    /// Bison grammars, in place of the SQL-like one and one of 200 levels of precedence
    #[arg(value_name = "PATH.y")]
    grammars: Vec<PathBuf>,

    /// How many times each command runs; its best time counts
    #[arg(long, value_name = "N", default_value = "7")]
    rounds: NonZeroUsize,

    /// How many grammars are listed, from the worst ratio down
    #[arg(long, value_name = "N", default_value_t = 20)]
    worst: usize,

    /// A release build of `grmgen`, in place of making one
    #[arg(long, value_name = "PATH")]
    program: Option<PathBuf>,
}

/// The best round of each program on one grammar.
struct Timing {
    title: String,
    bison: Cost,
    /// For each of `COMMANDS`.
    grmgen: [Cost; COMMANDS.len()],
}

impl Timing {
    fn ratios(&self) -> [f64; COMMANDS.len()] {
        self.grmgen.map(|cost| cost.cpu.div_duration_f64(self.bison.cpu))
    }

    fn worst_ratio(&self) -> f64 {
        self.ratios().into_iter().fold(0.0, f64::max)
    }
}

pub fn print(options: &Options) -> Result<()> {
    if !process::is_installed("bison") {
        return Ok(table::note("Generating is left out, because Bison is not installed.")?);
    }
    let program = options.program.as_ref().map_or_else(build_grmgen, |path| Ok(std::path::absolute(path)?))?;
    let mut grammars = Vec::new();
    for path in &options.grammars {
        let text = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        grammars.push((path.display().to_string(), text));
    }
    if grammars.is_empty() {
        grammars.push(("the sql grammar".to_owned(), sql::BISON_GRAMMAR.into()));
        grammars.push(("200 levels of `%left`".to_owned(), growth::levels(200).into()));
    }

    let (mut timings, mut refused, mut quick) = (Vec::new(), 0, 0);
    for (title, text) in grammars {
        let Ok(first) = cost(Path::new("bison"), BISON, &text) else {
            refused += 1;
            continue;
        };
        if first.cpu < LEAST_BISON_TIME {
            quick += 1;
            continue;
        }
        match time(&title, &text, &program, options.rounds) {
            Ok(timing) if timing.bison.cpu < LEAST_BISON_TIME => quick += 1,
            Ok(timing) => timings.push(timing),
            Err(error) => table::note(&format!("{title} is left out: {error:#}"))?,
        }
    }
    timings.sort_by(|first, second| second.worst_ratio().total_cmp(&first.worst_ratio()));
    print_grammars(&timings[..options.worst.min(timings.len())])?;
    print_summary(&timings)?;
    Ok(table::note(&format!(
        "CPU time with that of child processes, minimum of {} interleaved rounds. Memory is the resident size of the \
         largest process. Left out: {refused} that Bison refuses or finds unexpected conflicts in, and {quick} that \
         take it under {LEAST_BISON_TIME:?}.",
        options.rounds
    ))?)
}

/// Each run has a copy in a new folder: a grammar can ask for files beside it, and grmgen writes none that is current.
fn cost(program: &Path, arguments: &[&str], text: &[u8]) -> Result<Cost> {
    let folder = TempDir::new()?;
    fs::write(folder.path().join("grammar.y"), text)?;
    process::cost(Command::new(program).args(arguments).arg("grammar.y").current_dir(&folder))
}

fn time(title: &str, text: &[u8], program: &Path, rounds: NonZeroUsize) -> Result<Timing> {
    let round = || -> Result<_> {
        let [generate, check, json] = COMMANDS.map(|arguments| cost(program, arguments, text));
        Ok((cost(Path::new("bison"), BISON, text)?, [generate?, check?, json?]))
    };
    let (mut bison, mut grmgen) = round()?;
    for _ in 1..rounds.get() {
        let (next_bison, next_grmgen) = round()?;
        for (best, next) in grmgen.iter_mut().zip(next_grmgen).chain([(&mut bison, next_bison)]) {
            *best = std::cmp::min_by_key(*best, next, |cost| cost.cpu);
        }
    }
    Ok(Timing { title: title.to_owned(), bison, grmgen })
}

fn print_grammars(timings: &[Timing]) -> Result<()> {
    let headings = ["grammar", "Bison, ms", "generate", "check", "check, JSON", "Bison, MB", "generate, MB"];
    let table = Table::start("Generating: time over Bison's", headings)?;
    let megabytes = |cost: Cost| format!("{:.1}", cost.peak_bytes as f64 / 1e6);
    for timing in timings {
        let [generate, check, json] = timing.ratios().map(|ratio| format!("{ratio:.2}"));
        let (title, bison) = (timing.title.clone(), table::milliseconds(timing.bison.cpu));
        table.row([title, bison, generate, check, json, megabytes(timing.bison), megabytes(timing.grmgen[0])])?;
    }
    Ok(())
}

fn print_summary(timings: &[Timing]) -> Result<()> {
    let title = format!("Generating: all {} grammars", timings.len());
    let table = Table::start(&title, ["command", "median", "worst", "slower than Bison"])?;
    for (index, name) in ["generate", "check", "check, JSON"].into_iter().enumerate() {
        let mut ratios: Vec<_> = timings.iter().map(|timing| timing.ratios()[index]).collect();
        ratios.sort_by(f64::total_cmp);
        let Some(worst) = ratios.last() else { break };
        let (median, slower) = (ratios[ratios.len() / 2], ratios.iter().filter(|&&ratio| ratio > 1.0).count());
        table.row([name.to_owned(), format!("{median:.2}"), format!("{worst:.2}"), slower.to_string()])?;
    }
    Ok(())
}

/// Builds it in the workspace, so that it has the release profile that users get.
pub fn build_grmgen() -> Result<PathBuf> {
    let target = env::var_os("CARGO_TARGET_DIR").map_or(process::repository().join("target"), PathBuf::from);
    let target = std::path::absolute(target)?;
    let mut cargo = process::cargo();
    cargo.args(["build", "--release", "--package", "grmgen-cli", "--target-dir"]).arg(&target);
    process::output(cargo.current_dir(process::repository()))?;
    Ok(target.join("release/grmgen"))
}
