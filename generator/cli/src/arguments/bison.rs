//! Bison's flags.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Command, ValueEnum};
use grmgen::ParserKind;

#[derive(Args)]
#[command(next_help_heading = "Bison's flags, with no command")]
pub struct BisonFlags {
    /// Where to write the parser [default: standard output]
    #[arg(short, long, alias = "output-file", value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write PREFIX.tab.rs, and start the names of reports with PREFIX
    #[arg(short = 'b', long, value_name = "PREFIX")]
    pub file_prefix: Option<PathBuf>,
    /// The same as `-b y`
    #[arg(short, long, alias = "fixed-output-files")]
    pub yacc: bool,
    /// The same as `--report=states`
    #[arg(short, long)]
    pub verbose: bool,
    /// Write a .output file with these parts
    #[arg(short, long, value_name = "THINGS", value_delimiter = ',')]
    pub report: Vec<ReportPart>,
    /// Where to write that file
    #[arg(long, value_name = "FILE")]
    pub report_file: Option<PathBuf>,
    /// Write the report as XML
    #[arg(short, long, value_name = "FILE", require_equals = true)]
    pub xml: Option<Option<PathBuf>>,
    /// Write the automaton for Graphviz
    #[arg(short, long, value_name = "FILE", require_equals = true)]
    pub graph: Option<Option<PathBuf>>,
    /// Write the report as one HTML page
    #[arg(long, value_name = "FILE", require_equals = true)]
    pub html: Option<Option<PathBuf>>,
    /// conflicts-sr, conflicts-rr, other, all or none; also no-CATEGORY and error[=CATEGORY]
    #[arg(short = 'W', long, value_name = "CATEGORY", value_delimiter = ',')]
    #[arg(require_equals = true, num_args = 0..=1, default_missing_value = "all")]
    pub warnings: Vec<String>,
    /// As `%define NAME VALUE`
    #[arg(short = 'D', long = "define", value_name = "NAME[=VALUE]")]
    pub defines: Vec<String>,
    /// The same, whatever the grammar defines
    #[arg(short = 'F', long = "force-define", value_name = "NAME[=VALUE]")]
    pub forced_defines: Vec<String>,
    /// As `%debug`
    #[arg(short = 't', long)]
    pub debug: bool,
    /// Leave out the comments that give lines of the grammar
    #[arg(short = 'l', long)]
    pub no_lines: bool,
    /// The kind of parser, whatever the grammar says
    #[arg(long, value_name = "NAME", value_parser = super::kinds::parser_kind())]
    pub parser: Option<ParserKind>,

    #[arg(short = 'd', hide = true)]
    posix_header: bool,
    #[arg(short = 'H', long, alias = "defines", require_equals = true, hide = true)]
    header: Option<Option<String>>,
    #[arg(short = 'p', long, hide = true)]
    name_prefix: Option<String>,
    #[arg(short = 'k', long, hide = true)]
    token_table: bool,
    #[arg(long, hide = true)]
    locations: bool,
    #[arg(short = 'L', long, hide = true)]
    language: Option<String>,
    #[arg(short = 'S', long, hide = true)]
    skeleton: Option<String>,
    #[arg(short = 'M', long, hide = true)]
    file_prefix_map: Option<String>,
    #[arg(short, long, require_equals = true, hide = true)]
    feature: Option<Option<String>>,
    #[arg(long, require_equals = true, hide = true)]
    color: Option<Option<String>>,
    #[arg(long, hide = true)]
    style: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ReportPart {
    #[value(alias = "state")]
    States,
    #[value(alias = "itemset")]
    Itemsets,
    #[value(alias = "lookahead")]
    Lookaheads,
    Solved,
    #[value(alias = "cex")]
    Counterexamples,
    All,
    None,
}

impl BisonFlags {
    /// Whether `-fsyntax-only` asks for no output.
    pub fn is_syntax_only(&self) -> bool {
        self.feature.iter().flatten().flat_map(|features| features.split(',')).any(|name| name == "syntax-only")
    }

    /// The flags that were given, and mean nothing for Rust.
    pub fn only_for_c(&self) -> impl Iterator<Item = &'static str> {
        let flags = [
            ("-d", self.posix_header),
            ("--header", self.header.is_some()),
            ("-p", self.name_prefix.is_some()),
            ("-k", self.token_table),
            ("--locations", self.locations),
            ("--language", self.language.is_some()),
            ("--skeleton", self.skeleton.is_some()),
            ("--file-prefix-map", self.file_prefix_map.is_some()),
            ("--feature", self.feature.is_some() && !self.is_syntax_only()),
            ("--color", self.color.is_some()),
            ("--style", self.style.is_some()),
        ];
        flags.into_iter().filter(|&(_, is_given)| is_given).map(|(flag, _)| flag)
    }
}

/// getopt takes an optional value that touches its short flag, as in `-Wall` or `-vWall`. clap needs `-vW=all`.
pub fn spell_out(command: &Command, arguments: impl Iterator<Item = OsString>) -> impl Iterator<Item = OsString> {
    let mut are_flags_over = false;
    arguments.map(move |argument| {
        are_flags_over |= argument == "--";
        let spelt_out = argument.to_str().filter(|_| !are_flags_over).and_then(|text| with_equals_sign(command, text));
        spelt_out.map_or(argument, OsString::from)
    })
}

/// In a bundle of short flags, the first that takes a value takes all the rest.
fn with_equals_sign(command: &Command, argument: &str) -> Option<String> {
    let bundle = argument.strip_prefix('-')?;
    for (at, letter) in bundle.char_indices() {
        let flag = command.get_arguments().find(|flag| flag.get_short() == Some(letter))?;
        if flag.get_action().takes_values() {
            let (flags, value) = bundle.split_at(at + letter.len_utf8());
            let needs_sign = flag.is_require_equals_set() && !value.is_empty() && !value.starts_with('=');
            return needs_sign.then(|| format!("-{flags}={value}"));
        }
    }
    None
}
