//! A regular expression that is put together from several places in a grammar.

use regex_syntax::ast::ErrorKind as SyntaxFault;
use regex_syntax::hir::ErrorKind as MeaningFault;

use crate::base::PushAll;
use crate::source::{Diagnostics, Span};

#[derive(Clone, Default)]
pub struct Text {
    pub regex: String,
    /// Where each run of `regex` starts, and what it was made from.
    origins: Vec<(usize, Span)>,
    /// For each capturing group: whether it comes from a named pattern.
    pub groups_are_borrowed: Vec<bool>,
}

impl Text {
    pub fn push(&mut self, text: &str, origin: Span) {
        let length = self.regex.len();
        match self.origins.last_mut() {
            Some((start, last))
                if last.end == origin.start
                    && last.range().len() == length - *start
                    && origin.range().len() == text.len() =>
            {
                last.end = origin.end;
            }
            _ => self.origins.push((length, origin)),
        }
        self.regex.push_str(text);
    }

    pub fn append(&mut self, other: &Self) {
        self.origins.push_all(other.origins.iter().map(|&(start, origin)| (self.regex.len() + start, origin)));
        self.groups_are_borrowed.push_all(other.groups_are_borrowed.iter().map(|_| true));
        self.regex.push_str(&other.regex);
    }

    /// What the byte at `offset` was made from.
    fn origin(&self, offset: usize) -> Option<Span> {
        let run = self.origins.partition_point(|&(start, _)| start <= offset).checked_sub(1)?;
        let (start, origin) = self.origins[run];
        let end = self.origins.get(run + 1).map_or(self.regex.len(), |&(next, _)| next);
        let at = origin.start + offset - start;
        Some(if end - start == origin.range().len() { Span::new(at, at + 1) } else { origin })
    }

    fn locate(&self, span: &regex_syntax::ast::Span) -> Option<Span> {
        let first = self.origin(span.start.offset)?;
        if span.is_empty() {
            return Some(Span::new(first.start, first.start));
        }
        Some(Span::new(first.start, self.origin(span.end.offset - 1)?.end.max(first.start)))
    }

    /// `whole` is the pattern that this was made for.
    pub fn report(&self, error: &regex_syntax::Error, whole: Span, diagnostics: &mut Diagnostics) {
        let (reason, at, help) = match error {
            regex_syntax::Error::Parse(error) => {
                let help = matches!(error.kind(), SyntaxFault::UnsupportedBackreference)
                    .then_some("a token that ends with a part of its opening is written with `%until $1`");
                (error.kind().to_string(), Some(error.span()), help)
            }
            regex_syntax::Error::Translate(error) => {
                let help = match error.kind() {
                    MeaningFault::InvalidUtf8 => Some("to parse input that is not UTF-8, declare `%input bytes`"),
                    MeaningFault::UnicodeNotAllowed => {
                        Some("put this part in `(?u:…)`, which matches characters in UTF-8")
                    }
                    _ => None,
                };
                (error.kind().to_string(), Some(error.span()), help)
            }
            other => (other.to_string(), None, None),
        };
        let span = at.and_then(|at| self.locate(at)).unwrap_or(whole);
        let error = diagnostics.error(span, format!("invalid pattern: {}", reason.replace('\n', " ")));
        if !whole.range().contains(&span.start) {
            error.related(whole, "as a part of this");
        }
        if let Some(help) = help {
            error.help(help);
        }
    }
}
