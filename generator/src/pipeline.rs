//! From a grammar's text to a parser's. Nothing here or below does I/O.

use crate::advice::Advisor;
pub use crate::analysis::{Analysis, Tables};
use crate::emit::{self, Templates};
use crate::expand::{self, Overrides};
use crate::grammar::ParserKind;
use crate::source::{Diagnostics, Severity, Source, Span};
use crate::{conflict_report, ebnf, limits, precedence_warnings, syntax};

/// The whole pipeline. There is code only if `diagnostics` got no error.
///
/// # Errors
/// If a template fails.
pub fn generate(
    source: &Source,
    overrides: &Overrides,
    templates: &Templates,
    diagnostics: &mut Diagnostics,
) -> Result<Option<String>, String> {
    let Some(analysis) = analyse(source, overrides, diagnostics) else { return Ok(None) };
    render(source, &analysis, templates, diagnostics)
}

/// The first half of [`generate`]: read, expand, build the tables and report on them.
pub fn analyse(source: &Source, overrides: &Overrides, diagnostics: &mut Diagnostics) -> Option<Analysis> {
    let file = read(source, diagnostics)?;
    let analysis = ebnf::analyse(&expand::expand(source, &file, overrides, diagnostics)?, diagnostics)?;
    let mut advisor = Advisor::new(source, &file, overrides, &analysis, &build_tables);
    conflict_report::report(source, &analysis, &mut advisor, diagnostics);
    precedence_warnings::report(&analysis, &mut advisor, diagnostics);
    Some(analysis)
}

/// Whether the grammar has only the conflicts that it expects, under that kind of parser.
pub fn suits(source: &Source, overrides: &Overrides, kind: ParserKind) -> bool {
    let overrides = Overrides { parser: Some(kind), ..overrides.clone() };
    build_tables(source, &overrides, &mut Diagnostics::default())
        .is_some_and(|analysis| analysis.objections().is_empty())
}

/// Reads, expands and builds the tables. Conflicts are left in them, and not reported.
pub fn build_tables(source: &Source, overrides: &Overrides, diagnostics: &mut Diagnostics) -> Option<Analysis> {
    let file = read(source, diagnostics)?;
    ebnf::analyse(&expand::expand(source, &file, overrides, diagnostics)?, diagnostics)
}

fn read(source: &Source, diagnostics: &mut Diagnostics) -> Option<syntax::File> {
    if source.text().len() > limits::FILE_BYTES {
        diagnostics.error(Span::default(), format!("this file is larger than {} MiB", limits::FILE_BYTES >> 20));
        return None;
    }
    Some(syntax::read(source, diagnostics))
}

/// The second half of [`generate`].
///
/// # Errors
/// If a template fails.
pub fn render(
    source: &Source,
    analysis: &Analysis,
    templates: &Templates,
    diagnostics: &mut Diagnostics,
) -> Result<Option<String>, String> {
    analysis.check_runnable(diagnostics);
    let tables = match &analysis.tables {
        _ if diagnostics.has_errors() => return Ok(None),
        Tables::BottomUp(table) => emit::Tables::BottomUp(table),
        Tables::TopDown(Ok(table)) => emit::Tables::TopDown(table),
        Tables::TopDown(Err(_)) => return Ok(None),
    };
    if analysis.grammar.settings.language == syntax::Language::Foreign {
        diagnostics
            .add(
                Severity::Note,
                analysis.grammar.settings.span,
                "the parser has no actions, as this grammar's are not Rust",
            )
            .help("`grmgen import` starts a port; if they are Rust, add `%language \"rust\"`");
    }
    templates.render(emit::view(source, &analysis.grammar, &analysis.sets, tables)).map(Some)
}
