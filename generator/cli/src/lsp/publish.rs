//! Sends each file its diagnostics, and clears them again.

use std::collections::BTreeMap;
use std::io;

use grmgen::limits::DIAGNOSTICS_SHOWN;
use grmgen::source::wording::count;
use grmgen::source::{Diagnostic, Note, Severity, Span};
use serde_json::{Value, json};

use super::places::Places;
use super::protocol::{Range, Version};
use super::transport;
use super::uri::Uri;
use super::workspace::Workspace;

const ERROR: u8 = 1;
const WARNING: u8 = 2;
const INFORMATION: u8 = 3;

/// What the editor has been sent, for the files that are open or have diagnostics.
#[derive(Default)]
pub struct Published(BTreeMap<Uri, (Option<Version>, Vec<Value>)>);

impl Published {
    /// A file keeps what it has until each of its grammars has findings about its present text.
    pub fn update(&mut self, workspace: &Workspace) -> io::Result<()> {
        let mut files: BTreeMap<_, Vec<Value>> = self.0.keys().map(|uri| (uri.clone(), Vec::new())).collect();
        let mut waiting = Vec::new();
        for grammar in workspace.grammars().iter().filter(|grammar| grammar.is_open) {
            let uris = grammar.loaded.files.iter().map(|file| &file.uri);
            let Some(findings) = &grammar.findings else {
                waiting.extend(uris);
                continue;
            };
            uris.for_each(|uri| _ = files.entry(uri.clone()).or_default());
            for (uri, diagnostic) in shown(&Places::new(&grammar.loaded), &findings.diagnostics) {
                // Two grammars may find the same fault in a file that they share.
                let list = files.entry(uri.clone()).or_default();
                list.extend((!list.contains(&diagnostic)).then_some(diagnostic));
            }
        }
        for (uri, diagnostics) in files.into_iter().filter(|(uri, _)| !waiting.contains(&uri)) {
            let document = workspace.document(&uri).ok();
            let is_kept = document.is_some() || !diagnostics.is_empty();
            let (old, new) = (self.0.remove(&uri), (document.and_then(|document| document.version), diagnostics));
            if old.map_or(is_kept, |old| old != new) {
                let mut params = json!({ "uri": uri, "diagnostics": new.1 });
                if let Some(version) = new.0 {
                    params["version"] = json!(version);
                }
                transport::notify("textDocument/publishDiagnostics", params)?;
            }
            self.0.extend(is_kept.then_some((uri, new)));
        }
        Ok(())
    }
}

/// If there are too many, errors go before warnings, as on the command line.
fn shown<'a>(places: &Places<'a>, diagnostics: &[Diagnostic]) -> Vec<(&'a Uri, Value)> {
    let mut kept: Vec<_> = diagnostics.iter().collect();
    let hidden = kept.len().saturating_sub(DIAGNOSTICS_SHOWN);
    if hidden > 0 {
        kept.sort_by_key(|diagnostic| diagnostic.severity);
        kept.truncate(DIAGNOSTICS_SHOWN);
    }
    let rest = (hidden > 0).then(|| {
        let message = format!("{} not shown", count(hidden, "more message"));
        let note =
            json!({ "range": Range::default(), "severity": INFORMATION, "source": "grmgen", "message": message });
        (places.loaded.root(), note)
    });
    kept.into_iter().map(|it| (places.uri(it.primary.span), to_json(places, it))).chain(rest).collect()
}

/// The first line of the message is the headline, which is all that some editors show in the text.
pub fn to_json(places: &Places, diagnostic: &Diagnostic) -> Value {
    let Diagnostic { severity, message, primary, related, notes, .. } = diagnostic;
    let mut lines = vec![message.clone()];
    lines.extend((!primary.text.is_empty()).then(|| primary.text.clone()));
    lines.extend(notes.iter().map(|note| match note {
        Note::Fact(text) => format!("note: {}", text.replace('\n', "\n  ")),
        Note::Help(text) => format!("help: {}", text.replace('\n', "\n  ")),
    }));
    // A long action would otherwise be underlined from end to end.
    let first_line = |span: Span| {
        places.loaded.source.slice(span).find('\n').map_or(span, |length| Span::new(span.start, span.start + length))
    };
    let related =
        related.iter().map(|it| json!({ "location": places.location(first_line(it.span)), "message": it.text }));
    json!({
        "range": places.range(first_line(primary.span)),
        "severity": match severity {
            Severity::Error => ERROR,
            Severity::Warning(_) => WARNING,
            Severity::Note => INFORMATION,
        },
        "source": "grmgen",
        "message": lines.join("\n"),
        "relatedInformation": related.collect::<Value>(),
    })
}
