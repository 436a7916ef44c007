//! Rust types, as text. Checking them is left to rustc.

use std::fmt;

use crate::syntax::rust::{self, Kind};

/// A type on one line and evenly spaced, so that equal types mostly have equal text.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Type(String);

impl Type {
    pub fn new(written: &str) -> Self {
        let mut text = String::new();
        let mut spaced = false;
        for token in rust::all_tokens(written) {
            if token.is_trivia() {
                spaced = true;
                continue;
            }
            let tight = text.is_empty()
                || text.ends_with(['<', '(', '[', '&', ':'])
                || matches!(token.text, ">" | "<" | ")" | "]" | "," | ";" | "::");
            if !tight && (spaced || text.ends_with([',', ';'])) {
                text.push(' ');
            }
            text.push_str(token.text);
            spaced = false;
        }
        Self(text)
    }

    /// The type of a value: a lifetime that is left out is that of the source.
    pub fn of_value(written: &str) -> Self {
        Self::new(written).name_lifetimes(|| "'input".to_owned())
    }

    pub fn text() -> Self {
        Self("&'input str".to_owned())
    }

    /// `wrapper<inner>`, by a path that the grammar cannot shadow.
    pub fn wrap(wrapper: &str, inner: Option<&Self>) -> Self {
        Self(format!("__rt::{wrapper}<{}>", Self::or_unit(inner)))
    }

    pub fn tuple(parts: &[Self]) -> Self {
        Self(format!("({})", parts.iter().map(Self::as_str).collect::<Vec<_>>().join(", ")))
    }

    pub fn or_unit(ty: Option<&Self>) -> &str {
        ty.map_or("()", Self::as_str)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// As the user would write it, without the paths of [`Type::wrap`].
    pub fn plain(&self) -> String {
        self.0.replace("__rt::", "")
    }

    pub fn is_unit(&self) -> bool {
        self.0 == "()" || self.0.is_empty()
    }

    pub fn is_reference(&self) -> bool {
        self.0.starts_with('&')
    }

    /// Replaces the names that `lookup` knows, unless they are the tail of a path.
    pub fn substitute<'a>(&self, lookup: impl Fn(&str) -> Option<&'a str>) -> Self {
        let mut text = String::new();
        for token in rust::all_tokens(&self.0) {
            let is_free_name = token.kind == Kind::Identifier && !text.ends_with("::");
            text.push_str(lookup(token.text).filter(|_| is_free_name).unwrap_or(token.text));
        }
        Self(text)
    }

    /// Names each elided lifetime, but for those in the signature of a function type.
    pub fn name_lifetimes(&self, mut fresh: impl FnMut() -> String) -> Self {
        let tokens: Vec<_> = rust::all_tokens(&self.0).collect();
        let mut text = String::new();
        let (mut depth, mut signature_depth) = (0, None);
        for (at, token) in tokens.iter().enumerate() {
            match token.text {
                "Fn" | "FnMut" | "FnOnce" | "fn" => signature_depth = signature_depth.or(Some(depth)),
                "<" => depth += 1,
                ">" => depth -= 1,
                "," | "+" if signature_depth == Some(depth) => signature_depth = None,
                _ => depth += token.nesting(),
            }
            signature_depth = signature_depth.filter(|&outer| outer <= depth);
            let names_one = tokens.get(at + 1).is_some_and(|next| next.kind == Kind::Lifetime);
            match token.text {
                "'_" if signature_depth.is_none() => text.push_str(&fresh()),
                "&" if signature_depth.is_none() && !names_one => text.push_str(&format!("&{} ", fresh())),
                other => text.push_str(other),
            }
        }
        Self(text)
    }

    /// The lifetimes that have to be declared around it.
    pub fn lifetimes(&self) -> Vec<&str> {
        let (mut free, mut bound, mut binding) = (Vec::new(), vec!["'static", "'_"], false);
        for token in rust::all_tokens(&self.0) {
            match (token.kind, token.text) {
                (_, "for") => binding = true,
                (_, ">") => binding = false,
                (Kind::Lifetime, name) if binding => bound.push(name),
                (Kind::Lifetime, name) if !bound.contains(&name) && !free.contains(&name) => free.push(name),
                _ => {}
            }
        }
        free
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spacing_and_comments_do_not_matter() {
        assert_eq!(Type::new("Vec< (u8 ,/* c */\n& 'a  str) >").as_str(), "Vec<(u8, &'a str)>");
    }

    #[test]
    fn elided_lifetimes_are_named_outside_signatures() {
        let ty = Type::of_value("(&str, Box<dyn Fn(&u8) -> &u8 + '_>, Cow<'_, str>)");
        assert_eq!(ty.as_str(), "(&'input str, Box<dyn Fn(&u8) -> &u8 + 'input>, Cow<'input, str>)");
    }

    #[test]
    fn bound_lifetimes_are_not_free() {
        assert_eq!(Type::new("&'a dyn for<'b> Fn(&'b u8, &'static u8, &'a u8)").lifetimes(), ["'a"]);
    }
}
