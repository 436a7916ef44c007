//! Grammars of several files.

use serde_json::json;

use super::editor::{Editor, list, slice, strings};

const MAIN: &str = "%token N /[0-9]+/\n%include \"../shared é/expr.grm\"\n%%\ns : expr ';' ;\n";
const PART: &str = "%%\r\nexpr : N | missing ;\r\n";
const MAIN_NAME: &str = "lang/main.grm";
const PART_NAME: &str = "shared é/expr.grm";

fn with_files() -> Editor {
    let editor = Editor::new();
    editor.scratch.write(MAIN_NAME, MAIN);
    editor.scratch.write(PART_NAME, PART);
    editor
}

#[test]
fn a_buffer_wins_over_the_disk_until_it_is_closed() {
    let mut editor = with_files();
    editor.open(MAIN_NAME, MAIN);
    assert_eq!(editor.underlined(PART_NAME), ["missing"]);
    assert!(editor.diagnostics(MAIN_NAME).is_empty());
    editor.open(PART_NAME, "%%\nexpr : N ;\n");
    assert!(editor.diagnostics(PART_NAME).is_empty());
    editor.replace(PART_NAME, "expr", "sum");
    assert!(editor.underlined(MAIN_NAME).contains(&"expr".to_owned()));
    editor.close(PART_NAME);
    assert_eq!(editor.underlined(PART_NAME), ["missing"]);
    editor.close(MAIN_NAME);
    assert!(editor.diagnostics(PART_NAME).is_empty());
}

#[test]
fn a_file_that_is_no_longer_included_is_cleared() {
    let mut editor = with_files();
    editor.open(MAIN_NAME, MAIN);
    assert_eq!(editor.underlined(PART_NAME), ["missing"]);
    editor.replace(MAIN_NAME, "expr.grm", "new.grm");
    assert!(editor.diagnostics(PART_NAME).is_empty());
    assert_eq!(editor.underlined(MAIN_NAME), ["\"../shared é/new.grm\""]);
    editor.open("shared é/new.grm", "%% expr : N ;");
    assert!(editor.diagnostics(MAIN_NAME).is_empty());
}

#[test]
fn a_part_is_checked_in_the_grammar_on_disk_that_includes_it() {
    let mut editor = with_files();
    editor.open(PART_NAME, PART);
    assert_eq!(editor.underlined(PART_NAME), ["missing"]);
    let found = editor.result("textDocument/definition", editor.at(PART_NAME, ": ‸N"));
    assert_eq!((strings(list(&found), "uri"), slice(MAIN, &found[0]["range"])), (vec![&*editor.uri(MAIN_NAME)], "N"));

    editor.replace(PART_NAME, "missing", "expr '+' expr");
    let fix = editor.fixes(PART_NAME).remove(0);
    editor.scratch.write(MAIN_NAME, editor.after(MAIN_NAME, &fix["edit"]));
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert!(editor.diagnostics(PART_NAME).is_empty());
}

#[test]
fn a_rename_reaches_every_grammar_that_shares_the_name() {
    let mut editor = with_files();
    editor.scratch.write("lang/other.grm", MAIN.replace("';'", "expr"));
    editor.open(MAIN_NAME, MAIN);
    let mut params = editor.at(MAIN_NAME, ": ‸expr");
    assert_eq!(list(&editor.result("textDocument/references", params.clone())).len(), 4);
    params["newName"] = "sum".into();
    let edit = editor.result("textDocument/rename", params);
    assert_eq!(editor.after(MAIN_NAME, &edit), MAIN.replace(": expr", ": sum"));
    assert_eq!(editor.after(PART_NAME, &edit), PART.replace("expr", "sum"));
    assert_eq!(editor.after("lang/other.grm", &edit), MAIN.replace("expr ';'", "sum sum"));
    editor.open(PART_NAME, PART);
    assert_eq!(editor.underlined(PART_NAME), ["missing"]);
}

#[test]
fn documents_that_are_no_files_include_each_other_and_a_cycle_is_an_error() {
    let mut editor = Editor::new();
    editor.scratch.write("b.grm", "%% b : 'b' ;");
    editor.open("memory:/g/a.grm", "%include \"b.grm\"\n%% a : b ;");
    assert_eq!(editor.underlined("memory:/g/a.grm"), ["\"b.grm\""]);
    editor.open("memory:/g/b.grm", "%% b : 'b' ;");
    assert!(editor.diagnostics("memory:/g/a.grm").is_empty());
    editor.replace("memory:/g/b.grm", "%%", "%include \"../g/a.grm\" %%");
    assert!(strings(&editor.diagnostics("memory:/g/b.grm"), "message")[0].starts_with("`a.grm` includes itself"));
}

#[test]
fn an_editor_that_can_watch_files_is_asked_to() {
    let mut editor = Editor::with(json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } }));
    editor.request("none", json!({}));
    assert_eq!(editor.inbox[0]["params"]["registrations"][0]["method"], "workspace/didChangeWatchedFiles");
}
