//! Benchmarks on real files, which are named by path and kept outside the project.

mod files;
mod slips;

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
#[command(about)]
enum Command {
    /// Makes slips of one token in Lua files, and judges the errors
    Slips {
        /// Lua 5.4 files. Without any, programs are generated
        files: Vec<PathBuf>,
        /// How many invalid slips to make
        #[arg(long, default_value_t = 2000)]
        count: usize,
        #[arg(long, default_value_t = 1965)]
        seed: u64,
        /// Print the errors of each slip that counts against grmgen
        #[arg(long)]
        show_misses: bool,
    },
}

fn main() -> Result<()> {
    match Command::parse() {
        Command::Slips { files, count, seed, show_misses } => {
            slips::print(files::read(&files)?, count, seed, show_misses)
        }
    }
}
