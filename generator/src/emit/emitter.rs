//! What every part of the view is built from. The other files add their methods to it.

use super::edits::Edits;
use super::literals::comment;
use super::names::Names;
use super::storage::Storage;
use super::style::Style;
use crate::grammar::{Grammar, Sets, TokenSet};
use crate::source::wording::printable;
use crate::source::{Source, Span};
use crate::syntax::items;
use crate::{ll, lr};

#[derive(Clone, Copy)]
pub enum Tables<'a> {
    BottomUp(&'a lr::Table),
    TopDown(&'a ll::Table),
}

pub struct Emitter<'a> {
    pub source: &'a Source,
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    pub used_tokens: TokenSet,
    /// Whether some mid-rule action sees the values before it.
    pub lends_values: bool,
    pub style: Style,
    /// Whether the user has any template. Only those read some of the variables of view 1.
    pub has_own_templates: bool,
    pub names: Names,
    pub edits: Edits,
    pub storage: Storage,
}

impl<'a> Emitter<'a> {
    pub fn new(
        source: &'a Source,
        grammar: &'a Grammar,
        sets: &'a Sets,
        style: Style,
        has_own_templates: bool,
    ) -> Self {
        let code = grammar.settings.code();
        let items = items::read(source.text(), code.iter().copied());
        let names = Names::new(source, grammar, &items);
        Self {
            source,
            grammar,
            sets,
            used_tokens: grammar.used_tokens(),
            lends_values: grammar.rules.iter().any(|rule| !rule.context.is_empty()),
            storage: Storage::new(grammar, sets, &names),
            edits: Edits::new(source, &code, &items, names.public.edits.clone()),
            style,
            has_own_templates,
            names,
        }
    }

    /// ` // calc.grm:12`, or nothing if there are to be no line comments.
    pub fn comment(&self, span: Span) -> String {
        comment(&self.location(span))
    }

    /// `calc.grm:12`, or nothing if there are to be no line comments.
    pub fn location(&self, span: Span) -> String {
        if self.grammar.settings.no_lines {
            return String::new();
        }
        format!("{}:{}", printable(&self.source.file_at(span.start).name), self.source.line(span.start))
    }
}
