//! What the editor and the server tell each other at the start.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use serde::Deserialize;
use serde_json::{Value, json};

use super::protocol::TextEdit;
use super::uri::Uri;
use super::workspace::Workspace;

/// What the editor can do. Whatever it leaves out, or spells wrongly, it cannot.
#[derive(Default)]
pub struct Editor {
    pub nests_symbols: bool,
    pub watches_files: bool,
    checks_versions: bool,
}

impl Editor {
    pub fn new(params: &Value) -> Self {
        let can = |path: &str| params["capabilities"].pointer(path) == Some(&Value::Bool(true));
        Self {
            nests_symbols: can("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            watches_files: can("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            checks_versions: can("/workspace/workspaceEdit/documentChanges"),
        }
    }

    /// With versions if the editor takes them, so that it can refuse edits to a text that has changed since.
    pub fn workspace_edit(&self, workspace: &Workspace, edits: impl IntoIterator<Item = (Uri, TextEdit)>) -> Value {
        let mut by_file = BTreeMap::<_, Vec<_>>::new();
        for (uri, edit) in edits {
            by_file.entry(uri).or_default().push(edit);
        }
        if !self.checks_versions {
            return json!({ "changes": by_file });
        }
        let changes = by_file.iter().map(|(uri, edits)| {
            let version = workspace.document(uri).ok().and_then(|document| document.version);
            json!({ "textDocument": { "uri": uri, "version": version }, "edits": edits })
        });
        json!({ "documentChanges": changes.collect::<Value>() })
    }
}

pub fn folders(params: &Value) -> Vec<PathBuf> {
    let listed = params["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
    let uris: BTreeSet<_> = listed.chain([&params["rootUri"]]).filter_map(|uri| Uri::deserialize(uri).ok()).collect();
    uris.iter().map(Uri::path).collect()
}

pub fn of_server(legend: Value) -> Value {
    const INCREMENTAL: u8 = 2;
    json!({
        "serverInfo": { "name": "grmgen", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "completionProvider": { "triggerCharacters": ["%", "$", "@", "{"] },
            "definitionProvider": true,
            "documentFormattingProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": { "prepareProvider": true },
            "semanticTokensProvider": { "legend": legend, "full": true },
        },
    })
}

/// Asks to be told when a grammar changes on disk.
pub fn file_watch() -> Value {
    json!({ "registrations": [{
        "id": "grammars",
        "method": "workspace/didChangeWatchedFiles",
        "registerOptions": { "watchers": [{ "globPattern": "**/*.{grm,y,yy,ypp,yxx,y++,yacc}" }] },
    }] })
}
