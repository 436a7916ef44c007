//! Gives each `%merge` of a port a Rust function, so that the port accepts what the original does.

use std::collections::BTreeSet;

use grmgen::source::Source;
use grmgen::syntax::{File, rust};

use super::edits::Edits;

/// Returns the declaration of the functions.
pub fn port(source: &Source, file: &File, edits: &mut Edits) -> String {
    let alternatives = file.definitions.iter().flat_map(|definition| &definition.alternatives);
    let mut names = BTreeSet::new();
    for tag in alternatives.filter_map(|alternative| alternative.merge) {
        let name = rust_name(source.slice(tag.text).trim());
        edits.replace(tag.text, &name);
        names.insert(name);
    }
    let function = |name| {
        format!("    #[allow(dead_code, non_snake_case)]\n    fn {name}<T>(first: T, _second: T) -> T {{ first }}\n")
    };
    if names.is_empty() {
        String::new()
    } else {
        format!("%code {{\n{}}}\n", names.iter().map(function).collect::<String>())
    }
}

/// The prefix keeps it apart from Rust's keywords and from what a generated module defines.
fn rust_name(foreign: &str) -> String {
    format!("merge_{}", foreign.replace(|character| !rust::is_word_character(character), "_"))
}
