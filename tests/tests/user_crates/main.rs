//! Builds small crates with cargo, as users do.

mod build_script;
mod user_crate;
