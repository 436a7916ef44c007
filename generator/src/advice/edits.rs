//! Finds the places in a grammar's text where advice applies.

use crate::base::{CollectVec, ConcatMap};
use crate::grammar::ParserKind;
use crate::source::{Edit, Source, Span};
use crate::syntax::{Declaration, DeclarationKind, File};

pub struct Editor<'a> {
    pub source: &'a Source,
    pub file: &'a File,
}

fn insertion(offset: usize, text: String) -> Edit {
    Edit { span: Span::new(offset, offset), text }
}

impl<'a> Editor<'a> {
    /// In the order of their levels.
    pub fn precedence_lines(&self) -> Vec<&'a Declaration> {
        let is_precedence = |declaration: &&Declaration| matches!(declaration.kind, DeclarationKind::Precedence(..));
        self.file.declarations.iter().filter(is_precedence).collect_vec()
    }

    /// Adds lines as the last of the declarations.
    pub fn declare(&self, lines: &str) -> Edit {
        match self.file.declarations.iter().rfind(|declaration| declaration.span < self.file.separator) {
            Some(last) => self.after(last, lines),
            None => insertion(self.file.separator.start, format!("{lines}\n")),
        }
    }

    pub fn before(&self, declaration: &Declaration, lines: &str) -> Edit {
        insertion(declaration.span.start, format!("{lines}\n"))
    }

    /// A comment at the end of the declaration's line stays with it.
    pub fn after(&self, declaration: &Declaration, lines: &str) -> Edit {
        let rest = self.source.text()[declaration.span.end..].lines().next().unwrap_or_default();
        let comment = if rest.trim_start().starts_with("//") { rest.len() } else { 0 };
        insertion(declaration.span.end + comment, format!("\n{lines}"))
    }

    pub fn choose_parser(&self, kind: ParserKind) -> Edit {
        let line = format!("%parser {kind}");
        match self.file.declarations.iter().find(|declaration| matches!(declaration.kind, DeclarationKind::Parser(_))) {
            Some(old) => Edit { span: old.span, text: line },
            None => self.declare(&line),
        }
    }

    pub fn choose_lookahead(&self, kind: ParserKind, tokens: usize) -> Vec<Edit> {
        let (mut parser, line) = (self.choose_parser(kind), format!("%lookahead {tokens}"));
        let is_lookahead = |declaration: &&Declaration| matches!(declaration.kind, DeclarationKind::Lookahead(_));
        if let Some(old) = self.file.declarations.iter().find(is_lookahead) {
            return vec![parser, Edit { span: old.span, text: line }];
        }
        parser.text.insert_str(parser.text.trim_end().len(), &format!("\n{line}"));
        vec![parser]
    }

    pub fn mark_inline(&self, name: &str) -> Option<Edit> {
        let definition = self.file.definitions.iter().find(|definition| definition.name.text == name)?;
        Some(insertion(definition.name.span.start, "%inline ".to_owned()))
    }

    /// Gives a `%prec` to the alternative that holds `place`, unless it has one.
    pub fn rank(&self, place: Span, token: &str) -> Option<Edit> {
        let mut alternatives = self.file.definitions.iter().concat_map(|definition| &definition.alternatives);
        let alternative = alternatives.find(|found| found.span.start <= place.start && place.end <= found.span.end)?;
        alternative.precedence.is_none().then(|| match &alternative.action {
            Some(action) => insertion(action.span.start, format!("%prec {token} ")),
            None => insertion(alternative.span.end, format!(" %prec {token}")),
        })
    }
}
