//! What the commands that run a grammar share: the start symbol, the input, and how its errors are shown.

use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result};
use grmgen::grammar::{Grammar, TokenId};
use grmgen::source::wording::{list, printable};
use grmgen::source::{Encoding, decode};
use grmgen_runtime::v1::Error;

use crate::console;
use crate::run::context::Guide;
use crate::run::lexer::{Lexer, SpannedToken};
use crate::run::reader::{Reader, StrayIndent};
use crate::run::text::{Text, legible};

pub fn find_entry(grammar: &Grammar, start: Option<&str>) -> Result<usize> {
    let names = || grammar.entries.iter().map(|entry| grammar.nonterminals[entry.symbol].name.as_str());
    let Some(start) = start else { return Ok(0) };
    names()
        .position(|name| name == start)
        .with_context(|| format!("`{start}` is not a start symbol; there is {}", list(names(), "and")))
}

/// Says where the tokens can differ from those of the generated lexer.
pub fn tell_of_scan_code(grammar: &Grammar) {
    let lexicon = &grammar.lexicon;
    let mut affected = Vec::new();
    for rule in lexicon.rules.iter().filter(|rule| rule.scan.is_some()) {
        let name = rule.token.map(|token| grammar.tokens[token].written().to_owned()).or(rule.skip_name.clone());
        let name = name.map_or_else(|| format!("/{}/", rule.matcher.regex()), |name| format!("`{name}`"));
        affected.extend((!affected.contains(&name)).then_some(name));
    }
    if affected.is_empty() {
        return;
    }
    let mut note = format!("note: no Rust is run here, so the `%scan` of {} is left out", list(affected, "and"));
    let is_made = |token| lexicon.layout.as_ref().is_some_and(|layout| [layout.indent, layout.dedent].contains(&token));
    let has_no_text = |&token: &TokenId| {
        token > TokenId::UNDEFINED
            && !grammar.tokens[token].is_selector
            && !is_made(token)
            && lexicon.rules.iter().all(|rule| rule.token != Some(token))
    };
    let used = grammar.used_tokens();
    let missing: Vec<_> =
        used.iter().filter(has_no_text).map(|it| format!("`{}`", grammar.tokens[it].written())).collect();
    if !missing.is_empty() {
        note += &format!(", and no text gives {}", list(missing, "or"));
    }
    console::tell(&(printable(&note) + "\n"));
}

pub struct InputFile {
    pub name: String,
    bytes: Vec<u8>,
    legible: String,
}

impl InputFile {
    /// Text is decoded, and its line ends become LF unless the lexer minds a CR. Line ends at the very end are dropped
    /// if the lexer would refuse them, as `echo` and editors add one.
    pub fn read(path: Option<&Path>, lexer: &Lexer, guide: Guide) -> Result<Self> {
        let (name, bytes) = match path.filter(|&path| path.as_os_str() != "-") {
            Some(path) => (printable(&path.display().to_string()), std::fs::read(path)),
            None => {
                let mut bytes = Vec::new();
                ("<stdin>".to_owned(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
            }
        };
        let mut bytes = bytes.with_context(|| format!("cannot read `{name}`"))?;
        if !lexer.takes_bytes() {
            let decoded = decode(&bytes);
            if decoded.encoding == Encoding::Windows1252 {
                console::tell(&format!("note: `{name}` is not UTF-8, so it is read as Windows-1252\n"));
            }
            let text = decoded.text;
            bytes = if lexer.minds_carriage_returns() { text } else { text.replace("\r\n", "\n").replace('\r', "\n") }
                .into();
        }
        let mut file = Self { name, legible: legible(&bytes), bytes };
        let kept = file.legible.trim_end_matches('\n').len();
        let is_refused = |lexeme: &SpannedToken| lexeme.token == TokenId::UNDEFINED && lexeme.span.end > kept;
        if kept < file.bytes.len()
            && Reader::new(lexer, file.text(), StrayIndent::Token).rest_in(&mut guide.context()).iter().any(is_refused)
        {
            file.bytes.truncate(kept);
            file.legible.truncate(kept);
        }
        Ok(file)
    }

    pub fn text(&self) -> Text<'_> {
        Text { bytes: &self.bytes, legible: &self.legible }
    }

    /// Each excerpt takes a pass over the text, so a flood of errors is cut short.
    pub fn render(&self, errors: &[Error]) -> Vec<String> {
        const MOST_SHOWN: usize = 1_000;
        let hidden = errors
            .len()
            .checked_sub(MOST_SHOWN + 1)
            .map(|more| format!("note: {} more errors are not shown", more + 1));
        errors.iter().take(MOST_SHOWN).map(|error| error.render(&self.name, &self.legible)).chain(hidden).collect()
    }

    pub fn limit_error(&self, steps: usize) -> String {
        format!("error: the parser stopped at its limit of {steps} steps on `{}`", self.name)
    }
}
