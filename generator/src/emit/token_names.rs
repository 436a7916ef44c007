//! The constants of the generated module `__token`.

use crate::base::{CollectVec, IndexVec, Order};
use crate::grammar::{Grammar, TokenId};
use crate::syntax::identifiers::Namespace;

const RESERVED: [&str; 3] = ["END", "ERROR", "UNDEFINED"];

/// `LessEqual`, `less_equal` and `LESS_EQUAL` all give the last. It is ASCII, which no lint objects to.
pub fn screaming_snake_case(name: &str) -> String {
    let characters = name.chars().collect_vec();
    let mut spaced = String::new();
    for (at, &character) in characters.iter().enumerate() {
        let follows_lowercase = at > 0 && characters[at - 1].is_ascii_lowercase();
        let precedes_lowercase = characters.get(at + 1).is_some_and(char::is_ascii_lowercase);
        if character.is_ascii_uppercase() && (follows_lowercase || precedes_lowercase) {
            spaced.push(' ');
        }
        match character {
            _ if character.is_ascii_alphanumeric() => spaced.push(character.to_ascii_uppercase()),
            _ if character.is_ascii() => spaced.push(' '),
            _ => spaced += &format!(" U{:X} ", u32::from(character)),
        }
    }
    match spaced.split_whitespace().collect_vec().join("_") {
        joined if joined.starts_with(|first: char| first.is_ascii_alphabetic()) => joined,
        joined => format!("T{joined}"),
    }
}

/// A name for each token. It depends on no other token, but for those that wish for the same.
pub fn token_names(grammar: &Grammar, variants: &IndexVec<TokenId, String>) -> IndexVec<TokenId, String> {
    let mut order = grammar.tokens.ids().collect_vec();
    order.order_by(|&id| id > TokenId::UNDEFINED && grammar.tokens[id].identifier.is_none());
    let (mut namespace, mut constants) = (Namespace::default(), IndexVec::filled(String::new(), order.len()));
    for id in order {
        let wish = match RESERVED.get(id.0 as usize) {
            Some(&name) => name.to_owned(),
            None => match screaming_snake_case(&variants[id]) {
                name if RESERVED.contains(&name.as_str()) => name + "_TOKEN",
                name => name,
            },
        };
        constants[id] = namespace.claim(wish);
    }
    constants
}

#[cfg(test)]
mod tests {
    use super::screaming_snake_case;

    #[test]
    fn every_name_gives_a_constant() {
        let names = ["LessEqual", "LParen", "tIDENT", "INT32", "if_stmt", "Self_", "_", "_1", "größe"];
        let constants = ["LESS_EQUAL", "L_PAREN", "T_IDENT", "INT32", "IF_STMT", "SELF", "T", "T1", "GR_UF6_UDF_E"];
        assert_eq!(names.map(screaming_snake_case), constants);
    }
}
