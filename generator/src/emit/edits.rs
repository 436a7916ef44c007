//! What has to change in the grammar's own Rust for it to stand in the generated module.

use crate::base::Order;
use crate::source::{Source, Span};
use crate::syntax::items::Item;
use crate::syntax::rust::{self, Kind};

/// What is changed in the grammar's Rust, beside the references in actions.
pub struct Edits {
    /// In order. An empty span is an insertion.
    replacements: Vec<(Span, String)>,
    /// The grammar's inner attributes, as outer ones.
    pub lints: String,
}

impl Edits {
    /// An included file cannot have inner attributes or inner doc comments. The former go to each item, and the
    /// latter become plain comments.
    pub fn new(source: &Source, code: &[Span], items: &[Item], mut replacements: Vec<(Span, String)>) -> Self {
        let mut lints = String::new();
        for (item, attribute) in items.iter().filter_map(|item| Some((item, item.inner_attribute()?))) {
            replacements.push((item.span(), String::new()));
            match attribute {
                [name, ..] if name.text == "doc" => {}
                // No single item need meet the expectation.
                [name, rest @ ..] if name.text == "expect" => lints += &format!("#[allow{}] ", rust::one_line(rest)),
                _ => lints += &format!("#[{}] ", rust::one_line(attribute)),
            }
        }
        for item in items.iter().filter(|item| !lints.is_empty() && item.keyword().is_some()) {
            // Clippy takes a lint on an import for a slip.
            let is_import = matches!(item.keyword(), Some("use" | "extern"));
            let excuse = if is_import { "#[allow(clippy::useless_attribute)] " } else { "" };
            replacements.push((Span::new(item.span().start, item.span().start), format!("{excuse}{lints}")));
        }
        for &piece in code {
            let mut depth = 0;
            for token in rust::tokens(source.text(), piece) {
                depth += token.nesting();
                if depth == 0 && token.kind == Kind::Comment && token.text[2..].starts_with('!') {
                    replacements.push((token.span, token.text.replacen('!', " ", 1)));
                }
            }
        }
        replacements.order_by(|(span, _)| (span.start, span.end));
        replacements.dedup();
        Self { replacements, lints }
    }

    pub fn within(&self, code: Span) -> &[(Span, String)] {
        let from = |offset: usize| self.replacements.partition_point(|(span, _)| span.start < offset);
        &self.replacements[from(code.start)..from(code.end)]
    }
}
