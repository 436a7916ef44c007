//! Gives a grammar file the one layout.
//!
//! Only the white space between tokens and comments changes. `tokens` splits the text as the reader did, `joints` says
//! which tokens touch and where a line may break, `layout` and `actions` arrange them, `writer` places the comments and
//! collects the edits, and `encoding` makes those edits in the file's own bytes.

mod actions;
mod encoding;
mod joints;
mod landmarks;
mod layout;
mod tokens;
mod writer;

use std::path::{Path, PathBuf};

use grmgen::limits;
use grmgen::source::{Diagnostics, Encoding, FileId, Severity, Source, Span, decode};
use grmgen::syntax::{self, DeclarationKind, File, Loader, rust};

use self::encoding::Form;
use self::tokens::Token;

/// Why a file was not formatted.
#[derive(Debug)]
pub struct Refusal {
    pub source: Source,
    /// It has an error.
    pub diagnostics: Diagnostics,
}

/// The formatted text, with the same byte-order mark and line ends. `name` tells `.grm` from `.y`; no file is read.
pub fn format(name: &str, text: &str) -> Result<String, Refusal> {
    let as_text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let form = Form::of(text.as_bytes(), Encoding::Utf8);
    reformat(name, text.as_bytes(), form, as_text).map(|bytes| as_text(&bytes))
}

/// As [`format`], for a file in any encoding that a grammar may have.
pub fn format_bytes(name: &str, bytes: &[u8]) -> Result<Vec<u8>, Refusal> {
    reformat(name, bytes, Form::of(bytes, decode(bytes).encoding), |bytes| decode(bytes).text)
}

fn reformat(name: &str, bytes: &[u8], form: Form, as_text: fn(&[u8]) -> String) -> Result<Vec<u8>, Refusal> {
    let old = Grammar::read(name, &as_text(bytes))?;
    let tokens = old.tokens();
    let edits = layout::edits(old.text(), &tokens);
    if edits.is_empty() {
        return Ok(bytes.to_vec());
    }
    let formatted = form.edited(bytes, old.text(), &edits);
    let change = match Grammar::read(name, &as_text(&formatted)) {
        Ok(new) => first_change(&tokens, &new.tokens()),
        Err(refusal) if refusal.source.text().len() > limits::FILE_BYTES => return Err(too_large(old.source)),
        Err(_) => Some(Span::default()),
    };
    let Some(span) = change else { return Ok(formatted) };
    let mut diagnostics = Diagnostics::default();
    diagnostics
        .error(span, "formatting would change how this is read, so the file is left as it is")
        .note("this is a fault in grmgen");
    Err(Refusal { source: old.source, diagnostics })
}

/// The first of the old tokens that differs in its text, its part in the grammar, or the comments before it.
fn first_change(old: &[Token], new: &[Token]) -> Option<Span> {
    let is_same = |old: &Token, new: &Token| {
        (old.text, old.kind, old.opens) == (new.text, new.kind, new.opens)
            && old.comments.iter().map(|comment| comment.text).eq(new.comments.iter().map(|comment| comment.text))
    };
    // Each list has one last token of its own kind, so a shorter list differs there.
    old.iter().zip(new).find(|(old, new)| !is_same(old, new)).map(|(old, _)| Span::new(old.start, old.end()))
}

fn too_large(source: Source) -> Refusal {
    let mut diagnostics = Diagnostics::default();
    let most = limits::FILE_BYTES >> 20;
    diagnostics.error(Span::default(), format!("a grammar may have at most {most} MiB, before and after formatting"));
    Refusal { source, diagnostics }
}

/// One file without syntax errors.
struct Grammar {
    source: Source,
    file: File,
}

impl Grammar {
    fn read(name: &str, text: &str) -> Result<Self, Refusal> {
        let source = syntax::load(Path::new(name), text, &mut EmptyFiles);
        if source.text().len() > limits::FILE_BYTES {
            return Err(too_large(source));
        }
        let mut diagnostics = Diagnostics::default();
        let file = syntax::read(&source, &mut diagnostics);
        diagnostics.regrade(|severity| (severity == Severity::Error).then_some(severity));
        // A file of declarations alone is meant to be included. It has one error, for the `%%` that it lacks.
        let lacks_rules = file.separator.start == source.file(FileId::ROOT).span.end
            && file.skipped.is_empty()
            && !ends_in_open_literal(&file);
        if diagnostics.sorted().len() > usize::from(lacks_rules) {
            return Err(Refusal { source, diagnostics });
        }
        Ok(Self { source, file })
    }

    fn text(&self) -> &str {
        self.source.slice(self.source.file(FileId::ROOT).span)
    }

    fn tokens(&self) -> Vec<Token<'_>> {
        tokens::split(self.text(), &self.file)
    }
}

/// Whether the last pattern after a `=>` has a string that is never closed, and so has swallowed the rest of the file.
fn ends_in_open_literal(file: &File) -> bool {
    let Some(DeclarationKind::Tokens(tokens)) = file.declarations.last().map(|last| &last.kind) else { return false };
    let pattern = tokens.last().and_then(|token| token.variant_pattern.as_ref());
    pattern.is_some_and(|pattern| rust::all_tokens(&pattern.text).any(|token| token.kind == rust::Kind::Unclosed))
}

/// Stands for the included files, which have no bearing on the layout.
struct EmptyFiles;

impl Loader for EmptyFiles {
    fn identify(&mut self, path: &Path) -> Result<PathBuf, String> {
        Ok(path.to_owned())
    }

    fn read(&mut self, _: &Path) -> Result<String, String> {
        Ok(String::new())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_check_sees_what_a_faulty_layout_could_do() {
        let text = "%% a : f<b> { 1 } // one\n | c d ; /* two */";
        let old = Grammar::read("g.grm", text).unwrap();
        let change = |from: &str, to: &str| {
            let new = Grammar::read("g.grm", &text.replace(from, to)).unwrap();
            first_change(&old.tokens(), &new.tokens()).map(|span| &text[span.range()])
        };
        assert_eq!(change(" ;", "\n;"), None);
        assert_eq!(change("f<", "f <"), Some("<"));
        assert_eq!(change("{ 1 }", "{1}"), Some("{ 1 }"));
        assert_eq!(change("one\n", "one"), Some("|"));
        assert_eq!(change("c d", "cd"), Some("c"));
        assert_eq!(change("/* two */", ""), Some(""));
        assert_eq!(change("*/", "*/ e : ;"), Some(""));
    }
}
