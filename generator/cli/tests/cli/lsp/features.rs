//! The requests about a document's text.

use serde_json::{Value, json};

use super::editor::{Editor, edited, list, offset, slice, strings};

const NAME: &str = "calc.grm";
const CALC: &str = "%token <i64> NUMBER /[0-9]+/ { $text.parse()? }\r
%%\r
sum -> i64 : sum '😀' term { $sum + $term } | term ;\r
term -> i64 : /* é */ NUMBER | '(' sum ')' { $2 } ;\r
";

fn opened(mut editor: Editor) -> Editor {
    editor.open(NAME, CALC);
    editor
}

/// The line and the text of each.
fn places(found: &Value) -> Vec<(u64, &str)> {
    list(found).iter().map(|it| (it["range"]["start"]["line"].as_u64().unwrap(), slice(CALC, &it["range"]))).collect()
}

#[test]
fn definitions_and_references() {
    let mut editor = opened(Editor::new());
    let mut params = editor.at(NAME, "'😀' ‸term");
    assert_eq!(places(&editor.result("textDocument/definition", params.clone())), [(3, "term")]);
    let occurrences = editor.result("textDocument/documentHighlight", params.clone());
    assert_eq!(list(&occurrences).iter().map(|it| it["kind"].as_u64().unwrap()).collect::<Vec<_>>(), [2, 2, 2, 3]);
    params["context"] = json!({ "includeDeclaration": false });
    assert_eq!(places(&editor.result("textDocument/references", params.clone())), [(2, "term"); 3]);
    params["context"] = json!({ "includeDeclaration": true });
    assert_eq!(places(&editor.result("textDocument/references", params)), places(&occurrences));
}

#[test]
fn a_rename_goes_into_actions_and_a_refusal_says_why() {
    let mut editor = opened(Editor::new());
    let mut params = editor.at(NAME, "'😀' te‸rm");
    assert_eq!(slice(CALC, &editor.result("textDocument/prepareRename", params.clone())), "term");
    params["newName"] = "atom".into();
    let edit = editor.result("textDocument/rename", params.clone());
    assert_eq!(editor.after(NAME, &edit), CALC.replace("term", "atom"));
    params["newName"] = "sum".into();
    let error = &editor.request("textDocument/rename", params)["error"];
    assert!(error["code"] == -32803 && error["message"].as_str().unwrap().contains("`sum`"), "{error}");
}

#[test]
fn hover_has_the_type_and_the_sets() {
    let mut editor = opened(Editor::new());
    let hover = editor.result("textDocument/hover", editor.at(NAME, "'😀' ‸term"));
    assert_eq!(slice(CALC, &hover["range"]), "term");
    let text = hover["contents"]["value"].as_str().unwrap();
    assert!(["i64", "FIRST", "'('", "FOLLOW", "')'"].iter().all(|part| text.contains(part)), "{text}");
    assert_eq!(editor.result("textDocument/hover", editor.at(NAME, "/* ‸é")), Value::Null);
}

#[test]
fn symbols_and_directives_are_completed_in_a_half_typed_file() {
    let mut editor = Editor::new();
    let text = format!("%lef\r\n{CALC}next : ( '😀' te");
    editor.open(NAME, &text);
    for (place, label, old) in [("( '😀' te‸", "term", "te"), ("%lef‸", "%left", "%lef")] {
        let items = editor.result("textDocument/completion", editor.at(NAME, place));
        let edit = &list(&items).iter().find(|item| item["label"] == label).unwrap()["textEdit"];
        assert_eq!((slice(&text, &edit["range"]), edit["newText"].as_str().unwrap()), (old, label));
    }
}

#[test]
fn the_outline_is_nested_or_flat_as_the_editor_likes() {
    let nests = json!({ "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } } });
    for (capabilities, range) in [(nests, "/selectionRange"), (json!({}), "/location/range")] {
        let mut editor = opened(Editor::with(capabilities));
        let outline = editor.result("textDocument/documentSymbol", editor.document(NAME));
        assert_eq!(strings(list(&outline), "name"), ["NUMBER", "sum", "term"]);
        assert!(slice(CALC, outline[2].pointer(range).unwrap()).starts_with("term"));
    }
}

#[test]
fn semantic_tokens_decode_by_the_legend() {
    let mut editor = Editor::uninitialized();
    let capabilities = editor.result("initialize", json!({ "capabilities": {} }));
    let types = &capabilities["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"];
    editor.open(NAME, CALC);
    let data = editor.result("textDocument/semanticTokens/full", editor.document(NAME))["data"].take();
    let (mut line, mut column, mut tokens) = (0, 0, Vec::new());
    for &[down, right, length, kind, modifiers] in serde_json::from_value::<Vec<usize>>(data).unwrap().as_chunks().0 {
        (line, column) = (line + down, if down == 0 { column + right } else { right });
        let [start, end] = [column, column + length].map(|it| offset(CALC, &json!({ "line": line, "character": it })));
        tokens.push((&CALC[start..end], types[kind].as_str().unwrap(), modifiers));
    }
    let expected = [
        ("%token", "keyword", 0),
        ("NUMBER", "enumMember", 1),
        ("/[0-9]+/", "regexp", 0),
        ("term", "function", 0),
        ("term", "function", 1),
        ("/* é */", "comment", 0),
        ("NUMBER", "enumMember", 0),
    ];
    let mut rest = tokens.iter();
    assert!(expected.iter().all(|wanted| rest.any(|token| token == wanted)), "{tokens:?}");
}

#[test]
fn formatting_does_what_fmt_does() {
    let mut editor = Editor::new();
    let untidy = format!("\u{feff}{}", CALC.replace(" : ", "   :"));
    editor.open(NAME, &untidy);
    let tidy = edited(&untidy, &editor.result("textDocument/formatting", editor.document(NAME)));
    assert_ne!(tidy, untidy);
    assert_eq!(tidy, editor.scratch.run_on("fmt -", &untidy).output());
    editor.set(NAME, &tidy);
    assert_eq!(editor.result("textDocument/formatting", editor.document(NAME)), json!([]));
    editor.set(NAME, "%%\ns : ( ;");
    let error = &editor.request("textDocument/formatting", editor.document(NAME))["error"];
    assert!(error["message"].as_str().unwrap().starts_with("cannot format: line 2: "), "{error}");
}
