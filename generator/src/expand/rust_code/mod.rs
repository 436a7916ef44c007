//! Completes and checks the parts of a grammar's Rust that depend on each other.

mod types;
mod variants;

use super::symbols::Symbols;
use crate::base::{ConcatMap, HashSet};
use crate::grammar::{Action, Grammar, Language};
use crate::source::{Diagnostics, Source};
use crate::syntax::File;
use crate::syntax::items::{self, Item};
use crate::syntax::rust;

pub fn complete(source: &Source, file: &File, symbols: &Symbols, grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    variants::attach(file, symbols, grammar, diagnostics);
    if file.language == Language::Rust {
        let items = items::read(source.text(), grammar.settings.code());
        check_inner_attributes(&items, diagnostics);
        mark_calls_of_own_macros(source, &items, grammar);
        types::complete(source, file, &items, grammar, diagnostics);
        grammar.settings.assigns_spans = grammar.actions.iter().any(Action::assigns_span);
    }
}

/// An included file cannot have inner attributes. Those that set lints are given to each item instead.
fn check_inner_attributes(items: &[Item], diagnostics: &mut Diagnostics) {
    const MOVABLE: [&str; 7] = ["allow", "expect", "warn", "deny", "forbid", "doc", "cfg_attr"];
    for item in items {
        let Some(attribute) = item.inner_attribute() else { continue };
        if !attribute.first().is_some_and(|name| MOVABLE.contains(&name.text)) {
            diagnostics
                .error(item.span(), "only an inner attribute that sets lints can stand in a grammar")
                .help("write it on the module, as in `include_parser!(#[cfg(test)] calc)`, or at the crate's root");
        }
    }
}

/// A macro of the grammar's may return an error, even if it has the name of a standard one.
fn mark_calls_of_own_macros(source: &Source, items: &[Item], grammar: &mut Grammar) {
    let imported = items.iter().concat_map(Item::imports).filter(|import| !import.is_standard());
    let defined = items.iter().filter(|item| item.keyword() == Some("macro_rules")).filter_map(Item::name);
    let own: HashSet<_> = imported.filter_map(|import| import.name).chain(defined).collect();
    for action in grammar.actions.iter_mut().filter(|action| !own.is_empty() && !action.is_fallible) {
        action.is_fallible = (rust::significant(source.text(), action.span).windows(3))
            .any(|call| own.contains(call[0].text) && call[1].text == "!" && call[2].nesting() > 0);
    }
}
