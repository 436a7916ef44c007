//! From a grammar's text to a parser's. Nothing here or below does I/O.

use crate::advice::Advisor;
pub use crate::analysis::{Analysis, Tables};
use crate::emit::{self, Templates};
use crate::expand::{self, Overrides};
use crate::grammar::{ParserKind, TokenSource};
use crate::source::{Diagnostics, Severity, Source, Span};
use crate::{conflict_report, context_advice, ebnf, limits, precedence_warnings, syntax};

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
///
/// Conflicts are reported even after a recoverable error, such as an undefined name. But there is an
/// analysis only if conflicts are the grammar's sole faults, so nothing can be made from a faulty one.
pub fn analyse(source: &Source, overrides: &Overrides, diagnostics: &mut Diagnostics) -> Option<Analysis> {
    let file = read(source, diagnostics)?;
    let draft = expand::expand(source, &file, overrides, diagnostics)?;
    let is_faulty = diagnostics.has_errors();
    if !draft.stand_ins.is_empty() {
        let analysis = ebnf::analyse(&draft, &mut Diagnostics::default())?;
        conflict_report::report_despite(&draft.stand_ins, source, &analysis, diagnostics);
        return None;
    }
    let analysis = ebnf::analyse(&draft, diagnostics)?;
    let reanalyse = if is_faulty { build_tables_despite_faults } else { build_tables };
    let mut advisor = Advisor::new(source, &file, overrides, &analysis, &reanalyse);
    conflict_report::report(source, &analysis, &mut advisor, diagnostics);
    precedence_warnings::report(&analysis, &mut advisor, diagnostics);
    context_advice::add(&draft.losers, &analysis, diagnostics);
    (!is_faulty).then_some(analysis)
}

/// Whether the grammar has only the conflicts that it expects, under that kind of parser.
pub fn suits(source: &Source, overrides: &Overrides, kind: ParserKind) -> bool {
    let overrides = Overrides { parser: Some(kind), ..overrides.clone() };
    build_tables(source, &overrides, &mut Diagnostics::default())
        .is_some_and(|analysis| analysis.objections().is_empty())
}

/// Reads, expands and builds the tables. Conflicts are left in them, and not reported.
pub fn build_tables(source: &Source, overrides: &Overrides, diagnostics: &mut Diagnostics) -> Option<Analysis> {
    let draft = expand::expand(source, &read(source, diagnostics)?, overrides, diagnostics)?;
    if diagnostics.has_errors() { None } else { ebnf::analyse(&draft, diagnostics) }
}

/// For trying advice on a grammar that has recoverable errors, which each copy has too.
fn build_tables_despite_faults(
    source: &Source,
    overrides: &Overrides,
    diagnostics: &mut Diagnostics,
) -> Option<Analysis> {
    let draft = expand::expand(source, &read(source, diagnostics)?, overrides, diagnostics)?;
    ebnf::analyse(&draft, diagnostics)
}

fn read(source: &Source, diagnostics: &mut Diagnostics) -> Option<syntax::File> {
    if source.text().len() > limits::FILE_BYTES {
        let subject = if source.files().len() > 1 { "with what it includes, this file" } else { "this file" };
        diagnostics.error(Span::default(), format!("{subject} is larger than {} MiB", limits::FILE_BYTES >> 20));
        return None;
    }
    Some(syntax::read(source, diagnostics)).filter(|file| !file.lacks_include)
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
    let has_lexer = matches!(analysis.grammar.lexicon.source, TokenSource::Patterns | TokenSource::OwnLexer(_));
    if let Some(tree) = analysis.grammar.settings.tree.filter(|_| !has_lexer && templates.lack_trees_of_tokens()) {
        diagnostics
            .warning(tree.span, "this gives the parser no method")
            .note("`parse_tree` needs a lexer, and the template `parser.rs.tera` writes no `parse_tree_tokens`")
            .help("copy the built-in template again, and make your changes to that");
    }
    templates.render(emit::view(source, &analysis.grammar, &analysis.sets, tables, templates)).map(Some)
}
