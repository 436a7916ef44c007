//! An SQL-like language of about a thousand rules. The build script writes its lexer and grammars.

// Some of it serves only the build script.
#[allow(dead_code)]
mod description;
pub mod fold;
mod input;

pub use input::input;

include!(concat!(env!("OUT_DIR"), "/sql_token.rs"));

pub const GRMGEN_GRAMMAR: &str = include_str!(concat!(env!("OUT_DIR"), "/sql.grm"));
pub const LALRPOP_GRAMMAR: &str = include_str!(concat!(env!("OUT_DIR"), "/sql_table_driven.lalrpop"));
pub const BISON_GRAMMAR: &str = include_str!(concat!(env!("OUT_DIR"), "/sql.y"));
pub const FLEX_LEXER: &str = include_str!(concat!(env!("OUT_DIR"), "/sql.l"));

/// The number of rules as Bison counts them, one for each alternative.
pub fn rule_count() -> usize {
    description::Description::read().rules.iter().map(|rule| rule.alternatives.len()).sum()
}
