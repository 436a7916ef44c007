//! Makes up identifiers, for Rust and for grammars.

use super::rust;
use crate::base::{CollectVec, ConcatMap, HashMap, HashSet};

/// Hands out each name once.
#[derive(Default)]
pub struct Namespace {
    taken: HashSet<String>,
    /// Numbers are not tried twice, so that thousands of equal wishes take linear time.
    last_number: HashMap<String, usize>,
}

impl Namespace {
    pub fn claim(&mut self, wish: String) -> String {
        let wish = if rust::is_keyword(&wish) { wish + "_" } else { wish };
        if self.taken.insert(wish.clone()) { wish } else { self.numbered(&wish, "", 2) }
    }

    /// `stem`, `separator` and the lowest free number from `first` on.
    pub fn numbered(&mut self, stem: &str, separator: &str, first: usize) -> String {
        let number = self.last_number.entry(format!("{stem}{separator}")).or_insert(first);
        loop {
            let name = format!("{stem}{separator}{number}");
            *number += 1;
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(|character: char| !character.is_alphabetic() && !character.is_ascii_digit())
        .filter(|word| !word.is_empty())
}

/// For names that only generated code uses. It is ASCII, which no lint objects to.
pub fn snake_case(name: &str) -> String {
    let ascii: String =
        name.chars().map(|character| if character.is_ascii() { character.to_ascii_lowercase() } else { ' ' }).collect();
    match words(&ascii).collect_vec().join("_") {
        joined if joined.starts_with(|first: char| first.is_ascii_alphabetic()) => joined,
        joined => format!("x{joined}"),
    }
}

/// `if_stmt`, `IF_STMT` and `ifStmt` all give `IfStmt`.
pub fn camel_case(name: &str) -> String {
    let mut camel = String::new();
    for word in words(name) {
        let is_shouted = !word.chars().any(char::is_lowercase);
        let mut characters = word.chars();
        camel.extend(characters.next().into_iter().concat_map(char::to_uppercase));
        camel.push_str(&if is_shouted { characters.as_str().to_lowercase() } else { characters.collect() });
    }
    if camel.starts_with(char::is_alphabetic) { camel } else { format!("N{camel}") }
}
