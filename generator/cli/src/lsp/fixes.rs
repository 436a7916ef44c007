//! Quick fixes: the advice that was tried on a copy of the grammar.

use grmgen::source::{Diagnostic, Label};
use serde_json::{Value, json};

use super::capabilities::Editor;
use super::places::Places;
use super::protocol::{ActionParams, Answer, Range};
use super::publish;
use super::workspace::{Grammar, Workspace};

const QUICK_FIX: &str = "quickfix";
/// The trigger of a request that the editor makes by itself, as the cursor moves.
const AUTOMATIC: u8 = 2;

/// `None` while the advice is still being tried, unless there is nothing to wait for.
pub fn actions(workspace: &Workspace, editor: &Editor, params: &ActionParams) -> Option<Answer> {
    let ActionParams { text_document, context, .. } = params;
    if let Err(failure) = workspace.document(&text_document.uri) {
        return Some(Err(failure));
    }
    if context.only.as_ref().is_some_and(|kinds| !kinds.iter().any(|kind| kind.is_empty() || kind == QUICK_FIX)) {
        return Some(Ok(json!([])));
    }
    let mut actions = Vec::<Value>::new();
    for grammar in workspace.grammars_with(&text_document.uri) {
        let places = Places::new(&grammar.loaded);
        let diagnostics = on_lines(grammar, &places, params);
        let is_idle_question = context.trigger_kind == Some(AUTOMATIC) && diagnostics.is_empty();
        if !grammar.is_checked() && !is_idle_question {
            return None;
        }
        for (diagnostic, fix) in diagnostics.into_iter().flat_map(|it| it.fixes.iter().map(move |fix| (it, fix))) {
            let edit = editor.workspace_edit(workspace, fix.edits.iter().map(|edit| places.edit(edit)));
            if !actions.iter().any(|known| known["edit"] == edit) {
                let cured = [publish::to_json(&places, diagnostic)];
                actions.push(json!({ "title": fix.help, "kind": QUICK_FIX, "diagnostics": cured, "edit": edit }));
            }
        }
    }
    Some(Ok(actions.into()))
}

/// The diagnostics that mark something on the lines that were asked about.
fn on_lines<'a>(grammar: &'a Grammar, places: &Places, params: &ActionParams) -> Vec<&'a Diagnostic> {
    let is_near = |label: &Label| {
        let Range { start, end } = places.range(label.span);
        *places.uri(label.span) == params.text_document.uri
            && start.line <= params.range.end.line
            && params.range.start.line <= end.line
    };
    let diagnostics = grammar.findings.iter().flat_map(|findings| &findings.diagnostics);
    diagnostics.filter(|it| is_near(&it.primary) || it.related.iter().any(is_near)).collect()
}
