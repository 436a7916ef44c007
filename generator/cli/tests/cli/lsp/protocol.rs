//! The server's life, and what it makes of bad or hasty messages.

use serde_json::{Value, json};

use super::editor::Editor;

const REQUESTS: [&str; 11] = [
    "textDocument/codeAction",
    "textDocument/completion",
    "textDocument/definition",
    "textDocument/documentHighlight",
    "textDocument/documentSymbol",
    "textDocument/formatting",
    "textDocument/hover",
    "textDocument/prepareRename",
    "textDocument/references",
    "textDocument/rename",
    "textDocument/semanticTokens/full",
];

fn code(response: &Value) -> Option<i64> {
    response["error"]["code"].as_i64()
}

/// Good for each of the requests.
fn params(editor: &Editor, name: &str, line: u32, character: u32) -> Value {
    let place = json!({ "line": line, "character": character });
    let range = json!({ "start": place, "end": place });
    json!({ "textDocument": { "uri": editor.uri(name) }, "position": place, "range": range, "newName": "new" })
}

#[test]
fn requests_come_between_initialize_and_shutdown() {
    let mut editor = Editor::uninitialized();
    editor.open("early.grm", "%%");
    assert_eq!(code(&editor.request("shutdown", Value::Null)), Some(-32002));
    assert_eq!(editor.result("initialize", Value::Null)["serverInfo"]["name"], "grmgen");
    assert_eq!(code(&editor.request("initialize", json!({}))), Some(-32600));
    assert_eq!(code(&editor.request(REQUESTS[1], params(&editor, "early.grm", 0, 0))), Some(-32602));
    assert_eq!(editor.result("shutdown", Value::Null), Value::Null);
    assert_eq!(code(&editor.request(REQUESTS[1], json!({}))), Some(-32600));
    editor.notify("exit", Value::Null);
    assert_eq!((editor.exit_status(), editor.inbox.len()), (0, 0));
}

#[test]
fn an_end_without_shutdown_is_a_failure() {
    let exit = "Content-Length: 17\r\n\r\n{\"method\":\"exit\"}";
    for last in [exit, "", "Content-Length: 18446744073709551615\r\n\r\n{"] {
        let mut editor = Editor::new();
        editor.write(last.as_bytes());
        assert_eq!(editor.exit_status(), 1, "{last}");
    }
}

#[test]
fn what_is_no_message_gets_an_error_and_the_next_is_read() {
    let mut editor = Editor::new();
    let deep = "[".repeat(10_000);
    for (body, id, expected) in [
        (&b"{\"id\": 1"[..], Value::Null, -32700),
        (b"", Value::Null, -32700),
        (b"\xff\\ud800\\", Value::Null, -32700),
        (deep.as_bytes(), Value::Null, -32700),
        (b"[]", Value::Null, -32600),
        (br#"{"id": {}, "method": "shutdown"}"#, Value::Null, -32600),
        (br#"{"id": "a", "method": 5}"#, json!("a"), -32600),
        (br#"{"id": 1.5, "method": "shutdown"}"#, json!(1.5), -32600),
        (br#"{"id": "b", "method": "$/unknown"}"#, json!("b"), -32601),
    ] {
        editor.send(body);
        assert_eq!(code(&editor.response(&id)), Some(expected), "{}", body.escape_ascii());
    }
    editor
        .write(b"noise\n\nContent-Length: many\r\n\r\nContent-Type: x\r\ncontent-length: 2\r\n\r\n{\"too\": \"long\"}");
    assert_eq!(code(&editor.response(&Value::Null)), Some(-32700));
    editor.send(r#"{"id": 77, "result": null}"#);
    editor.notify("unknown", json!([]));
    assert_eq!((editor.result("shutdown", Value::Null), editor.inbox.len()), (Value::Null, 0));
}

#[test]
fn half_a_surrogate_pair_takes_one_column() {
    let mut editor = Editor::new();
    editor.open("untitled:a", "");
    editor.set("untitled:a", "%% s : /* ? 😀 \\ud800 */ one ;");
    let text = r"%% s : /* \ud83d \ud83d\ude00 \\ud800 */ two ;";
    let params =
        format!(r#"{{"textDocument":{{"uri":"untitled:a","version":2}},"contentChanges":[{{"text":"{text}"}}]}}"#);
    editor.send(format!(r#"{{"method":"textDocument/didChange","params":{params}}}"#));
    assert_eq!(editor.underlined("untitled:a"), ["one"]);
    assert!(editor.diagnostics("untitled:a")[0]["message"].as_str().unwrap().contains("`two`"));
}

#[test]
fn bad_parameters_and_unopened_documents_are_refused() {
    let mut editor = Editor::new();
    for method in REQUESTS {
        for params in [Value::Null, json!({ "textDocument": 1 }), params(&editor, "closed.grm", 0, 0)] {
            assert_eq!(code(&editor.request(method, params)), Some(-32602), "{method}");
        }
    }
    editor.notify("textDocument/didOpen", json!({}));
    editor.notify("textDocument/didChange", json!({ "textDocument": { "uri": "a:b" }, "contentChanges": [] }));
    editor.notify("$/cancelRequest", json!({ "id": [] }));
    editor.result("shutdown", Value::Null);
    assert_eq!(
        editor.inbox.iter().map(|it| it["method"].as_str().unwrap()).collect::<Vec<_>>(),
        ["window/logMessage"; 2]
    );
}

#[test]
fn every_request_is_answered_at_every_stage_of_typing() {
    let text = "%token <u8> N /é+/ { 1 }\r\n%% e<T> -> u8 : T[a] ('😀' N)* { $a } ; s : e<s> | \"x\" ;";
    let mut editor = Editor::new();
    editor.open("g.grm", "");
    for (end, _) in text.char_indices() {
        editor.set("g.grm", &text[..end]);
        for (method, (line, column)) in REQUESTS.iter().flat_map(|it| [(it, (1, end as u32 / 2)), (it, (!0, !0))]) {
            let response = editor.request(method, params(&editor, "g.grm", line, column));
            assert!(matches!(code(&response), None | Some(-32803)), "{}: {response}", &text[..end]);
        }
    }
    assert!(!editor.inbox.iter().any(|message| message.to_string().contains("a bug in grmgen")));
}

/// Its automaton has a state for each set of letters, far more than can be built while a test runs.
fn slow_grammar() -> String {
    let others = |own| (0..22).filter(move |&it| it != own).map(move |it| format!("\"a{it}\" r{own} | "));
    let rules = (0..22).map(|own| format!("r{own} : {}\"b{own}\" ;\n", others(own).collect::<String>()));
    let starts: Vec<_> = (0..22).map(|own| format!("r{own}")).collect();
    format!("%%\ns : {} ;\n{}", starts.join(" | "), rules.collect::<String>())
}

#[test]
fn a_slow_check_holds_up_neither_requests_nor_the_next_text() {
    let mut editor = Editor::new();
    editor.open("g.grm", &slow_grammar());
    let [cancelled, outdated] = [(); 2].map(|()| editor.start_request(REQUESTS[0], editor.lines("g.grm", 0, 0)));
    assert_eq!(editor.result("textDocument/definition", editor.at("g.grm", "| ‸r1"))[0]["range"]["start"]["line"], 3);
    let mut automatic = editor.lines("g.grm", 0, 0);
    automatic["context"]["triggerKind"] = 2.into();
    assert_eq!(editor.result(REQUESTS[0], automatic), json!([]));
    editor.notify("$/cancelRequest", json!({ "id": cancelled }));
    assert_eq!(code(&editor.response(&cancelled)), Some(-32800));
    editor.set("g.grm", "%% s : quick ;");
    assert_eq!(code(&editor.response(&outdated)), Some(-32801));
    assert_eq!(editor.underlined("g.grm"), ["quick"]);
    assert!(editor.publications("g.grm").iter().all(|publication| publication["version"] == 2));
    editor.result("shutdown", Value::Null);
    assert_eq!(editor.exit_status(), 0);
}
