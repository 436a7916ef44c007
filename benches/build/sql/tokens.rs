//! The tokens, under names that suit Rust, C and every generator.

use std::collections::BTreeSet;

use super::description::{Description, Symbol, Valued};

pub struct Token {
    pub name: String,
    pub spelling: Spelling,
}

pub enum Spelling {
    Literal(String),
    /// In the syntax that logos and flex have in common. The text is the token's value.
    Pattern(&'static str),
}

pub fn all(description: &Description) -> Vec<Token> {
    let alternatives = description.rules.iter().flat_map(|rule| &rule.alternatives);
    let symbols: BTreeSet<&Symbol> = alternatives.flat_map(|alternative| &alternative.symbols).collect();
    // Literals sort first, which is what makes flex prefer a keyword to a name.
    let token = |symbol: &Symbol| match symbol {
        Symbol::Literal(text) => Some(Token { name: literal_name(text), spelling: Spelling::Literal(text.clone()) }),
        Symbol::Valued(kind) => Some(Token { name: format!("{kind:?}"), spelling: Spelling::Pattern(pattern(*kind)) }),
        Symbol::Rule(_) => None,
    };
    symbols.into_iter().filter_map(token).collect()
}

pub fn literal_name(text: &str) -> String {
    if text.starts_with(char::is_alphabetic) {
        format!("Word{}", text.replace('_', ""))
    } else {
        text.bytes().fold("Sign".into(), |name, byte| format!("{name}{byte:02X}"))
    }
}

fn pattern(kind: Valued) -> &'static str {
    match kind {
        Valued::Name => "[A-Za-z_][A-Za-z0-9_]*",
        Valued::Number => r"[0-9]+(\.[0-9]+)?",
        Valued::Text => "'([^']|'')*'",
        Valued::Parameter => r"\$[0-9]+",
    }
}
