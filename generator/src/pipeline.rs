//! From a grammar's text to a parser's. Nothing here or below does I/O.

use crate::advice::Advisor;
pub use crate::analysis::{Analysis, Tables};
use crate::emit::{self, Templates};
use crate::expand::{self, Overrides};
use crate::grammar::{Control, ParserKind, Piece, Recovery};
use crate::source::{Diagnostics, Severity, Source, Span};
use crate::{ebnf, limits, ll, lr, precedence_warnings, syntax};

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
    let mut advisor = Advisor::new(source, &file, overrides, &analysis, &analyse_quietly);
    report_conflicts(source, &analysis, &mut advisor, diagnostics);
    precedence_warnings::report(&analysis, &mut advisor, diagnostics);
    Some(analysis)
}

/// [`analyse`], and what would keep the parser from working too.
pub fn analyse_for_running(source: &Source, overrides: &Overrides, diagnostics: &mut Diagnostics) -> Option<Analysis> {
    analyse(source, overrides, diagnostics).inspect(|analysis| analysis.check_runnable(diagnostics))
}

/// Whether the grammar has only the conflicts that it expects, under that kind of parser.
pub fn suits(source: &Source, overrides: &Overrides, kind: ParserKind) -> bool {
    let overrides = Overrides { parser: Some(kind), ..overrides.clone() };
    analyse_quietly(source, &overrides, &mut Diagnostics::default())
        .is_some_and(|analysis| analysis.objections().is_empty())
}

/// [`analyse`] with no word on conflicts.
pub fn analyse_quietly(source: &Source, overrides: &Overrides, diagnostics: &mut Diagnostics) -> Option<Analysis> {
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

/// Reports the conflicts that the grammar does not expect.
fn report_conflicts(source: &Source, analysis: &Analysis, advisor: &mut Advisor, diagnostics: &mut Diagnostics) {
    let Analysis { grammar, sets, tables } = analysis;
    match tables {
        Tables::BottomUp(table) => {
            let conflicts = lr::conflicts::unexpected(grammar, table, diagnostics);
            let advise = &mut |cause: &_, diagnostic: &mut _| advisor.advise(cause, diagnostic);
            lr::explain::report(source, grammar, sets, table, &conflicts, advise, diagnostics);
        }
        Tables::TopDown(Ok(table) | Err(ll::Failure::Conflicts(table))) => {
            let conflicts = ll::conflicts::unexpected(grammar, table, &ll::Verdicts::new(grammar, sets), diagnostics);
            let advise = &mut |cause: &_, diagnostic: &mut _| {
                advisor.advise(cause, diagnostic);
                advisor.compare_with_lalr(diagnostic);
            };
            ll::conflicts::report(source, grammar, table, &conflicts, advise, diagnostics);
        }
        Tables::TopDown(Err(failure)) => {
            let (diagnostic, empty_prefix) = ll::conflicts::report_failure(grammar, sets, failure, diagnostics);
            advisor.advise_on_prefix(empty_prefix, diagnostic);
            advisor.compare_with_lalr(diagnostic);
        }
    }
}

impl Analysis {
    /// Reports what would keep a parser with these tables from working.
    pub fn check_runnable(&self, diagnostics: &mut Diagnostics) {
        let grammar = &self.grammar;
        for (span, piece) in grammar.actions.iter().flat_map(|action| &action.pieces) {
            if *piece == Piece::Control(Control::ClearLookahead) && grammar.recovery() != Recovery::Rules {
                diagnostics.error(*span, "`yyclearin` is only for grammars that recover by `error` rules");
            }
        }
        match &self.tables {
            Tables::BottomUp(table) => lr::termination::check(grammar, table, diagnostics),
            Tables::TopDown(_) => ll::check_features(grammar, diagnostics),
        }
    }
}
