//! `grmgen fmt` on an open document.

use grmgen::source::Severity;
use grmgen_runtime::LineIndex;
use serde_json::json;

use super::protocol::{Answer, DocumentParams, Failure, Range, TextEdit};
use super::workspace::Workspace;
use crate::format::{self, Refusal};

pub fn edits(workspace: &Workspace, params: &DocumentParams) -> Answer {
    let document = workspace.document(&params.text_document.uri)?;
    let formatted = format::format(&document.path.to_string_lossy(), &document.text).map_err(explain)?;
    Ok(json!(changed_lines(&document.text, &formatted).as_slice()))
}

fn explain(Refusal { source, diagnostics }: Refusal) -> Failure {
    let first = diagnostics.sorted().into_iter().find(|diagnostic| diagnostic.severity == Severity::Error);
    let reason = first.map(|it| format!(": line {}: {}", source.line(it.primary.span.start), it.message));
    Failure::refusal(format!("cannot format{}", reason.unwrap_or_default()))
}

/// The lines that stay the same at either end are left out, so that the editor's marks there stay too.
fn changed_lines(old: &str, new: &str) -> Option<TextEdit> {
    fn shared<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> usize {
        pairs.take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum()
    }
    let start = shared(old.split_inclusive('\n').zip(new.split_inclusive('\n')));
    let tail = shared(old[start..].split_inclusive('\n').rev().zip(new[start..].split_inclusive('\n').rev()));
    let lines = LineIndex::new(old);
    let range = Range { start: lines.position_utf16(start).into(), end: lines.position_utf16(old.len() - tail).into() };
    (old != new).then(|| TextEdit { range, new_text: new[start..new.len() - tail].to_owned() })
}
