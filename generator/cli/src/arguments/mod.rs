//! The command line.

mod bison;
mod kinds;
mod warnings;

use std::path::PathBuf;

pub use bison::{BisonFlags, ReportPart};
pub use warnings::WarningPolicy;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use grmgen::ParserKind;

use self::kinds::{kind_named, parser_kind};
use crate::run::derivation::Order;

/// A yacc-style LR, GLR and LL(k) parser generator for Rust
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
  echo '1 + 2' | grmgen parse calc.grm      see a tree, without compiling
  grmgen import parse.y -o parse.grm        start a port from Bison

Exit status: 0 fine, 1 a fault in the grammar or input, 2 usage or I/O.";

#[derive(Subcommand)]
pub enum Command {
    /// Write a grammar's parser
    Generate(Generate),
    /// List a grammar's faults and conflicts
    Check(Check),
    /// Format grammars in place
    Fmt(Fmt),
    /// Describe a grammar's sets, tables and automaton
    Report(Report),
    /// Run a grammar on some input, without compiling
    Parse(Parse),
    /// List the tokens of some input, without compiling
    Lex(Lex),
    /// Print a grammar's LL(1) form, without actions
    #[command(after_help = "Example:\n  grmgen rewrite calc.grm")]
    Rewrite(GrammarArguments),
    /// Port a Bison grammar to a .grm file with the same automaton
    Import(Import),
    /// Print random valid inputs
    Sentences(Sentences),
    /// Run a language server on standard input and output
    #[command(after_help = "Example, as an editor's command:\n  grmgen lsp --stdio")]
    Lsp {
        /// Has no effect; some editors pass it
        #[arg(long)]
        stdio: bool,
    },
    /// Print a script that completes grmgen's arguments
    #[command(after_help = "Example:\n  grmgen completions bash > ~/.local/share/bash-completion/completions/grmgen")]
    Completions { shell: clap_complete::Shell },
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
    /// Leave out the comments that give lines of the grammar, for smaller diffs
    #[arg(long)]
    pub no_lines: bool,
}

#[derive(Args)]
#[command(after_help = "Examples:
  grmgen check calc.grm
  grmgen check parse.y --parser ielr --format json")]
pub struct Check {
    #[command(flatten)]
    pub grammar: GrammarArguments,
    #[arg(long, value_enum, default_value_t = TextOrJson::Text)]
    pub format: TextOrJson,
}

#[derive(Args)]
#[command(after_help = "Examples:
  grmgen fmt calc.grm
  grmgen fmt src/*.grm --check")]
pub struct Fmt {
    /// .grm or .y files; - is standard input to standard output
    #[arg(value_name = "GRAMMAR", required = true)]
    pub grammars: Vec<PathBuf>,
    /// Write nothing, and exit with 1 unless every file is formatted
    #[arg(long)]
    pub check: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum TextOrJson {
    Text,
    Json,
}

#[derive(Args)]
#[command(after_help = "Examples:
  grmgen report calc.grm | less
  grmgen report calc.grm --format html -o calc.html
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
    /// One page with diagrams, sets, states and conflicts
    Html,
}

#[derive(Args)]
#[command(after_help = "Examples:
  grmgen import parse.y -o src/parse.grm
  grmgen import parse.y --lexer scan.l -o src/parse.grm")]
pub struct Import {
    #[command(flatten)]
    pub grammar: GrammarArguments,
    /// The grammar's flex or lex lexer, to port with it
    #[arg(long, value_name = "SCAN.l")]
    pub lexer: Option<PathBuf>,
    /// Where to write the port [default: standard output]
    #[arg(short, long, value_name = "OUT.grm")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
#[command(after_help = "Examples:
  echo '1 + 2 * 3' | grmgen parse calc.grm --tree sexp
  grmgen parse calc.grm sum.txt --parser ll1 --trace
  echo 'NUM + NUM' | grmgen parse parse.y --tokens --parser earley")]
pub struct Parse {
    /// A .grm or .y file
    pub grammar: PathBuf,
    /// The input [default: standard input]
    #[arg(value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// The kind of parser, whatever the grammar says
    #[arg(long, value_name = "NAME", value_parser = interpreter())]
    pub parser: Option<Interpreter>,
    /// One of the grammar's start symbols [default: the first]
    #[arg(long, value_name = "SYMBOL")]
    pub start: Option<String>,
    /// Print the tree in this form [default: text, unless a trace or a derivation is asked for]
    #[arg(long, value_name = "FORMAT", value_enum)]
    pub tree: Option<TreeFormat>,
    /// Print each step: stack, input and action
    #[arg(long)]
    pub trace: bool,
    /// Print the leftmost or the rightmost derivation
    #[arg(long, value_name = "ORDER", value_enum)]
    pub derivation: Option<Order>,
    /// Go on after errors, as the grammar's %recovery says
    #[arg(long)]
    pub recover: bool,
    /// Read token names, with white space between them, in place of text
    #[arg(long)]
    pub tokens: bool,
}

#[derive(Args)]
#[command(after_help = "Examples:
  echo '1 + 2' | grmgen lex calc.grm
  grmgen lex calc.grm sum.txt --format json")]
pub struct Lex {
    #[command(flatten)]
    pub grammar: GrammarArguments,
    /// The input [default: standard input]
    #[arg(value_name = "FILE")]
    pub input: Option<PathBuf>,
    #[arg(long, value_enum, default_value_t = TextOrJson::Text)]
    pub format: TextOrJson,
    /// The start symbol that %contextual follows [default: the first]
    #[arg(long, value_name = "SYMBOL")]
    pub start: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Interpreter {
    Generated(ParserKind),
    Earley,
    Backtrack,
}

fn interpreter() -> impl TypedValueParser<Value = Interpreter> {
    PossibleValuesParser::new(ParserKind::ALL.map(ParserKind::keyword).into_iter().chain(["earley", "backtrack"])).map(
        |word| match word.as_str() {
            "earley" => Interpreter::Earley,
            "backtrack" => Interpreter::Backtrack,
            _ => Interpreter::Generated(kind_named(&word)),
        },
    )
}

#[derive(Clone, Copy, ValueEnum)]
pub enum TreeFormat {
    Text,
    Sexp,
    Json,
    Dot,
}

#[derive(Args)]
#[command(after_help = "Example:
  grmgen sentences calc.grm -n 100 --seed 7")]
pub struct Sentences {
    #[command(flatten)]
    pub grammar: GrammarArguments,
    /// How many [default: 10, or as many as it takes to use every rule]
    #[arg(short = 'n', value_name = "N")]
    pub count: Option<usize>,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    /// One of the grammar's start symbols [default: the first]
    #[arg(long, value_name = "SYMBOL")]
    pub start: Option<String>,
}

/// Prints help or a usage error and exits, if that is what the arguments call for.
pub fn parse() -> CommandLine {
    CommandLine::parse_from(bison::spell_out(&CommandLine::command(), std::env::args_os()))
}
