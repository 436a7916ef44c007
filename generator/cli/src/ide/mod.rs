//! What an editor asks about a grammar, answered in the byte spans of a [`Source`] and free of any protocol.
//!
//! The text may be half typed, and any offset may be asked about. No tables are built.

mod completion;
mod directives;
mod highlights;
mod hover;
mod index;
mod lexemes;
mod outline;
mod reading;
mod rename;
mod rule_sets;

use grmgen::source::{Edit, FileId, Source, Span};

pub use self::completion::{Completion, CompletionKind};
pub use self::highlights::{Highlight, HighlightKind};
pub use self::hover::Hover;
use self::index::{Index, Role};
pub use self::outline::{OutlineItem, OutlineKind};
pub use self::rename::Refusal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    pub span: Span,
    pub is_definition: bool,
}

/// One version of a grammar's text, read and indexed.
pub struct Navigator<'a> {
    index: Index<'a>,
}

impl<'a> Navigator<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self { index: Index::new(source) }
    }

    /// The path of an `%include` leads to the empty span at the start of its file.
    pub fn definitions(&self, offset: usize) -> Vec<Span> {
        self.index.mention_at(offset).map(|mention| self.index.definitions(mention.entity)).unwrap_or_default()
    }

    /// In the order of the text, and under both spellings of a token that has an alias.
    pub fn references(&self, offset: usize) -> Vec<Reference> {
        let mentions = self.index.mention_at(offset).into_iter().flat_map(|at| self.index.mentions_of(at.entity));
        mentions.map(|found| Reference { span: found.span, is_definition: found.role == Role::Definition }).collect()
    }

    /// The text that a rename at `offset` would replace.
    pub fn prepare_rename(&self, offset: usize) -> Result<Span, Refusal> {
        rename::subject(&self.index, offset).map(|mention| mention.span)
    }

    pub fn rename(&self, offset: usize, new_name: &str) -> Result<Vec<Edit>, Refusal> {
        rename::edits(&self.index, offset, new_name)
    }

    pub fn hover(&self, offset: usize) -> Option<Hover> {
        hover::at(&self.index, offset)
    }

    /// All that can stand at `offset`. The editor narrows them down by what is typed.
    pub fn completions(&self, offset: usize) -> Vec<Completion> {
        completion::at(&self.index, offset)
    }

    pub fn outline(&self, file: FileId) -> Vec<OutlineItem> {
        outline::of(&self.index, self.index.source.file(file).span)
    }

    /// In order and disjoint. None is empty or crosses the end of a line.
    pub fn highlights(&self, file: FileId) -> Vec<Highlight> {
        highlights::of(&self.index, self.index.source.file(file).span)
    }
}
