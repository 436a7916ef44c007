//! The pattern after a token's `=>`, such as `Keyword(Kw::If)` or `Number { value: $, .. }`.

use super::rust::{self, Kind, Token};
use crate::base::CollectVec;

/// A Rust pattern in which `$` stands for the token's value.
pub struct VariantPattern<'a> {
    tokens: Vec<Token<'a>>,
}

impl<'a> VariantPattern<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { tokens: rust::all_tokens(text).filter(|token| !token.is_trivia()).collect_vec() }
    }

    /// The path before any fields.
    fn head(&self) -> &[Token<'a>] {
        &self.tokens[..self.tokens.iter().position(|token| token.nesting() > 0).unwrap_or(self.tokens.len())]
    }

    /// Whether it is a variant's name and no more.
    pub fn is_name(&self) -> bool {
        matches!(&self.tokens[..], [only] if !only.text.starts_with("r#"))
    }

    pub fn has_fields(&self) -> bool {
        self.head().len() < self.tokens.len()
    }

    /// How many `$` it has.
    pub fn values(&self) -> usize {
        self.tokens.iter().filter(|token| token.text == "$").count()
    }

    /// Whether it asks nothing of the variant's fields.
    pub fn takes_whole_variant(&self) -> bool {
        let fields = self.tokens.iter().enumerate().skip(self.head().len() + 1);
        fields.into_iter().all(|(at, token)| {
            let is_label = self.tokens.get(at + 1).is_some_and(|next| next.text == ":");
            is_label || matches!(token.text, "$" | "_" | "." | "," | ":") || token.nesting() != 0
        })
    }

    /// As Rust, with `bindings` for the `$`s in turn. Those that get none bind nothing.
    pub fn to_rust(&self, enum_name: &str, bindings: &[String]) -> String {
        let mut text = if self.head().len() == 1 { format!("{enum_name}::") } else { String::new() };
        let (mut bindings, mut is_dropped, mut end) = (bindings.iter(), false, 0);
        for (at, token) in self.tokens.iter().enumerate() {
            if std::mem::replace(&mut end, token.span.end) < token.span.start {
                text.push(' ');
            }
            match (token.kind, token.text) {
                (Kind::Punctuation, "$") => {
                    let binding = bindings.next();
                    // `_ @ 1..=9` is no pattern.
                    is_dropped = binding.is_none() && self.tokens.get(at + 1).is_some_and(|next| next.text == "@");
                    text += binding.map_or(if is_dropped { "" } else { "_" }, String::as_str);
                }
                _ if std::mem::take(&mut is_dropped) => {}
                (_, other) => text += other,
            }
        }
        text
    }
}
