//! One module for each command.

mod bison;
mod check;
mod fmt;
mod generate;
mod import;
mod input;
mod lex;
mod parse;
mod report;
mod rewrite;
mod sentences;

use anyhow::Result;
use clap::CommandFactory;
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
        Command::Parse(arguments) => parse::run(&arguments),
        Command::Lex(arguments) => lex::run(&arguments),
        Command::Sentences(arguments) => sentences::run(&arguments),
        Command::Lsp { .. } => crate::lsp::serve(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut CommandLine::command(), "grmgen", &mut script);
            crate::console::stream(|out| out.write_all(&script)).map(|()| Outcome::Fine)
        }
        Command::Import(arguments) => import::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Fmt(arguments) => fmt::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
    }
}

impl GrammarArguments {
    fn load(&self) -> Result<(Source, Overrides)> {
        Ok((grmgen::files::read_grammar(&self.path)?, Overrides { parser: self.parser, ..Overrides::default() }))
    }
}
