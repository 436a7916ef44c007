//! Benchmarks on real files, which are named by path and kept outside the project.

// Each command uses a part of what they share.
#![cfg_attr(not(feature = "default"), allow(unused))]

#[cfg(feature = "cliffs")]
mod cliffs;
#[cfg(feature = "edits")]
mod edits;
mod files;
#[cfg(feature = "json")]
mod json;
#[cfg(feature = "lua")]
mod lua_speed;
mod race;
mod samples;
mod slips;
#[cfg(feature = "toml")]
mod toml_speed;

// The Lua example's grammar looks for these two at the root of the crate.
#[cfg(feature = "lua")]
#[path = "../../../examples/lua/src/ast.rs"]
mod ast;
#[cfg(feature = "lua")]
#[path = "../../../examples/lua/src/literal.rs"]
mod literal;

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;

use crate::race::Race;

#[derive(clap::Args)]
struct Timed {
    /// Without any, the command uses input of its own
    files: Vec<PathBuf>,
    #[command(flatten)]
    race: Race,
}

#[derive(Parser)]
#[command(about)]
enum Command {
    /// Times building and checking JSON, against serde_json
    #[cfg(feature = "json")]
    Json(Timed),
    /// Times the Lua example, against Lua's own compiler and tree-sitter
    #[cfg(feature = "lua")]
    Lua(Timed),
    /// Times the TOML example, against the toml crate
    #[cfg(feature = "toml")]
    Toml(Timed),
    /// Times pairs of grammars or inputs that differ in one way
    #[cfg(feature = "cliffs")]
    Cliffs(Race),
    /// Times the language server, from an edit to its diagnostics
    #[cfg(feature = "edits")]
    Edits {
        /// A release build of `grmgen`
        program: PathBuf,
        #[arg(required = true)]
        grammars: Vec<PathBuf>,
        /// How many rules get each kind of edit
        #[arg(long, default_value_t = 20)]
        count: usize,
    },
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
        #[cfg(feature = "json")]
        Command::Json(Timed { files, race }) => json::print(files::read(&files)?, race),
        #[cfg(feature = "lua")]
        Command::Lua(Timed { files, race }) => lua_speed::print(files::read(&files)?, race),
        #[cfg(feature = "toml")]
        Command::Toml(Timed { files, race }) => toml_speed::print(files::read(&files)?, race),
        #[cfg(feature = "cliffs")]
        Command::Cliffs(race) => cliffs::print(race),
        #[cfg(feature = "edits")]
        Command::Edits { program, grammars, count } => edits::print(&program, &grammars, count),
        Command::Slips { files, count, seed, show_misses } => {
            slips::print(files::read(&files)?, count, seed, show_misses)
        }
    }
}
