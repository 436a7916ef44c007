//! Copies the grammar's own Rust into the generated module.

use super::Emitter;
use crate::base::Order;
use crate::source::Span;
use crate::syntax::rust::{self, Kind};

impl Emitter<'_> {
    /// Copies code, with these replacements. Every line with code on it gets a comment with its
    /// place in the grammar, which rustc then shows in its excerpts. The last line is left without.
    pub(super) fn copy(&self, code: Span, mut replacements: Vec<(Span, String)>) -> String {
        replacements.extend_from_slice(self.edits.within(code));
        replacements.order_by(|(span, _)| (span.start, span.end));
        let mut text = String::new();
        let (mut replacements, mut replaced_to, mut line_has_code) = (replacements.iter().peekable(), 0, false);
        for token in rust::tokens(self.source.text(), code) {
            while let Some((span, replacement)) = replacements.next_if(|(span, _)| span.start <= token.span.start) {
                if span.start >= replaced_to {
                    text += replacement;
                    (replaced_to, line_has_code) = (span.end, true);
                }
            }
            let rest = &token.text[replaced_to.clamp(token.span.start, token.span.end) - token.span.start..];
            if token.kind == Kind::Space && line_has_code && rest.contains('\n') {
                text += &self.comment(token.span);
            }
            line_has_code = !token.is_trivia() || line_has_code && !rest.contains('\n');
            text += rest;
        }
        text
    }

    /// Items of the prologue or epilogue, unless there is only white space.
    pub(super) fn items(&self, code: Span) -> Option<String> {
        let text = self.source.slice(code);
        let end = code.start + text.trim_end().len();
        let blank = &text[..text.len() - text.trim_start().len()];
        let start = code.start + blank.rfind('\n').map_or(blank.len(), |at| at + 1);
        (start < end).then(|| self.copy(Span::new(start, end), Vec::new()) + &self.comment(Span::new(end, end)))
    }
}
