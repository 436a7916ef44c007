//! Compares grmgen with its peers, and prints Markdown tables.
//!
//! A *workload* is a language with an input. It is parsed in two *modes*: `fold` computes a
//! checksum as it goes, and `tree` builds a syntax tree. A *contestant* parses workloads, and the
//! [`harness`] times it.

// The example's grammar names `crate::ast`. Its trees are built here, but not read.
#[allow(dead_code)]
#[path = "../../examples/lang/src/ast.rs"]
mod ast;
mod build_cost;
mod checksum;
mod contestants;
mod generate;
mod glr;
mod growth;
mod harness;
mod lrpar_input;
mod measure;
mod process;
mod random;
mod recovery;
mod report;
mod run;
mod scaling;
mod table;
mod workloads;

use anyhow::Result;
use clap::{Parser, Subcommand};
use grmgen_heap as heap;

/// Compares grmgen with its peers, and prints Markdown tables: all of them, without a command.
#[derive(Parser)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Time lexing and parsing
    Run(run::Options),
    /// Time `grmgen generate` and `grmgen check` against Bison
    Generate(generate::Options),
    /// Measure the generator's time and memory on four times the grammar
    Growth(growth::Options),
    /// Measure what a user's build pays, against LALRPOP
    Build(build_cost::Options),
    /// Measure time and memory on ten times the input
    Scaling(scaling::Options),
    /// Compare recovery from syntax errors
    Recovery(recovery::Options),
    /// Time GLR parsers against LALR(1) and against Bison's
    Glr(glr::Options),
}

fn main() -> Result<()> {
    match Arguments::parse().command {
        Some(Command::Run(options)) => run::print(&options),
        Some(Command::Generate(options)) => generate::print(&options),
        Some(Command::Growth(options)) => growth::print(&options),
        Some(Command::Build(options)) => build_cost::print(&options),
        Some(Command::Scaling(options)) => scaling::print(&options),
        Some(Command::Recovery(options)) => recovery::print(&options),
        Some(Command::Glr(options)) => glr::print(&options),
        None => print_all(),
    }
}

fn print_all() -> Result<()> {
    // First, while this process is small: a child's peak memory is never below its parent's.
    generate::print(&defaults())?;
    growth::print(&defaults())?;
    run::print(&defaults())?;
    scaling::print(&defaults())?;
    recovery::print(&defaults())?;
    glr::print(&defaults())?;
    build_cost::print(&defaults())
}

fn defaults<Options: Parser>() -> Options {
    Options::parse_from([env!("CARGO_PKG_NAME")])
}
