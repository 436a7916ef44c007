//! Builds small crates with cargo, as users do.

mod build_script;
mod generated_code;
mod random_ebnf;
mod random_lexers;
mod random_parsers;
mod templates;
mod tutorial;
mod user_crate;
