//! `grmgen parse`.

use std::io::{self, Write};

use anyhow::{Context, Result, ensure};
use grmgen::expand::Overrides;
use grmgen::files;
use grmgen::grammar::{Grammar, TokenId};
use grmgen::lr::compact::keeps_conflicts;
use grmgen::pipeline::{self, Analysis, Tables};
use grmgen::source::wording::{list, printable};
use grmgen::source::{Diagnostics, Source};
use grmgen_runtime::v1::Error;

use super::input::{InputFile, find_entry, tell_of_scan_code};
use crate::arguments::{Interpreter, Parse, TreeFormat};
use crate::report::listing::item_text;
use crate::run::context::Guide;
use crate::run::lexer::{Lexer, SpannedToken, with_input};
use crate::run::reader::{Reader, StrayIndent};
use crate::run::recovery::RecoveringParser;
use crate::run::tables::{self, Loaded};
use crate::run::trace::{self, Tracer};
use crate::run::trees::{self, Tree};
use crate::run::{Event, Refusal, backtrack, derivation, earley, recorder, rivals, split_trace};
use crate::{Outcome, console};

/// One input, and what it is to be parsed by.
struct Job<'a> {
    arguments: &'a Parse,
    analysis: &'a Analysis,
    entry: usize,
    lexer: &'a Lexer<'a>,
    guide: Guide<'a>,
    file: &'a InputFile,
    lexemes: Vec<SpannedToken>,
    tokens: Vec<TokenId>,
}

/// Trees, and errors as they are printed.
type Findings<'a> = (Vec<Tree<'a>>, Vec<String>);

const NO_TABLE: &str = "this grammar has no table";

pub fn run(arguments: &Parse) -> Result<Outcome> {
    let is_general = matches!(arguments.parser, Some(Interpreter::Earley | Interpreter::Backtrack));
    ensure!(!is_general || !arguments.recover, "`--recover` needs a parser that grmgen can generate");
    let source = files::read_grammar(&arguments.grammar)?;
    let Some(analysis) = analyse(&source, arguments.parser) else { return Ok(Outcome::Faulty) };
    let grammar = &analysis.grammar;
    let entry = find_entry(grammar, arguments.start.as_deref())?;
    let lexer = Some(grammar).filter(|_| !arguments.tokens).and_then(Lexer::of_patterns);
    let lexer = lexer.inspect(|_| tell_of_scan_code(grammar)).unwrap_or_else(|| {
        if !arguments.tokens {
            console::tell("note: this grammar has no generated lexer, so the input is read as token names\n");
        }
        Lexer::of_names(grammar)
    });
    let loaded = (!is_general).then(|| tables::load(&analysis, &|_| false).context(NO_TABLE)).transpose()?;
    let guide = Guide::new(grammar, loaded.as_ref(), entry);
    let file = InputFile::read(arguments.input.as_deref(), &lexer, guide)?;
    let mut context = guide.context();
    let lexemes = Reader::new(&lexer, file.text(), StrayIndent::Error).rest_in(&mut context);
    let tokens = lexemes.iter().map(|lexeme| lexeme.token).collect();
    let job = Job { arguments, analysis: &analysis, entry, lexer: &lexer, guide, file: &file, lexemes, tokens };

    let mut tracer = Tracer::new(arguments.trace);
    let (trees, errors) = match (&loaded, context.given_up()) {
        (Some(loaded), _) => job.by_tables(loaded, &mut tracer)?,
        (None, Some(steps)) => job.found(Err(Refusal::GivenUp(steps))),
        (None, None) if arguments.parser == Some(Interpreter::Earley) => job.by_earley()?,
        (None, None) => {
            job.found(backtrack::parse(grammar, entry, &job.tokens, &mut tracer).map(|events| vec![events]))
        }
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
    if loaded.is_some() && trees.iter().any(|tree| may_have_merged(&analysis, tree)) {
        console::tell("note: no Rust is run, so where `%merge` joins several derivations, this shows one of them\n");
    }
    errors.iter().for_each(|error| console::tell(&format!("{error}\n\n")));
    Ok(if errors.is_empty() { Outcome::Fine } else { Outcome::Faulty })
}

fn may_have_merged(analysis: &Analysis, tree: &Tree) -> bool {
    let grammar = &analysis.grammar;
    let merges = |kind| matches!(kind, trees::Kind::Rule(id) if grammar.productions[id].merge.is_some());
    analysis.bottom_up().is_some_and(|table| keeps_conflicts(grammar, table))
        && tree.root().descendants().any(|node| merges(node.kind()))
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

impl<'a> Job<'a> {
    fn grammar(&self) -> &'a Grammar {
        &self.analysis.grammar
    }

    /// The first gets a note if `%contextual` would mend it.
    fn render(&self, errors: &[Error]) -> Vec<String> {
        let (grammar, mut rendered) = (self.grammar(), self.file.render(errors));
        if let Some(first) = rendered.first_mut().filter(|_| !matches!(self.lexer, Lexer::Names(_)))
            && let Some(advice) = rivals::advise(grammar, self.guide, self.file.text(), &self.lexemes)
        {
            let gutter = first.lines().find_map(|line| line.find("--> ")).unwrap_or(1);
            *first += &format!("\n{:gutter$} = note: {}", "", printable(&advice.note(grammar)));
        }
        rendered
    }

    fn by_tables(&self, loaded: &Loaded, tracer: &mut Tracer) -> Result<Findings<'a>> {
        let (grammar, text) = (self.grammar(), self.file.text());
        let top_down = self.analysis.top_down();
        match (&self.analysis.tables, top_down) {
            _ if !self.arguments.trace => {}
            (Tables::BottomUp(table), _) if keeps_conflicts(grammar, table) => {
                split_trace::follow(grammar, table, self.entry, &self.tokens, tracer)
            }
            (Tables::BottomUp(table), _) => trace::bottom_up(grammar, table, self.entry, &self.tokens, tracer),
            (_, table) => {
                table.into_iter().for_each(|table| trace::top_down(grammar, table, self.entry, &self.tokens, tracer))
            }
        }
        if self.arguments.recover {
            let parser = RecoveringParser::new(self.analysis).context(NO_TABLE)?;
            let recovered = parser.parse(self.lexer, self.entry, text);
            let mut errors = self.render(&recovered.errors);
            if !recovered.is_mended_alike {
                errors.push(
                    "note: the tree is that of a parser with `%tree`, which mends this input otherwise".to_owned(),
                );
            }
            return Ok((vec![recovered.tree], errors));
        }
        let shapes = trees::shapes(grammar, top_down);
        let parsed = with_input!(self.lexer, text, loaded, self.entry, |input| recorder::parse(
            grammar, loaded, self.entry, input
        ));
        Ok(match parsed {
            Ok(events) => (vec![trees::build(shapes, text.legible, &self.lexemes, &events)], Vec::new()),
            Err(error) => (Vec::new(), self.render(&[error])),
        })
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

    fn found(&self, parsed: Result<Vec<Vec<Event>>, Refusal>) -> Findings<'a> {
        let (grammar, text) = (self.grammar(), self.file.text());
        match parsed {
            Ok(trees) => {
                let shapes = trees::shapes(grammar, None);
                (
                    trees.iter().map(|events| trees::build(shapes, text.legible, &self.lexemes, events)).collect(),
                    Vec::new(),
                )
            }
            Err(Refusal::GivenUp(steps)) => (Vec::new(), vec![self.file.limit_error(steps)]),
            Err(Refusal::Syntax { position, expected }) => {
                let (mut reader, mut context) =
                    (Reader::new(self.lexer, text, StrayIndent::Error), self.guide.context());
                let found = (0..=position).fold(TokenId::END, |_, _| reader.next_in(&mut context).token);
                let error = reader.error(tables::vocabulary(grammar), found, |token| expected.contains(&token));
                (Vec::new(), self.render(&[error]))
            }
        }
    }

    fn write(&self, out: &mut dyn Write, tree: &Tree) -> io::Result<()> {
        let (grammar, Parse { derivation, trace, .. }) = (self.grammar(), self.arguments);
        derivation.map_or(Ok(()), |order| derivation::write(out, grammar, tree, order))?;
        match self.arguments.tree {
            None if *trace || derivation.is_some() => Ok(()),
            None | Some(TreeFormat::Text) => trees::write_text(out, grammar, self.file.text(), tree),
            Some(TreeFormat::Sexp) => trees::write_sexp(out, grammar, self.file.text(), tree),
            Some(TreeFormat::Json) => trees::write_json(out, grammar, self.file.text(), tree),
            Some(TreeFormat::Dot) => trees::write_dot(out, grammar, self.file.text(), tree),
        }
    }
}
