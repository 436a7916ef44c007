//! How fast the command line generates a parser and checks a grammar, against Bison.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::growth;
use crate::process::{self, Cost};
use crate::table::{self, Table};
use crate::workloads::sql;

#[derive(clap::Parser)]
pub struct Options {
    /// A Bison grammar, in place of the SQL-like one and one of 200 levels of precedence
    #[arg(value_name = "PATH.y")]
    grammar: Option<PathBuf>,

    /// How many times each generator runs; its best time counts
    #[arg(long, value_name = "N", default_value = "7")]
    rounds: NonZeroUsize,
}

pub fn print(options: &Options) -> Result<()> {
    let Some(path) = &options.grammar else {
        compare("the sql grammar", sql::BISON_GRAMMAR.as_bytes(), options)?;
        return compare("200 levels of `%left`", growth::levels(200).as_bytes(), options);
    };
    let text = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    compare(&path.display().to_string(), &text, options)
}

fn compare(title: &str, text: &[u8], options: &Options) -> Result<()> {
    // Both read a copy, as a grammar can ask for more files beside it.
    let folder = TempDir::new()?;
    fs::write(folder.path().join("grammar.y"), text)?;

    let grmgen = build_grmgen()?;
    let mut generators = vec![
        ("grmgen", grmgen.clone(), vec!["generate", "grammar.y", "-o"]),
        ("grmgen check", grmgen.clone(), vec!["check", "grammar.y"]),
        ("grmgen check, JSON", grmgen, vec!["check", "grammar.y", "--format", "json"]),
    ];
    if process::is_installed("bison") {
        generators.push(("bison", "bison".into(), vec!["grammar.y", "-o"]));
    } else {
        table::note("Bison is left out, because it is not installed.")?;
    }

    let mut costs = vec![Vec::<Cost>::new(); generators.len()];
    for round in 0..options.rounds.get() {
        for ((name, program, arguments), costs) in generators.iter().zip(&mut costs) {
            // A new file each time, since grmgen does not write one that is current.
            let output = arguments.ends_with(&["-o"]).then(|| format!("{name}-{round}.out"));
            costs.push(process::cost(Command::new(program).args(arguments).args(output).current_dir(&folder))?);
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
pub fn build_grmgen() -> Result<PathBuf> {
    let target = env::var_os("CARGO_TARGET_DIR").map_or(process::repository().join("target"), PathBuf::from);
    let target = std::path::absolute(target)?;
    let mut cargo = process::cargo();
    cargo.args(["build", "--release", "--package", "grmgen-cli", "--target-dir"]).arg(&target);
    process::output(cargo.current_dir(process::repository()))?;
    Ok(target.join("release/grmgen"))
}
