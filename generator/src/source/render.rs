//! Prints diagnostics with excerpts of the grammar.

use annotate_snippets::{Annotation, AnnotationKind, Level, Renderer, Snippet};

use super::wording::{count, printable};
use super::{Diagnostic, Diagnostics, Note, Severity, Source, Span};
use crate::base::{CollectVec, Order};
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Coloured,
}

/// Each diagnostic, followed by a blank line. If there are too many, errors go before warnings.
pub fn render(diagnostics: &Diagnostics, source: &Source, style: Style) -> String {
    let renderer = match style {
        Style::Plain => Renderer::plain(),
        Style::Coloured => Renderer::styled(),
    };
    let mut shown = diagnostics.sorted();
    let hidden = shown.len().saturating_sub(limits::DIAGNOSTICS_SHOWN);
    if hidden > 0 {
        shown.order_by(|diagnostic| diagnostic.severity);
        shown.truncate(limits::DIAGNOSTICS_SHOWN);
    }
    let mut text: String = shown.iter().map(|diagnostic| render_one(diagnostic, source, &renderer) + "\n\n").collect();
    if hidden > 0 {
        text += &format!("note: {} not shown\n", count(hidden, "more message"));
    }
    text
}

fn render_one(diagnostic: &Diagnostic, source: &Source, renderer: &Renderer) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning(_) => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let labels = [(AnnotationKind::Primary, &diagnostic.primary)]
        .into_iter()
        .chain(diagnostic.related.iter().map(|label| (AnnotationKind::Context, label)))
        .map(|(kind, label)| (kind, first_line(source, label.span), &label.text))
        .collect_vec();

    // There is one excerpt for each file, and the primary label's comes first.
    let mut by_file: Vec<Vec<Mark>> = Vec::new();
    for label in labels {
        let file = source.file_at(label.1.start).span;
        match by_file.iter_mut().find(|marks| source.file_at(marks[0].1.start).span == file) {
            Some(marks) => marks.push(label),
            None => by_file.push(vec![label]),
        }
    }
    let snippets = by_file.iter().map(|marks| snippet(source, marks));

    let lines = |text: &str| text.lines().map(printable).collect_vec().join("\n");
    let notes = diagnostic.notes.iter().map(|note| match note {
        Note::Fact(text) => Level::NOTE.message(lines(text)),
        Note::Help(text) => Level::HELP.message(lines(text)),
    });
    renderer.render(&[level.primary_title(printable(&diagnostic.message)).elements(snippets).elements(notes)])
}

/// A label, and how to underline it.
type Mark<'a> = (AnnotationKind, Span, &'a String);

/// The excerpt for labels that are all in one file.
fn snippet<'a>(source: &'a Source, marks: &[Mark<'a>]) -> Snippet<'a, Annotation<'a>> {
    // The renderer indexes every line that it is given, so it gets only those that matter.
    let first = marks.iter().map(|(_, span, _)| span.start).min().unwrap_or(0);
    let last = marks.iter().map(|(_, span, _)| span.end).max().unwrap_or(0);
    let text = source.text();
    let start = text[..first].rfind('\n').map_or(0, |at| at + 1);
    let end = text[last..].find('\n').map_or(text.len(), |at| last + at);
    // The renderer lets these controls through. Their stand-ins take as many bytes, so spans stay right.
    let excerpt = text[start..end].replace(|character| matches!(character, '\u{80}'..='\u{9f}'), "¿");
    Snippet::source(excerpt).line_start(source.line(start)).path(printable(&source.file_at(start).path)).annotations(
        marks.iter().map(|&(kind, span, text)| {
            kind.span(span.start - start..span.end - start).label((!text.is_empty()).then(|| printable(text)))
        }),
    )
}

/// A long action would otherwise fill the screen.
fn first_line(source: &Source, span: Span) -> Span {
    source.slice(span).find('\n').map_or(span, |length| Span::new(span.start, span.start + length))
}
