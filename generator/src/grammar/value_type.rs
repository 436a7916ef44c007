//! Rust types, as text. Checking them is left to rustc.

use std::fmt;

use crate::base::CollectVec;
use crate::syntax::rust::{self, Kind};

/// Marks a type that the generator has put in, as the grammar may have its own of that name.
const BUILT_IN: &str = "__built_in::";

/// A type on one line and evenly spaced, so that equal types mostly have equal text.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Type(String);

/// The bound `long: short`, where `long` is a lifetime or a type parameter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outlives {
    pub long: String,
    pub short: String,
}

/// The length of the type or the bounds that `tokens` start with.
fn extent(tokens: &[rust::Token]) -> usize {
    let mut depth = 0;
    let ends = |token: &rust::Token| {
        depth += token.type_nesting();
        depth < 0 || depth == 0 && matches!(token.text, "," | ";")
    };
    tokens.iter().position(ends).unwrap_or(tokens.len())
}

fn joined(tokens: &[rust::Token]) -> String {
    tokens.iter().map(|token| token.text).collect()
}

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
            let would_fuse = text.ends_with(':') && token.text == "::";
            if would_fuse || !tight && (spaced || text.ends_with([',', ';'])) {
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

    pub fn option(inner: Option<&Self>) -> Self {
        Self(format!("{BUILT_IN}Option<{}>", Self::or_unit(inner)))
    }

    pub fn list(item: Option<&Self>) -> Self {
        Self(format!("{BUILT_IN}Vec<{}>", Self::or_unit(item)))
    }

    pub fn span() -> Self {
        Self(format!("{BUILT_IN}Span"))
    }

    /// What a rule's suffixes hand on: a slot for each of these.
    pub fn record(slots: &[Self]) -> Self {
        Self::new(&format!("({})", slots.iter().map(|ty| format!("{BUILT_IN}Slot<{ty}>,")).collect::<String>()))
    }

    pub fn tuple(parts: &[Self]) -> Self {
        Self(format!("({})", parts.iter().map(Self::as_str).collect_vec().join(", ")))
    }

    pub fn or_unit(ty: Option<&Self>) -> &str {
        ty.map_or("()", Self::as_str)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// As the user would write it.
    pub fn plain(&self) -> String {
        self.qualified("")
    }

    /// With that path before each type that the generator has put in.
    pub fn qualified(&self, path: &str) -> String {
        self.0.replace(BUILT_IN, path)
    }

    pub fn is_unit(&self) -> bool {
        self.0 == "()" || self.0.is_empty()
    }

    pub fn is_reference(&self) -> bool {
        self.0.starts_with('&')
    }

    pub fn is_mutable_reference(&self) -> bool {
        let mut words = rust::all_tokens(&self.0).filter(|token| !token.is_trivia() && token.kind != Kind::Lifetime);
        self.is_reference() && words.nth(1).is_some_and(|word| word.text == "mut")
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
        let tokens = rust::type_tokens(&self.0);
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

    /// Writes `'_` for the lifetimes that a path leaves out. `count` says how many the type at a path has.
    pub fn reveal_lifetimes(&self, count: &dyn Fn(&[&str]) -> usize) -> Self {
        let tokens = rust::type_tokens(&self.0);
        let (mut text, mut path, mut pending) = (String::new(), Vec::new(), None::<String>);
        for (at, token) in tokens.iter().enumerate() {
            text += token.text;
            text.extend(pending.take());
            match token.kind {
                Kind::Identifier if !matches!(token.text, "dyn" | "impl" | "mut") => path.push(token.text),
                _ if token.text == "::" => continue,
                _ => path.clear(),
            }
            let next = tokens.get(at + 1).map_or("", |next| next.text);
            let names_binding =
                tokens[at + 1..].iter().find(|next| !next.is_trivia()).is_some_and(|next| next.text == "=");
            if path.is_empty() || next == "::" || names_binding {
                continue;
            }
            let lifetimes = vec!["'_"; count(&std::mem::take(&mut path))].join(", ");
            match (next, tokens.get(at + 2)) {
                _ if lifetimes.is_empty() => {}
                ("<", Some(first)) if first.kind == Kind::Lifetime => {}
                ("<", _) => pending = Some(format!("{lifetimes}, ")),
                _ => text += &format!("<{lifetimes}>"),
            }
        }
        Self(text)
    }

    /// Replaces each `impl Trait`, inner ones first, with the name that `declare` gives to its bounds.
    pub fn replace_impls(&self, declare: &mut dyn FnMut(Self) -> String) -> Self {
        let mut text = self.0.clone();
        loop {
            let tokens = rust::type_tokens(&text);
            let Some(at) = tokens.iter().rposition(|token| token.text == "impl") else { return Self(text) };
            let end = at + extent(&tokens[at..]);
            let name = declare(Self::of_value(&joined(&tokens[at + 1..end])));
            // The parentheses of `&(impl A + B)` would now be needless.
            let is_enclosed =
                at > 0 && tokens[at - 1].text == "(" && tokens.get(end).is_some_and(|next| next.text == ")");
            let spare = usize::from(is_enclosed);
            text = format!("{} {name}{}", joined(&tokens[..at - spare]), joined(&tokens[end + spare..]));
            text = Self::new(&text).0;
        }
    }

    /// Inside an `impl Trait` no lifetime can be left out, so those that are become that of the source.
    pub fn name_impl_lifetimes(&self) -> Self {
        let (tokens, mut text, mut at) = (rust::type_tokens(&self.0), String::new(), 0);
        while let Some(token) = tokens.get(at) {
            let end = at + if token.text == "impl" { extent(&tokens[at..]) } else { 1 };
            let part = joined(&tokens[at..end]);
            text += &if token.text == "impl" { Self::of_value(&part).0 } else { part };
            at = end;
        }
        Self(text)
    }

    /// `&mut T` for `&'a mut T`, which can be reborrowed only for a shorter time.
    pub fn reborrowed(&self) -> Self {
        match &rust::type_tokens(&self.0)[..] {
            [reference, lifetime, _, mutable, ..]
                if reference.text == "&" && lifetime.kind == Kind::Lifetime && mutable.text == "mut" =>
            {
                Self(format!("&{}", &self.0[mutable.span.start..]))
            }
            _ => self.clone(),
        }
    }

    /// Whether a path in it starts with `name`.
    pub fn mentions(&self, name: &str) -> bool {
        self.0.contains(name)
            && rust::all_tokens(&self.0).any(|token| {
                token.kind == Kind::Identifier && token.text == name && !self.0[..token.span.start].ends_with("::")
            })
    }

    /// What its references need. `is_parameter` knows the type parameters.
    pub fn outlives(&self, is_parameter: &dyn Fn(&str) -> bool) -> Vec<Outlives> {
        let (tokens, free, mut bounds) = (rust::type_tokens(&self.0), self.lifetimes(), Vec::new());
        for at in (1..tokens.len()).filter(|&at| tokens[at - 1].text == "&") {
            let short = tokens[at].text;
            if !free.contains(&short) && short != "'static" {
                continue;
            }
            for pair in tokens[at..at + extent(&tokens[at..])].windows(2) {
                let long = pair[1].text;
                if long != short && (free.contains(&long) || pair[0].text != "::" && is_parameter(long)) {
                    bounds.push(Outlives { long: long.to_owned(), short: short.to_owned() });
                }
            }
        }
        bounds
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
    fn operators_in_constants_are_not_part_of_the_type() {
        assert_eq!(
            Type::of_value("([&u8; A & 1 << 2], B<{ 4 & C }>)").as_str(),
            "([&'input u8; A &1<<2], B<{ 4 &C }>)"
        );
    }

    #[test]
    fn each_impl_becomes_a_parameter() {
        let mut bounds = Vec::new();
        let ty = Type::new("&mut (impl Iterator<Item = impl AsRef<&str>> + ?Sized)").replace_impls(&mut |found| {
            bounds.push(found.to_string());
            format!("P{}", bounds.len())
        });
        assert_eq!(ty.as_str(), "&mut P2");
        assert_eq!(bounds, ["AsRef<&'input str>", "Iterator<Item = P1> + ?Sized"]);
    }

    #[test]
    fn bound_lifetimes_are_not_free() {
        assert_eq!(Type::new("&'a dyn for<'b> Fn(&'b u8, &'static u8, &'a u8)").lifetimes(), ["'a"]);
    }
}
