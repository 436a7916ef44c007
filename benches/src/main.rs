//! Compares the speed of parsers.
//!
//! A *workload* is a language with an input. It is parsed in two *modes*: `fold` computes a
//! checksum as it goes, and `tree` builds a syntax tree. A *contestant* parses every workload in
//! both modes, and the [`harness`] times it.

// The example's grammar names `crate::ast`. Its trees are built here, but not read.
#[allow(dead_code)]
#[path = "../../examples/lang/src/ast.rs"]
mod ast;
mod checksum;
mod contestants;
mod harness;
mod heap;
mod lrpar_input;
mod measure;
mod random;
mod recovery;
mod report;
mod table;
mod workloads;

use std::io::{self, Write};
use std::num::NonZeroUsize;

use anyhow::Result;
use clap::builder::PossibleValuesParser;
use clap::{Args, Parser};

use crate::contestants::{BASELINE, CONTESTANTS, Contestant};
use crate::workloads::{Mode, Workload};

const INPUT_BYTES: usize = 12_000_000;

/// Compares the speed of parsers.
#[derive(Parser)]
enum Command {
    /// Time lexing and parsing, and print Markdown tables
    Run(RunArgs),
    /// Compare recovery from syntax errors
    Recovery(recovery::Options),
}

#[derive(Args)]
struct RunArgs {
    /// Run only these workloads
    #[arg(short, long, value_delimiter = ',')]
    workload: Vec<Workload>,

    /// Run only these modes
    #[arg(short, long, value_delimiter = ',')]
    mode: Vec<Mode>,

    /// Run only these contestants, and the parser written by hand that ratios refer to
    #[arg(short, long, value_delimiter = ',', value_parser = contestant_names())]
    contestant: Vec<String>,

    /// How many times each contestant runs; its best time counts
    #[arg(long, value_name = "N", default_value = "11")]
    rounds: NonZeroUsize,
}

fn contestant_names() -> PossibleValuesParser {
    PossibleValuesParser::new(CONTESTANTS.iter().map(|contestant| contestant.name))
}

fn main() -> Result<()> {
    match Command::parse() {
        Command::Run(args) => run(&args),
        Command::Recovery(options) => recovery::print(&options),
    }
}

fn run(args: &RunArgs) -> Result<()> {
    let contestants: Vec<&Contestant> =
        CONTESTANTS.iter().filter(|each| each.name == BASELINE || passes(&args.contestant, &each.name)).collect();
    let mut out = io::stdout().lock();
    writeln!(out, "Thread CPU time, minimum of {} rounds.", args.rounds)?;

    for workload in Workload::ALL {
        if !passes(&args.workload, &workload) {
            continue;
        }
        let input = workload.input(INPUT_BYTES);
        for mode in Mode::ALL {
            if passes(&args.mode, &mode) {
                let timings = harness::race(&contestants, workload, mode, &input, args.rounds)?;
                report::write_table(&mut out, workload, mode, input.len(), &timings)?;
            }
        }
    }
    Ok(())
}

/// An empty filter lets everything pass.
fn passes<T: PartialEq<U>, U>(filter: &[T], item: &U) -> bool {
    filter.is_empty() || filter.iter().any(|wanted| wanted == item)
}
