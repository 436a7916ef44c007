//! Builds small crates with cargo, as users do.

mod build_script;
mod generated_code;
mod glr;
#[path = "../lexing/model/mod.rs"]
mod lexer_model;
mod manual;
mod model;
#[allow(dead_code, reason = "the property tests use the rest")]
#[path = "../properties/random.rs"]
mod random;
mod random_ebnf;
mod random_lexers;
mod random_lookahead;
mod random_parsers;
mod random_scanners;
#[path = "../properties/several_tokens.rs"]
mod several_tokens;
#[path = "../properties/sugar.rs"]
mod sugar;
mod templates;
mod typed_trees;
mod user_crate;
