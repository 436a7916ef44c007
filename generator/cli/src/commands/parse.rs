//! `grmgen parse`.

use std::io::{self, Read, Write};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use grmgen::expand::Overrides;
use grmgen::files;
use grmgen::grammar::{Grammar, TokenId};
use grmgen::pipeline::{self, Analysis, Tables};
use grmgen::source::wording::{list, printable};
use grmgen::source::{Diagnostics, Encoding, Source, decode};
use grmgen_runtime::v1::{self as rt, Input};
use grmgen_runtime::workbench::syntax_error;

use crate::arguments::{Interpreter, Parse, TreeFormat};
use crate::report::listing::item_text;
use crate::run::lexer::{Lexer, SpannedToken};
use crate::run::recovery::RecoveringParser;
use crate::run::trace::{self, Tracer};
use crate::run::trees::{self, Tree};
use crate::run::{Refusal, backtrack, derivation, earley, recorder, tables};
use crate::{Outcome, console};

/// One input, and what it is to be parsed by.
struct Job<'a> {
    arguments: &'a Parse,
    analysis: &'a Analysis,
    entry: usize,
    lexer: &'a Lexer<'a>,
    name: &'a str,
    text: &'a str,
    lexemes: Vec<SpannedToken>,
    tokens: Vec<TokenId>,
}

/// Trees, and errors as they are printed.
type Findings<'a> = (Vec<Tree<'a>>, Vec<String>);

pub fn run(arguments: &Parse) -> Result<Outcome> {
    let is_general = matches!(arguments.parser, Some(Interpreter::Earley | Interpreter::Backtrack));
    ensure!(!is_general || !arguments.recover, "`--recover` needs a parser that grmgen can generate");
    let source = files::read_grammar(&arguments.grammar)?;
    let Some(analysis) = analyse(&source, arguments.parser) else { return Ok(Outcome::Faulty) };
    let grammar = &analysis.grammar;
    let entry = find_entry(grammar, arguments.start.as_deref())?;
    let lexer = Some(grammar).filter(|_| !arguments.tokens).and_then(Lexer::of_patterns).unwrap_or_else(|| {
        if !arguments.tokens {
            console::tell("note: this grammar has no generated lexer, so the input is read as token names\n");
        }
        Lexer::of_names(grammar)
    });
    let (name, text) = read_input(arguments.input.as_deref(), &lexer)?;
    let lexemes = lexer.lexemes(&text);
    let tokens = lexemes.iter().map(|lexeme| lexeme.token).collect();
    let job = Job { arguments, analysis: &analysis, entry, lexer: &lexer, name: &name, text: &text, lexemes, tokens };

    let mut tracer = Tracer::new(arguments.trace);
    let (trees, errors) = match arguments.parser {
        Some(Interpreter::Earley) => job.by_earley()?,
        Some(Interpreter::Backtrack) => {
            job.found(backtrack::parse(grammar, entry, &job.tokens, &mut tracer).map(|events| vec![events]))
        }
        _ => job.by_tables(&mut tracer)?,
    };
    console::stream(|out| {
        if arguments.parser != Some(Interpreter::Earley) {
            tracer.write(out, grammar, &job.tokens)?;
        }
        trees.iter().try_for_each(|tree| job.write(out, tree))
    })?;
    if trees.len() > 1 {
        console::tell("note: the input is ambiguous; these are two of its trees\n");
    }
    errors.iter().for_each(|error| console::tell(&format!("{error}\n\n")));
    Ok(if errors.is_empty() { Outcome::Fine } else { Outcome::Faulty })
}

/// Conflicts matter only to the parsers that have tables.
fn analyse(source: &Source, interpreter: Option<Interpreter>) -> Option<Analysis> {
    let mut diagnostics = Diagnostics::default();
    let analysis = match interpreter {
        Some(Interpreter::Earley | Interpreter::Backtrack) => {
            pipeline::build_tables(source, &Overrides::default(), &mut diagnostics)
        }
        Some(Interpreter::Generated(kind)) => {
            pipeline::analyse(source, &Overrides { parser: Some(kind), ..Overrides::default() }, &mut diagnostics)
                .inspect(|analysis| analysis.check_runnable(&mut diagnostics))
        }
        None => pipeline::analyse(source, &Overrides::default(), &mut diagnostics)
            .inspect(|analysis| analysis.check_runnable(&mut diagnostics)),
    };
    if let Some(Analysis { grammar, sets, .. }) =
        analysis.as_ref().filter(|_| interpreter == Some(Interpreter::Backtrack))
        && let Some(rules) = backtrack::left_recursion(grammar, sets)
    {
        let first = grammar.production(rules[0]);
        diagnostics
            .error(first.span, format!("`{}` has left recursion, so a backtracking parser would never end", first.head))
            .label(format!(
                "it leads back to itself by {}",
                list(rules.iter().map(|&rule| grammar.production(rule).quoted()), "and")
            ))
            .help("`--parser earley` takes any grammar, and `--parser ll1` rewrites left recursion");
    }
    console::show(&diagnostics, source);
    analysis.filter(|_| !diagnostics.has_errors())
}

pub fn find_entry(grammar: &Grammar, start: Option<&str>) -> Result<usize> {
    let names = || grammar.entries.iter().map(|entry| grammar.nonterminals[entry.symbol].name.as_str());
    let Some(start) = start else { return Ok(0) };
    names()
        .position(|name| name == start)
        .with_context(|| format!("`{start}` is not a start symbol; there is {}", list(names(), "and")))
}

/// Its name and text. Line ends become LF unless a literal token has a CR, and those at the very end
/// are dropped if the lexer would refuse them, as `echo` and editors add one.
fn read_input(path: Option<&Path>, lexer: &Lexer) -> Result<(String, String)> {
    let (name, bytes) = match path.filter(|&path| path.as_os_str() != "-") {
        Some(path) => (printable(&path.display().to_string()), std::fs::read(path)),
        None => {
            let mut bytes = Vec::new();
            ("<stdin>".to_owned(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
        }
    };
    let decoded = decode(&bytes.with_context(|| format!("cannot read `{name}`"))?);
    if decoded.encoding == Encoding::Windows1252 {
        console::tell(&format!("note: `{name}` is not UTF-8, so it is read as Windows-1252\n"));
    }
    let mut text = decoded.text;
    if !lexer.has_token_with('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    let kept = text.trim_end_matches('\n').len();
    if lexer.lexemes(&text).iter().any(|lexeme| lexeme.token == TokenId::UNDEFINED && lexeme.span.end > kept) {
        text.truncate(kept);
    }
    Ok((name, text))
}

impl<'a> Job<'a> {
    fn grammar(&self) -> &'a Grammar {
        &self.analysis.grammar
    }

    fn render(&self, error: &rt::Error) -> String {
        error.render(self.name, self.text)
    }

    fn by_tables(&self, tracer: &mut Tracer) -> Result<Findings<'a>> {
        let grammar = self.grammar();
        let top_down = self.analysis.top_down();
        match (&self.analysis.tables, top_down) {
            _ if !self.arguments.trace => {}
            (Tables::BottomUp(table), _) => trace::bottom_up(grammar, table, self.entry, &self.tokens, tracer),
            (_, table) => {
                table.into_iter().for_each(|table| trace::top_down(grammar, table, self.entry, &self.tokens, tracer))
            }
        }
        if self.arguments.recover {
            let Some(parser) = RecoveringParser::new(self.analysis) else { bail!("this grammar has no table") };
            let recovered = parser.parse(self.lexer, self.entry, self.text);
            let mut errors = self.render_all(&recovered.errors);
            if !recovered.is_mended_alike {
                errors.push(
                    "note: the tree is that of a parser with `%tree`, which mends this input otherwise".to_owned(),
                );
            }
            return Ok((vec![recovered.tree], errors));
        }
        let Some(loaded) = tables::load(self.analysis, &|_| false) else { bail!("this grammar has no table") };
        let (shapes, input) = (trees::shapes(grammar, top_down), self.lexer.input(self.text));
        Ok(match recorder::parse(grammar, &loaded, self.entry, input) {
            Ok(events) => (vec![trees::build(shapes, self.text, &self.lexemes, &events)], Vec::new()),
            Err(error) => (Vec::new(), vec![self.render(&error)]),
        })
    }

    /// Each excerpt takes a pass over the text, so a flood of errors is cut short.
    fn render_all(&self, errors: &[rt::Error]) -> Vec<String> {
        const MOST_SHOWN: usize = 1_000;
        let hidden = errors
            .len()
            .checked_sub(MOST_SHOWN + 1)
            .map(|more| format!("note: {} more errors are not shown", more + 1));
        errors.iter().take(MOST_SHOWN).map(|error| self.render(error)).chain(hidden).collect()
    }

    fn by_earley(&self) -> Result<Findings<'a>> {
        let mut chart = earley::Chart::new(self.grammar());
        let parsed = chart.parse(self.entry, &self.tokens);
        if self.arguments.trace {
            console::stream(|out| {
                writeln!(out, "read  from  item")?;
                chart.entries().try_for_each(|(set, item, origin)| {
                    writeln!(out, "{set:4}  {origin:4}  {}", printable(&item_text(self.grammar(), item)))
                })
            })?;
        }
        Ok(self.found(parsed))
    }

    fn found(&self, parsed: Result<Vec<Vec<crate::run::Event>>, Refusal>) -> Findings<'a> {
        let error = match parsed {
            Ok(trees) => {
                let shapes = trees::shapes(self.grammar(), None);
                return (
                    trees.iter().map(|events| trees::build(shapes, self.text, &self.lexemes, events)).collect(),
                    Vec::new(),
                );
            }
            Err(Refusal::GivenUp(steps)) => {
                format!("error: the parser stopped at its limit of {steps} steps on `{}`", self.name)
            }
            Err(Refusal::Syntax { position, expected }) => {
                let mut input = self.lexer.input(self.text);
                let found = (0..=position).fold(rt::TokenKind::END, |_, _| input.advance());
                self.render(&syntax_error(tables::token_names(self.grammar()), &mut input, found, |kind| {
                    expected.contains(&TokenId(kind.0))
                }))
            }
        };
        (Vec::new(), vec![error])
    }

    fn write(&self, out: &mut dyn Write, tree: &Tree) -> io::Result<()> {
        let (grammar, Parse { derivation, trace, .. }) = (self.grammar(), self.arguments);
        derivation.map_or(Ok(()), |order| derivation::write(out, grammar, tree, order))?;
        match self.arguments.tree {
            None if *trace || derivation.is_some() => Ok(()),
            None | Some(TreeFormat::Text) => trees::write_text(out, grammar, tree),
            Some(TreeFormat::Sexp) => trees::write_sexp(out, grammar, tree),
            Some(TreeFormat::Json) => trees::write_json(out, grammar, tree),
            Some(TreeFormat::Dot) => trees::write_dot(out, grammar, tree),
        }
    }
}
