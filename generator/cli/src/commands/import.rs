//! `grmgen import`.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use grmgen::expand::Overrides;
use grmgen::source::wording::{count, printable};
use grmgen::source::{Diagnostics, Severity, Source};
use grmgen::{files, limits, pipeline};

use crate::arguments::Import;
use crate::import::flex::LexerSource;
use crate::{Outcome, console, import};

pub fn run(arguments: &Import) -> Result<Outcome> {
    let (source, overrides) = arguments.grammar.load()?;
    let input = arguments.lexer.as_deref().map(read_lexer).transpose()?;
    let output = arguments.output.as_deref().filter(|&path| path.as_os_str() != "-");
    if let Some(input) = &input {
        output.map_or(Ok(()), |path| files::check_outside(&input.source, path))?;
    }
    let mut diagnostics = Diagnostics::default();
    let analysis = pipeline::build_tables(&source, &overrides, &mut diagnostics);
    console::show(&diagnostics, &source);
    let Some(analysis) = analysis else { return Ok(Outcome::Faulty) };

    let mut lexer = None;
    if let Some(input) = &input {
        ensure!(!import::has_lexer(&source), "`{}` declares a lexer already", printable(source.path()));
        let mut diagnostics = Diagnostics::default();
        lexer = import::port_lexer(&source, &analysis, input, &mut diagnostics);
        console::show(&diagnostics, &input.source);
        if lexer.is_none() {
            return Ok(Outcome::Faulty);
        }
    }
    let port = import::port_with(&source, &analysis, overrides.parser, lexer.as_ref());
    console::deliver(&port.text, &source, output)?;
    if !port.tasks.is_empty() {
        console::tell(&format!(
            "Left to port:\n{}",
            port.tasks.iter().map(|task| format!("- {task}\n")).collect::<String>()
        ));
    }
    let Some(lexer) = lexer else { return Ok(Outcome::Fine) };
    console::tell(&format!("Ported {} of {} in full.\n", lexer.rules_in_full, count(lexer.rules, "lexer rule")));
    Ok(check(&port.text, output))
}

fn read_lexer(path: &Path) -> Result<LexerSource> {
    // Enough to see that it is too large, even in UTF-32.
    let (most, mut bytes) = (4 * (limits::FILE_BYTES as u64 + 2), Vec::new());
    let name = path.display().to_string();
    let read = File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes));
    read.with_context(|| format!("cannot read `{}`", printable(&name)))?;
    Ok(LexerSource::new(&name, &bytes))
}

/// Shows the errors of the port, such as a pattern that flex takes and that is past a limit here.
fn check(port: &str, output: Option<&Path>) -> Outcome {
    let source = Source::new(output.map_or("<stdout>".to_owned(), |path| path.display().to_string()), port);
    let mut diagnostics = Diagnostics::default();
    let file = grmgen::syntax::read(&source, &mut diagnostics);
    grmgen::expand::expand(&source, &file, &Overrides::default(), &mut diagnostics)
        .and_then(|draft| draft.finish(&draft.no_helpers(), &mut diagnostics));
    diagnostics.regrade(|severity| (severity == Severity::Error).then_some(severity));
    console::show(&diagnostics, &source);
    Outcome::of(&diagnostics)
}
