//! The files of a grammar, and the way from an offset to a file, a line and a column.

use std::path::Path;

use super::{Edit, Span};
use crate::base::{CollectVec, HashMap, Order, PushAll};

/// The text of all of a grammar's files, one after another, so that a [`Span`] also tells its file.
///
/// Line ends are LF, and there are no byte-order marks. An extra line end stands between two files,
/// so the end of one is never the start of the next.
#[derive(Clone, Debug)]
pub struct Source {
    text: String,
    line_starts: Vec<usize>,
    files: Vec<SourceFile>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileId(usize);

impl FileId {
    /// The file that the user named.
    pub const ROOT: Self = Self(0);
}

#[derive(Clone, Debug)]
pub struct SourceFile {
    /// For messages: as the user gave it, or joined to the folder of the file that includes it.
    pub path: String,
    /// The path from the root file's folder. Output holds only this, to be the same in every folder.
    pub name: String,
    pub span: Span,
    /// For the path of each `%include`, as written: its file, or why that could not be read.
    pub includes: HashMap<String, Result<FileId, String>>,
}

impl Source {
    /// A grammar of one file.
    pub fn new(path: impl Into<String>, text: &str) -> Self {
        let path = path.into();
        let name = Path::new(&path).file_name().and_then(|name| name.to_str()).unwrap_or(&path).to_owned();
        let mut source = Self::empty();
        source.add_file(path, name, text);
        source
    }

    fn empty() -> Self {
        Self { text: String::new(), line_starts: Vec::new(), files: Vec::new() }
    }

    pub fn add_file(&mut self, path: String, name: String, text: &str) -> FileId {
        if !self.files.is_empty() {
            self.text.push('\n');
        }
        let start = self.text.len();
        self.text += &text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        self.line_starts.push(start);
        self.line_starts.push_all(self.text[start..].match_indices('\n').map(|(at, _)| start + at + 1));
        self.files.push(SourceFile { path, name, span: Span::new(start, self.text.len()), includes: HashMap::new() });
        FileId(self.files.len() - 1)
    }

    /// Records what the path `written` in the file `from` leads to.
    pub fn link(&mut self, from: FileId, written: String, target: Result<FileId, String>) {
        self.files[from.0].includes.insert(written, target);
    }

    /// The root comes first.
    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    pub fn file(&self, id: FileId) -> &SourceFile {
        &self.files[id.0]
    }

    pub fn file_at(&self, offset: usize) -> &SourceFile {
        &self.files[self.files.partition_point(|file| file.span.start <= offset) - 1]
    }

    /// The root file's path.
    pub fn path(&self) -> &str {
        &self.file(FileId::ROOT).path
    }

    /// The last part of the root file's path.
    pub fn file_name(&self) -> &str {
        &self.file(FileId::ROOT).name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// The text of a span in backticks, on one line.
    pub fn quote(&self, span: Span) -> String {
        format!("`{}`", self.slice(span).split('\n').map(str::trim).collect_vec().join(" "))
    }

    /// A copy with these edits made, each in its own file. They must not overlap.
    pub fn edited(&self, edits: &[Edit]) -> Self {
        let mut edits = edits.iter().collect_vec();
        edits.order_by(|edit| edit.span);
        let mut copy = Self::empty();
        for file in &self.files {
            let (mut text, Span { start, end }) = (self.slice(file.span).to_owned(), file.span);
            for edit in edits.iter().rev().filter(|edit| (start..=end).contains(&edit.span.start)) {
                text.replace_range(edit.span.start - start..edit.span.end - start, &edit.text);
            }
            let id = copy.add_file(file.path.clone(), file.name.clone(), &text);
            copy.files[id.0].includes.clone_from(&file.includes);
        }
        copy
    }

    fn line_index(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// Within the offset's file, counted from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.line_index(offset) - self.line_index(self.file_at(offset).span.start) + 1
    }

    /// In characters, counted from 1.
    pub fn column(&self, offset: usize) -> usize {
        self.text[self.line_starts[self.line_index(offset)]..offset].chars().count() + 1
    }
}
