//! The time from an edit to its diagnostics, as an editor sees it.

mod server;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use self::server::Server;

/// The kind of symbol that a rule has in the outline.
const RULE: u8 = 12;

/// Something that is typed at the end of a rule.
#[derive(Clone, Copy, PartialEq)]
enum Edit {
    Comment,
    HalfTyped,
    Conflict,
}

impl Edit {
    fn title(self) -> &'static str {
        match self {
            Self::Comment => "a comment",
            Self::HalfTyped => "half an alternative",
            Self::Conflict => "a conflict",
        }
    }

    fn text(self, rule: &str) -> String {
        match self {
            Self::Comment => " /* edited */".to_owned(),
            Self::HalfTyped => format!(" | ( {rule} ;"),
            Self::Conflict => format!(" | {rule} {rule} {{ todo!() }} ;"),
        }
    }
}

struct Timing {
    first: Duration,
    complete: Duration,
    has_conflict: bool,
}

struct Buffer<'a> {
    server: &'a mut Server,
    uri: String,
    version: u64,
}

impl Buffer<'_> {
    fn change(&mut self, change: Value) -> Result<Timing> {
        self.version += 1;
        let (document, start) = (json!({ "uri": self.uri, "version": self.version }), Instant::now());
        self.server
            .notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": [change] }))?;
        let published =
            self.server.receive(|it| it["params"]["uri"] == self.uri && it["params"]["version"] == self.version)?;
        let first = start.elapsed();
        // This is answered when the last diagnostics have been sent.
        let top = json!({ "line": 0, "character": 0 });
        let params = json!({ "textDocument": document, "range": { "start": top, "end": top } });
        self.server.request("textDocument/codeAction", params)?;
        let complete = start.elapsed();
        Ok(Timing { first, complete, has_conflict: published.to_string().contains(" conflict on ") })
    }
}

fn median_and_worst(timings: &[Timing], part: fn(&Timing) -> Duration) -> String {
    let mut times: Vec<_> = timings.iter().map(|timing| part(timing).as_secs_f64() * 1e3).collect();
    times.sort_by(f64::total_cmp);
    format!("{:.0} ms, {:.0} ms", times[times.len() / 2], times[times.len() - 1])
}

fn print_rows(server: &mut Server, grammar: &Path, count: usize) -> Result<()> {
    let text = fs::read_to_string(grammar).with_context(|| format!("cannot read `{}`", grammar.display()))?;
    let path = utf8_percent_encode(&grammar.canonicalize()?.to_string_lossy(), NON_ALPHANUMERIC).to_string();
    let uri = format!("file://{}", path.replace("%2F", "/"));
    let document = json!({ "textDocument": { "uri": uri, "languageId": "grmgen", "version": 0, "text": text } });
    server.notify("textDocument/didOpen", document.clone())?;
    let outline = server.request("textDocument/documentSymbol", document.clone())?;
    let rules: Vec<_> = outline.as_array().into_iter().flatten().filter(|symbol| symbol["kind"] == RULE).collect();
    let mut buffer = Buffer { server, uri, version: 0 };
    for edit in [Edit::Comment, Edit::HalfTyped, Edit::Conflict] {
        let (mut timings, count) = (Vec::new(), count.min(rules.len()));
        for rule in (0..count).map(|index| rules[index * rules.len() / count]) {
            buffer.change(json!({ "text": text }))?;
            let (end, typed) =
                (&rule["location"]["range"]["end"], edit.text(rule["name"].as_str().unwrap_or_default()));
            let timing = buffer.change(json!({ "range": { "start": end, "end": end }, "text": typed }))?;
            // A rule that is inlined or has parameters gets another error, which is found sooner.
            timings.extend((timing.has_conflict || edit != Edit::Conflict).then_some(timing));
        }
        ensure!(!timings.is_empty(), "no rule of `{}` can be given {}", grammar.display(), edit.title());
        println!(
            "| `{}` | {} | {} | {} | {} |",
            grammar.file_name().unwrap_or_default().display(),
            edit.title(),
            timings.len(),
            median_and_worst(&timings, |timing| timing.first),
            median_and_worst(&timings, |timing| timing.complete),
        );
    }
    buffer.server.notify("textDocument/didClose", document)
}

pub fn print(program: &Path, grammars: &[PathBuf], count: usize) -> Result<()> {
    let mut server = Server::start(program)?;
    println!("| grammar | edit | edits | diagnostics: median, worst | with examples and fixes |");
    println!("|---|---|--:|--:|--:|");
    grammars.iter().try_for_each(|grammar| print_rows(&mut server, grammar, count))?;
    server.stop()
}
