//! Splits the Rust of a prologue or epilogue into items, far enough to know the names that they bring in.

use super::rust::{self, Kind, Token};
use crate::source::Span;

/// The keywords that stand right before the name of an item.
pub const DECLARING: [&str; 9] = ["struct", "enum", "union", "type", "trait", "fn", "mod", "const", "static"];

/// An item at the top of the generated module, or an inner attribute.
pub struct Item<'a> {
    /// Without comments and white space.
    pub tokens: Vec<Token<'a>>,
    /// How many of `tokens` are its attributes.
    attribute_tokens: usize,
    /// Where in `tokens` its keyword is.
    head: usize,
}

/// One leaf of a `use` tree.
pub struct Import<'a> {
    /// A leading `::` is an empty first segment.
    pub path: Vec<&'a str>,
    /// `None` for a glob.
    pub name: Option<&'a str>,
    /// Whether it is written `{self}`, which imports no function.
    pub is_self: bool,
}

impl Import<'_> {
    pub fn is_standard(&self) -> bool {
        is_standard(&self.path)
    }
}

/// Whether a path leads into the standard library.
pub fn is_standard(path: &[&str]) -> bool {
    matches!(path, ["std" | "core" | "alloc", ..] | ["", "std" | "core" | "alloc", ..])
}

/// The index after the bracket that closes the one at `open`.
pub fn after_group(tokens: &[Token], open: usize) -> usize {
    let mut depth = 0;
    let closes = |&at: &usize| {
        depth += tokens[at].nesting();
        depth <= 0
    };
    (open..tokens.len()).find(closes).map_or(tokens.len(), |at| at + 1)
}

/// The items of these pieces of `text`.
pub fn read(text: &str, pieces: impl IntoIterator<Item = Span>) -> Vec<Item<'_>> {
    let mut items = Vec::new();
    for piece in pieces {
        let tokens = rust::significant(text, piece);
        let mut rest = &tokens[..];
        while !rest.is_empty() {
            let item = first_item(rest);
            rest = &rest[item.tokens.len()..];
            items.push(item);
        }
    }
    items
}

fn first_item<'a>(tokens: &[Token<'a>]) -> Item<'a> {
    let text = |at: usize| tokens.get(at).map_or("", |token| token.text);
    if [text(0), text(1), text(2)] == ["#", "!", "["] {
        return Item { tokens: tokens[..after_group(tokens, 2)].to_vec(), attribute_tokens: 0, head: 0 };
    }
    let mut head = 0;
    while [text(head), text(head + 1)] == ["#", "["] {
        head = after_group(tokens, head + 1);
    }
    let attribute_tokens = head;
    loop {
        head = match (text(head), text(head + 1)) {
            ("pub", "(") => after_group(tokens, head + 1),
            ("pub" | "unsafe" | "async", _) | ("const", "fn" | "unsafe" | "async" | "extern") | ("extern", "fn") => {
                head + 1
            }
            ("extern", _) if text(head + 2) == "fn" => head + 2,
            _ => break,
        };
    }
    let needs_semicolon = matches!(text(head), "use" | "const" | "static" | "type");
    let mut depth = 0;
    let last = (head..tokens.len()).find(|&at| {
        depth += tokens[at].nesting();
        // A block that `>` or `,` follows is a const argument.
        depth <= 0 && (text(at) == ";" || text(at) == "}" && !needs_semicolon && !matches!(text(at + 1), ">" | ","))
    });
    Item { tokens: tokens[..last.map_or(tokens.len(), |last| last + 1)].to_vec(), attribute_tokens, head }
}

impl<'a> Item<'a> {
    fn text(&self, at: usize) -> &'a str {
        self.tokens.get(at).map_or("", |token| token.text)
    }

    pub fn span(&self) -> Span {
        self.tokens[0].span.to(self.tokens[self.tokens.len() - 1].span)
    }

    pub fn attributes(&self) -> &[Token<'a>] {
        &self.tokens[..self.attribute_tokens]
    }

    pub fn is_public(&self) -> bool {
        self.text(self.attribute_tokens) == "pub"
    }

    /// `fn`, `impl`, `use`, `macro_rules` and so on. `None` for the call of a macro, and for an inner attribute.
    pub fn keyword(&self) -> Option<&'a str> {
        Some(self.text(self.head))
            .filter(|word| DECLARING.contains(word) || matches!(*word, "use" | "impl" | "extern" | "macro_rules"))
    }

    /// What stands between the brackets of `#![…]`.
    pub fn inner_attribute(&self) -> Option<&[Token<'a>]> {
        self.tokens.get(3..self.tokens.len() - 1).filter(|_| [self.text(0), self.text(1)] == ["#", "!"])
    }

    /// The name that it declares.
    pub fn name(&self) -> Option<&'a str> {
        let at = match (self.keyword()?, self.text(self.head + 1)) {
            ("static", "mut") | ("macro_rules", _) => self.head + 2,
            ("extern", "crate") => self.tokens.len() - 2,
            ("use" | "impl" | "extern", _) => return None,
            _ => self.head + 1,
        };
        Some(rust::unraw(self.text(at)))
    }

    /// How many lifetime parameters the type or trait has that it declares.
    pub fn lifetime_count(&self) -> usize {
        let start = self.head + 2;
        let is_type = matches!(self.keyword(), Some("struct" | "enum" | "union" | "type" | "trait"));
        let end =
            (is_type && self.text(start) == "<").then(|| rust::closing_angle(self.tokens[start..].iter().copied()));
        let inside = end.flatten().map_or(&[][..], |(length, _)| &self.tokens[start + 1..start + length]);
        rust::split_at_commas(inside).iter().filter(|parameter| parameter[0].kind == Kind::Lifetime).count()
    }

    pub fn imports(&self) -> Vec<Import<'a>> {
        if self.keyword() != Some("use") {
            return Vec::new();
        }
        let (mut imports, mut path, mut groups) = (Vec::new(), Vec::new(), Vec::new());
        for at in self.head + 1..self.tokens.len() {
            let before = self.text(at - 1);
            match self.text(at) {
                "::" if path.is_empty() => path.push(""),
                "{" => groups.push(path.len()),
                end @ ("," | "}" | ";") => {
                    let is_self = before != "*" && path.pop_if(|last| *last == "self").is_some();
                    let name = if before == "self" { path.last().copied() } else { Some(rust::unraw(before)) };
                    if !matches!(before, "{" | "}" | ",") {
                        imports.push(Import { path: path.clone(), name: name.filter(|_| before != "*"), is_self });
                    }
                    let kept = if end == "}" { groups.pop() } else { groups.last().copied() };
                    path.truncate(kept.unwrap_or(0));
                }
                "::" | "*" | "as" => {}
                _ if before == "as" => {}
                segment => path.push(segment),
            }
        }
        imports
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn items(text: &str) -> Vec<Item<'_>> {
        read(text, [Span::new(0, text.len())])
    }

    #[test]
    fn items_end_where_rust_ends_them() {
        let text = "#![a] #[b] pub(crate) const fn r#f() -> A<{ 1 }> {} static mut S: u8 = if a { 1 } else { 2 };
            m! {} impl X for *const Y {} extern crate a as b; struct P<'a, 'b: 'a, T: F<'a, 'b>>(T);";
        let found: Vec<_> = items(text).iter().map(|item| (item.name(), item.lifetime_count())).collect();
        assert_eq!(
            found,
            [(None, 0), (Some("f"), 0), (Some("S"), 0), (None, 0), (None, 0), (Some("b"), 0), (Some("P"), 2)]
        );
    }

    #[test]
    fn use_trees_are_flattened() {
        let found: Vec<_> = items("use ::a::{b::{self, C as D}, e::*, {F,}};")[0]
            .imports()
            .iter()
            .map(|import| format!("{} {}", import.path.join("::"), import.name.unwrap_or("*")))
            .collect();
        assert_eq!(found, ["::a::b b", "::a::b::C D", "::a::e *", "::a::F F"]);
    }
}
