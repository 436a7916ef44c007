//! Bison with flex. It is compiled when the benchmark runs, so that building this crate needs no C tools.

use std::fs::{self, File};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result};
use tempfile::TempDir;

use crate::harness::Entrant;
use crate::measure::Sample;
use crate::process;
use crate::workloads::{Mode, Workload, sql};

pub const NAME: &str = "bison-flex";

pub fn missing_tool() -> Option<&'static str> {
    ["bison", "flex", "cc"].into_iter().find(|tool| !process::is_installed(tool))
}

pub fn small(workload: Workload, mode: Mode, input: &str) -> Result<Entrant<'static>> {
    let (actions, grammar, lexer) = match workload {
        Workload::Json => (include_str!("json.h"), include_str!("json.y"), include_str!("json.l")),
        Workload::Expr => (include_str!("expr.h"), include_str!("expr.y"), include_str!("expr.l")),
    };
    compile(Sources { actions, grammar, lexer }, mode, input)
}

pub fn large(input: &str) -> Result<Entrant<'static>> {
    compile(
        Sources { actions: include_str!("sql.h"), grammar: sql::BISON_GRAMMAR, lexer: sql::FLEX_LEXER },
        Mode::Fold,
        input,
    )
}

pub struct Sources {
    pub actions: &'static str,
    pub grammar: &'static str,
    pub lexer: &'static str,
}

pub fn compile(Sources { actions, grammar, lexer }: Sources, mode: Mode, input: &str) -> Result<Entrant<'static>> {
    let folder = TempDir::new()?;
    let main = include_str!("main.c");
    for (name, text) in
        [("main.c", main), ("actions.h", actions), ("parser.y", grammar), ("lexer.l", lexer), ("input", input)]
    {
        fs::write(folder.path().join(name), text)?;
    }
    let run = |tool, arguments: &[&str]| process::output(Command::new(tool).args(arguments).current_dir(&folder));
    run("bison", &["-o", "parser.c", "parser.y"])?;
    // Alone, -Cf would make a lexer for 7-bit text.
    run("flex", &["-Cf", "-8", "--never-interactive", "--noyywrap", "-o", "lexer.c", "lexer.l"])?;
    run("cc", &["-O2", if mode == Mode::Tree { "-DTREE" } else { "-UTREE" }, "-o", "parse", "main.c"])?;
    Ok(Entrant::new(NAME, move || sample(&folder)))
}

fn sample(folder: &TempDir) -> Result<Sample> {
    let input = File::open(folder.path().join("input"))?;
    let printed = process::output(Command::new(folder.path().join("parse")).stdin(input))?;
    let (nanoseconds, checksum) = printed.trim().split_once(' ').context("the C parser printed no result")?;
    Ok(Sample { time: Duration::from_nanos(nanoseconds.parse()?), checksum: Some(checksum.parse()?) })
}
