//! Grammars in which `‸` marks the cursor.

use std::path::{Path, PathBuf};

use grmgen::source::{Edit, Source, Span};
use grmgen::syntax::{self, Loader};

struct Part(String);

impl Loader for Part {
    fn identify(&mut self, path: &Path) -> Result<PathBuf, String> {
        Ok(path.to_owned())
    }

    fn read(&mut self, path: &Path) -> Result<String, String> {
        if path == Path::new("part.grm") { Ok(self.0.clone()) } else { Err("no such file".to_owned()) }
    }
}

/// What follows a line `---` is the file `part.grm`. A text that starts with `/* C */` is a `.y` file.
pub fn load(marked: &str) -> (Source, usize) {
    let text = marked.replace('‸', "");
    let (root, part) = text.split_once("\n---\n").unwrap_or((&text, ""));
    let name = if root.starts_with("/* C */") { "g.y" } else { "g.grm" };
    let offset = marked.replace("\n---\n", "\n").find('‸').unwrap_or(0);
    (syntax::load(Path::new(name), root, &mut Part(part.to_owned())), offset)
}

pub fn text_of(source: &Source) -> String {
    source.files().iter().map(|file| source.slice(file.span)).collect::<Vec<_>>().join("\n---\n")
}

/// The text with `«` and `»` around these spans.
pub fn bracketed(source: &Source, spans: impl IntoIterator<Item = Span>) -> String {
    let edits = spans.into_iter().map(|span| Edit { span, text: format!("«{}»", source.slice(span)) });
    text_of(&source.edited(&edits.collect::<Vec<_>>()))
}

pub fn without_brackets(text: &str) -> String {
    text.replace(['«', '»'], "")
}
