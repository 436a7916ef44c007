//! The structs and enums of `%tree typed`.

use tera::Value;

use super::Emitter;
use super::literals::{doc_code, rust_literal};
use super::record::record;
use super::token_names::screaming_snake_case;
use crate::base::{Index, PushAll};
use crate::grammar::TokenId;
use crate::syntax::identifiers::Namespace;
use crate::tree::accessors::{self, Accessor, Among};
use crate::tree::kinds::{Kind, Kinds, Sort};
use crate::tree::roles::Roles;

/// What every view has already.
const RESERVED: [&str; 5] = ["cast", "syntax", "clone", "eq", "fmt"];
/// A rule may have thousands of alternatives.
const ALTERNATIVES_SHOWN: usize = 12;

fn snake_case(name: &str) -> String {
    screaming_snake_case(name).to_ascii_lowercase()
}

fn plural(word: &str) -> String {
    match word.strip_suffix('y').filter(|stem| !stem.ends_with(['a', 'e', 'o', 'u', '_']) && !stem.is_empty()) {
        Some(stem) => format!("{stem}ies"),
        None if word.ends_with(['s', 'x', 'z']) || word.ends_with("ch") || word.ends_with("sh") => format!("{word}es"),
        None => format!("{word}s"),
    }
}

impl Emitter<'_> {
    /// `unstable.typed`. A view has the name of its kind, as `names` has it, and `types` has those taken.
    pub(super) fn typed(&self, kinds: &Kinds, roles: &Roles, names: &[String], mut types: Namespace) -> Value {
        let (mut structs, mut enums) = (Vec::new(), Vec::new());
        for (kind, name) in kinds.named.iter().zip(&names[kinds.first..]).filter(|(kind, _)| kind.sort != Sort::Skip) {
            let own_type = match kind.productions[..] {
                [] => None,
                _ if kind.is_enum() => Some(types.claim(format!("Other{name}"))),
                _ => Some(name.clone()),
            };
            if let Some(own_type) = &own_type {
                structs.push(record! {
                    name: own_type.as_str(),
                    kind: name.as_str(),
                    has_lone_children: !kind.passed_to.is_empty(),
                    alternatives: self.shown_alternatives(kind),
                    accessors: self.accessors(kinds, roles, kind, names),
                });
            }
            if kind.is_enum() {
                let (mut namespace, mut variants) = (Namespace::default(), Vec::new());
                let mut add = |wish: &str, ty: &str, is_passed_on: bool| {
                    variants
                        .push(record! { name: namespace.claim(wish.to_owned()), type: ty, is_passed_on: is_passed_on });
                };
                kind.labels.iter().for_each(|&label| add(&names[label], &names[label], false));
                kind.passed_to.iter().for_each(|&rule| add(&names[rule], &names[rule], true));
                own_type.iter().for_each(|own_type| add("Other", own_type, false));
                enums.push(record! { name: name.as_str(), rule: doc_code(kind.name), variants: variants });
            }
        }
        let mut module = "typed".to_owned();
        while !self.names.public.is_free(&module) {
            module.insert_str(0, "parser_");
        }
        record! { module: module, structs: structs, enums: enums }
    }

    fn shown_alternatives(&self, kind: &Kind) -> Vec<String> {
        let mut shown = Vec::new();
        for &id in kind.productions.iter().take(ALTERNATIVES_SHOWN) {
            shown.push(doc_code(&self.grammar.productions[id].text));
        }
        let rest = kind.productions.len() - shown.len();
        shown.push_all((rest > 0).then(|| format!("and {rest} more")));
        shown
    }

    fn accessors(&self, kinds: &Kinds, roles: &Roles, kind: &Kind, names: &[String]) -> Vec<Value> {
        let (mut namespace, mut views) = (Namespace::default(), Vec::new());
        RESERVED.iter().for_each(|&name| _ = namespace.claim(name.to_owned()));
        for Accessor { among, kind, is_list, rank } in accessors::find(self.grammar, kinds, roles, kind) {
            let rule = kind.and_then(|kind| kind.checked_sub(kinds.first)).map(|rule| kinds.named[rule].name);
            let (word, written) = match (rule, kind.map(TokenId::new)) {
                (Some(rule), _) => (snake_case(rule), rule),
                (None, Some(token)) => {
                    let word = snake_case(&self.names.variants[token]);
                    (format!("{word}_token"), self.grammar.tokens[token].written())
                }
                (None, None) => (String::new(), ""),
            };
            let (wish, title, children) = match among {
                Among::Field(name) => (
                    snake_case(name),
                    doc_code(&format!("[{name}]")),
                    format!("self.syntax.fields({})", rust_literal(name)),
                ),
                Among::Unnamed => (
                    plural(&word),
                    format!("Each {}", doc_code(written)),
                    "__rt::unnamed_children(self.syntax)".to_owned(),
                ),
                Among::After(earlier) => {
                    let children = format!("__rt::children_after(self.syntax, {earlier})");
                    match rank + 1 {
                        1 => (word, doc_code(written), children),
                        place => (format!("{word}_{place}"), format!("{} number {place}", doc_code(written)), children),
                    }
                }
            };
            let name = kind.map(|kind| names[kind].as_str());
            views.push(record! {
                name: namespace.claim(wish),
                title: title,
                is_list: is_list,
                children: children,
                view: name.filter(|_| rule.is_some()),
                token: name.filter(|_| rule.is_none()),
            });
        }
        views
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_list_is_named_in_the_plural() {
        let words = ["statement", "class", "branch", "entry", "key", "y", "comma_token"];
        let plurals = ["statements", "classes", "branches", "entries", "keys", "ys", "comma_tokens"];
        assert_eq!(words.map(super::plural), plurals);
    }
}
