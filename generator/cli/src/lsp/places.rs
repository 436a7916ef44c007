//! From a grammar's offsets to the editor's positions, and back.

use std::cell::OnceCell;

use grmgen::source::{Edit, Span};
use grmgen_runtime::LineIndex;

use super::loaded::Loaded;
use super::protocol::{Location, Position, Range, TextEdit};
use super::uri::Uri;

pub struct Places<'a> {
    pub loaded: &'a Loaded,
    /// For each file.
    lines: Vec<OnceCell<LineIndex<'a>>>,
}

impl<'a> Places<'a> {
    pub fn new(loaded: &'a Loaded) -> Self {
        Self { loaded, lines: vec![OnceCell::new(); loaded.files.len()] }
    }

    fn file_at(&self, offset: usize) -> usize {
        self.loaded.source.files().partition_point(|file| file.span.start <= offset) - 1
    }

    fn span(&self, file: usize) -> Span {
        self.loaded.source.files()[file].span
    }

    fn lines(&self, file: usize) -> &LineIndex<'a> {
        self.lines[file].get_or_init(|| LineIndex::new(self.loaded.source.slice(self.span(file))))
    }

    fn marks(&self, file: usize, line: usize) -> usize {
        if line == 0 { self.loaded.files[file].marks } else { 0 }
    }

    /// `None` for a file of another grammar. A position that does not exist stands for the last before it.
    pub fn offset(&self, uri: &Uri, Position { line, character }: Position) -> Option<usize> {
        let file = self.loaded.files.iter().position(|file| file.uri == *uri)?;
        let position = Position { line, character: character.saturating_sub(self.marks(file, line)) };
        Some(self.span(file).start + self.lines(file).offset_utf16(position.into()))
    }

    pub fn uri(&self, span: Span) -> &'a Uri {
        &self.loaded.files[self.file_at(span.start)].uri
    }

    pub fn range(&self, span: Span) -> Range {
        let file = self.file_at(span.start);
        let [start, end] = [span.start, span.end.max(span.start)].map(|offset| {
            let Position { line, character } = self.lines(file).position_utf16(offset - self.span(file).start).into();
            Position { line, character: character + self.marks(file, line) }
        });
        Range { start, end }
    }

    pub fn location(&self, span: Span) -> Location {
        Location { uri: self.uri(span).clone(), range: self.range(span) }
    }

    /// With its file's line ends.
    pub fn edit(&self, Edit { span, text }: &Edit) -> (Uri, TextEdit) {
        let file = &self.loaded.files[self.file_at(span.start)];
        (file.uri.clone(), TextEdit { range: self.range(*span), new_text: text.replace('\n', file.line_end) })
    }
}
