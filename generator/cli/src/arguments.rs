//! The command line.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use grmgen::ParserKind;

/// A yacc-style LL(1) and LALR(1) parser generator for Rust
#[derive(Parser)]
#[command(name = "grmgen", version, after_help = EXAMPLES)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "\
Examples:
  grmgen check calc.grm                     list faults and conflicts
  grmgen generate calc.grm -o src/calc.rs   write the parser

Exit status: 0 fine, 1 a fault in the grammar or input, 2 usage or I/O.";

#[derive(Subcommand)]
pub enum Command {
    /// Write a grammar's parser
    Generate(Generate),
    /// List a grammar's faults and conflicts
    Check(Check),
}

#[derive(Args)]
pub struct GrammarArguments {
    /// A .grm or .y file
    #[arg(value_name = "GRAMMAR")]
    pub path: PathBuf,
    /// The kind of parser, whatever the grammar says
    #[arg(long, value_name = "NAME", value_parser = parser_kind())]
    pub parser: Option<ParserKind>,
}

fn parser_kind() -> impl TypedValueParser<Value = ParserKind> {
    PossibleValuesParser::new(ParserKind::ALL.map(ParserKind::keyword))
        .map(|word| ParserKind::ALL.into_iter().find(|kind| kind.keyword() == word).unwrap_or_default())
}

#[derive(Args)]
#[command(after_help = "Examples:
  grmgen generate calc.grm -o src/calc.rs
  grmgen generate calc.grm -o src/calc.rs --check")]
pub struct Generate {
    #[command(flatten)]
    pub grammar: GrammarArguments,
    /// Where to write the parser [default: standard output]
    #[arg(short, long, value_name = "OUT.rs")]
    pub output: Option<PathBuf>,
    /// Write nothing, and exit with 1 unless the output file is current
    #[arg(long, requires = "output")]
    pub check: bool,
    /// A folder of .tera files that override the built-in templates by name
    #[arg(long, value_name = "DIR")]
    pub templates: Option<PathBuf>,
}

#[derive(Args)]
#[command(after_help = "Examples:
  grmgen check calc.grm
  grmgen check parse.y --parser ielr --format json")]
pub struct Check {
    #[command(flatten)]
    pub grammar: GrammarArguments,
    #[arg(long, value_enum, default_value_t = CheckFormat::Text)]
    pub format: CheckFormat,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum CheckFormat {
    Text,
    Json,
}

/// Prints help or a usage error and exits, if that is what the arguments call for.
pub fn parse() -> Command {
    CommandLine::parse().command
}
