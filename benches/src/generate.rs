//! How fast the command line generates a parser, against Bison.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::process::{self, Cost};
use crate::table::{self, Table};
use crate::workloads::sql;

#[derive(clap::Parser)]
pub struct Options {
    /// A Bison grammar, in place of the SQL-like one
    #[arg(value_name = "PATH.y")]
    grammar: Option<PathBuf>,

    /// How many times each generator runs; its best time counts
    #[arg(long, value_name = "N", default_value = "7")]
    rounds: NonZeroUsize,
}

pub fn print(options: &Options) -> Result<()> {
    // Both read a copy, as a grammar can ask for more files beside it.
    let folder = TempDir::new()?;
    let (title, text) = match &options.grammar {
        Some(path) => {
            (path.display().to_string(), fs::read(path).with_context(|| format!("cannot read {}", path.display()))?)
        }
        None => ("the sql grammar".into(), sql::BISON_GRAMMAR.into()),
    };
    fs::write(folder.path().join("grammar.y"), text)?;

    let mut generators = vec![("grmgen", build_grmgen()?, vec!["generate", "grammar.y", "-o"])];
    if process::is_installed("bison") {
        generators.push(("bison", "bison".into(), vec!["grammar.y", "-o"]));
    } else {
        table::note("Bison is left out, because it is not installed.")?;
    }

    let mut costs = vec![Vec::<Cost>::new(); generators.len()];
    for round in 0..options.rounds.get() {
        for ((name, program, arguments), costs) in generators.iter().zip(&mut costs) {
            // A new file each time, since grmgen does not write one that is current.
            let output = format!("{name}-{round}.out");
            costs.push(process::cost(Command::new(program).args(arguments).arg(output).current_dir(&folder))?);
        }
    }

    let table = Table::start(&format!("Generating from {title}"), ["generator", "ms", "time / grmgen", "peak MB"])?;
    let best = |costs: &[Cost]| costs.iter().map(|cost| cost.wall).min().unwrap_or_default();
    for ((name, ..), own) in generators.iter().zip(&costs) {
        let peak = own.iter().map(|cost| cost.peak_bytes).max().unwrap_or_default();
        table.row([
            name.to_string(),
            table::milliseconds(best(own)),
            table::ratio(best(own), best(&costs[0])),
            format!("{:.1}", peak as f64 / 1e6),
        ])?;
    }
    Ok(table::note(&format!(
        "Wall time, minimum of {} interleaved rounds. Memory is the resident size of the largest process.",
        options.rounds
    ))?)
}

/// Builds it in the workspace, so that it has the release profile that users get.
fn build_grmgen() -> Result<PathBuf> {
    let target = env::var_os("CARGO_TARGET_DIR").map_or(process::repository().join("target"), PathBuf::from);
    let target = std::path::absolute(target)?;
    let mut cargo = process::cargo();
    cargo.args(["build", "--release", "--package", "grmgen-cli", "--target-dir"]).arg(&target);
    process::output(cargo.current_dir(process::repository()))?;
    Ok(target.join("release/grmgen"))
}
