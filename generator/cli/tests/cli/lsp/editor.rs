//! The client's side of the protocol. It counts positions by itself, to be a check on the server's.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::Child;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use crate::program::Scratch;

/// Only so that a server that hangs fails its test.
const PATIENCE: Duration = Duration::from_secs(300);

pub struct Editor {
    pub scratch: Scratch,
    server: Child,
    messages: Receiver<Value>,
    last_id: i64,
    /// By URI: the text and its version.
    buffers: BTreeMap<String, (String, i64)>,
    /// All that has come and was not waited for.
    pub inbox: Vec<Value>,
}

pub fn position(text: &str, offset: usize) -> Value {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    let line = before.rsplit('\n').next().unwrap();
    json!({ "line": before.matches('\n').count(), "character": line.encode_utf16().count() })
}

pub fn offset(text: &str, wanted: &Value) -> usize {
    let splits_line_end = |at: usize| text[..at].ends_with('\r') && text[at..].starts_with('\n');
    let is_there = |&at: &usize| text.is_char_boundary(at) && !splits_line_end(at) && position(text, at) == *wanted;
    (0..=text.len()).find(is_there).unwrap_or_else(|| panic!("{wanted} is not in {text:?}"))
}

pub fn slice<'a>(text: &'a str, range: &Value) -> &'a str {
    &text[offset(text, &range["start"])..offset(text, &range["end"])]
}

pub fn edited(text: &str, edits: &Value) -> String {
    let span = |edit: &Value| ["start", "end"].map(|end| offset(text, &edit["range"][end]));
    let mut edits: Vec<_> = list(edits).iter().map(|edit| (span(edit), edit["newText"].as_str().unwrap())).collect();
    edits.sort_by_key(|&(span, _)| span);
    let mut text = text.to_owned();
    edits.into_iter().rev().for_each(|([start, end], new)| text.replace_range(start..end, new));
    text
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is no list"))
}

pub fn strings<'a>(values: &'a [Value], key: &str) -> Vec<&'a str> {
    values.iter().map(|value| value[key].as_str().unwrap()).collect()
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&count| count > 0)?;
    }
    let mut body = Vec::new();
    let length = header.strip_prefix("Content-Length: ").unwrap().trim().parse().unwrap();
    output.take(length).read_to_end(&mut body).unwrap();
    Some(serde_json::from_slice(&body).unwrap())
}

impl Editor {
    pub fn uninitialized() -> Self {
        let scratch = Scratch::with("Cargo.toml", "");
        let mut server =
            scratch.command().args(["lsp", "--stdio"]).stderr(std::process::Stdio::inherit()).spawn().unwrap();
        let (mut output, (sender, messages)) = (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        thread::spawn(move || std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it)));
        Self { scratch, server, messages, last_id: 0, buffers: BTreeMap::new(), inbox: Vec::new() }
    }

    pub fn with(capabilities: Value) -> Self {
        let mut editor = Self::uninitialized();
        editor.result("initialize", json!({ "capabilities": capabilities }));
        editor.notify("initialized", json!({}));
        editor
    }

    pub fn new() -> Self {
        Self::with(json!({}))
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: impl AsRef<[u8]>) {
        self.write(&[format!("Content-Length: {}\r\n\r\n", body.as_ref().len()).as_bytes(), body.as_ref()].concat());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// Gives the id.
    pub fn start_request(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        self.send(json!({ "jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params }).to_string());
        self.last_id.into()
    }

    pub fn response(&mut self, id: &Value) -> Value {
        loop {
            if let Some(at) = self.inbox.iter().position(|it| it.get("id") == Some(id) && it["method"].is_null()) {
                return self.inbox.remove(at);
            }
            self.inbox.push(self.messages.recv_timeout(PATIENCE).unwrap());
        }
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.start_request(method, params);
        self.response(&id)
    }

    #[track_caller]
    pub fn result(&mut self, method: &str, params: Value) -> Value {
        let response = self.request(method, params);
        response.get("result").unwrap_or_else(|| panic!("{method}: {response}")).clone()
    }

    /// A name with a colon is a URI already.
    pub fn uri(&self, name: &str) -> String {
        let path = self.scratch.path(name).display().to_string().replace('\\', "/");
        let escape = |byte: u8| match byte {
            b' ' | b'%' | b'#' | b':' | 0x80.. => format!("%{byte:02X}"),
            _ => char::from(byte).to_string(),
        };
        let escaped: String = path.trim_start_matches('/').bytes().map(escape).collect();
        if name.contains(':') { name.to_owned() } else { format!("file:///{escaped}") }
    }

    pub fn text(&self, name: &str) -> String {
        self.buffers.get(&self.uri(name)).map_or_else(|| self.scratch.read(name), |(text, _)| text.clone())
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.open_as("grmgen", name, text);
    }

    pub fn open_as(&mut self, language: &str, name: &str, text: &str) {
        self.buffers.insert(self.uri(name), (text.to_owned(), 1));
        let document = json!({ "uri": self.uri(name), "languageId": language, "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn close(&mut self, name: &str) {
        self.buffers.remove(&self.uri(name));
        self.notify("textDocument/didClose", self.document(name));
    }

    /// `text` is what the changes should leave.
    pub fn change(&mut self, name: &str, changes: Value, text: &str) {
        let uri = self.uri(name);
        let buffer = self.buffers.get_mut(&uri).unwrap();
        *buffer = (text.to_owned(), buffer.1 + 1);
        let params = json!({ "textDocument": { "uri": uri, "version": buffer.1 }, "contentChanges": changes });
        self.notify("textDocument/didChange", params);
    }

    pub fn set(&mut self, name: &str, text: &str) {
        self.change(name, json!([{ "text": text }]), text);
    }

    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let text = self.text(name);
        let at = text.find(old).unwrap();
        let range = json!({ "start": position(&text, at), "end": position(&text, at + old.len()) });
        self.change(name, json!([{ "range": range, "text": new }]), &text.replacen(old, new, 1));
    }

    pub fn document(&self, name: &str) -> Value {
        json!({ "textDocument": { "uri": self.uri(name) } })
    }

    /// At the `‸` in a piece of the text.
    pub fn at(&self, name: &str, marked: &str) -> Value {
        let (text, mut params) = (self.text(name), self.document(name));
        params["position"] = position(&text, text.find(&marked.replace('‸', "")).unwrap() + marked.find('‸').unwrap());
        params
    }

    pub fn lines(&self, name: &str, first: usize, last: usize) -> Value {
        let mut params = self.document(name);
        params["range"] =
            json!({ "start": { "line": first, "character": 0 }, "end": { "line": last, "character": 0 } });
        params["context"] = json!({ "diagnostics": [] });
        params
    }

    /// They are given only when the file's checks are complete.
    pub fn fixes(&mut self, name: &str) -> Vec<Value> {
        list(&self.result("textDocument/codeAction", self.lines(name, 0, 1_000_000))).to_vec()
    }

    pub fn publications(&self, name: &str) -> Vec<&Value> {
        let all = self.inbox.iter().filter(|message| message["method"] == "textDocument/publishDiagnostics");
        all.map(|message| &message["params"]).filter(|params| params["uri"] == self.uri(name)).collect()
    }

    /// What the editor shows for a file, once nothing is left to check.
    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.request("none", json!({}));
        self.buffers.clone().keys().for_each(|uri| _ = self.fixes(uri));
        let Some(&last) = self.publications(name).last() else { panic!("nothing was published for {name}") };
        assert_eq!(last["version"].as_i64(), self.buffers.get(&self.uri(name)).map(|&(_, version)| version));
        list(&last["diagnostics"]).to_vec()
    }

    /// The text under each diagnostic.
    pub fn underlined(&mut self, name: &str) -> Vec<String> {
        self.diagnostics(name).iter().map(|it| slice(&self.text(name), &it["range"]).to_owned()).collect()
    }

    pub fn after(&self, name: &str, workspace_edit: &Value) -> String {
        edited(&self.text(name), &workspace_edit["changes"][self.uri(name)])
    }

    /// Closes the server's input.
    pub fn exit_status(&mut self) -> i32 {
        self.server.wait().unwrap().code().unwrap()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.server.kill().ok();
        self.server.wait().ok();
    }
}
