//! One module for each command.

mod check;
mod generate;

use anyhow::Result;
use grmgen::expand::Overrides;
use grmgen::source::Source;

use crate::Outcome;
use crate::arguments::{Command, GrammarArguments};

pub fn run(command: Command) -> Result<Outcome> {
    match command {
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
    }
}

impl GrammarArguments {
    fn load(&self) -> Result<(Source, Overrides)> {
        Ok((grmgen::files::read_grammar(&self.path)?, Overrides { parser: self.parser, ..Overrides::default() }))
    }
}
