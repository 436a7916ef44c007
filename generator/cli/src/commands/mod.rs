//! One module for each command.

mod bison;
mod check;
mod generate;
mod import;
mod report;
mod rewrite;

use anyhow::Result;
use grmgen::expand::Overrides;
use grmgen::source::Source;

use crate::Outcome;
use crate::arguments::{Command, CommandLine, GrammarArguments};

pub fn run(command_line: CommandLine) -> Result<Outcome> {
    let Some(command) = command_line.command else {
        return bison::run(&command_line.grammar.unwrap_or_default(), &command_line.bison);
    };
    match command {
        Command::Report(arguments) => report::run(&arguments),
        Command::Rewrite(arguments) => rewrite::run(&arguments),
        Command::Import(arguments) => import::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
    }
}

impl GrammarArguments {
    fn load(&self) -> Result<(Source, Overrides)> {
        Ok((grmgen::files::read_grammar(&self.path)?, Overrides { parser: self.parser, ..Overrides::default() }))
    }
}
