//! The command line.

mod bison;

use std::path::PathBuf;

pub use bison::{BisonFlags, ReportPart};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use grmgen::ParserKind;

/// A yacc-style LL(1) and LALR(1) parser generator for Rust
#[derive(Parser)]
#[command(name = "grmgen", version, after_help = EXAMPLES)]
#[command(arg_required_else_help = true, args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
#[command(args_override_self = true)]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// With no command: generate this grammar's parser, taking Bison's flags
    #[arg(required = true)]
    pub grammar: Option<PathBuf>,
    #[command(flatten)]
    pub bison: BisonFlags,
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
    /// Describe a grammar's sets, tables and automaton
    Report(Report),
    /// Print a grammar's LL(1) form, without actions
    #[command(after_help = "Example:\n  grmgen rewrite calc.grm")]
    Rewrite(GrammarArguments),
    /// Port a Bison grammar to a .grm file with the same automaton
    Import(Import),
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

#[derive(Args)]
#[command(after_help = "Examples:
  grmgen report calc.grm | less
  grmgen report calc.grm --format dot | dot -Tsvg > calc.svg")]
pub struct Report {
    #[command(flatten)]
    pub grammar: GrammarArguments,
    #[arg(long, value_enum, default_value_t = ReportFormat::Text)]
    pub format: ReportFormat,
    /// Where to write the report [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ReportFormat {
    /// Laid out like Bison's .output file, followed by the sets and the LL(1) table
    Text,
    /// The sets and the LL(1) table
    Json,
    /// In Bison's schema
    Xml,
    /// The automaton, for Graphviz
    Dot,
}

#[derive(Args)]
#[command(after_help = "Example:
  grmgen import parse.y -o src/parse.grm")]
pub struct Import {
    #[command(flatten)]
    pub grammar: GrammarArguments,
    /// Where to write the port [default: standard output]
    #[arg(short, long, value_name = "OUT.grm")]
    pub output: Option<PathBuf>,
}

/// Prints help or a usage error and exits, if that is what the arguments call for.
pub fn parse() -> CommandLine {
    CommandLine::parse_from(bison::spell_out(std::env::args_os()))
}
