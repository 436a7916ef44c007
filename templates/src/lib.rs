//! The [tera](https://docs.rs/tera) templates that [grmgen](https://docs.rs/grmgen) renders parsers with.
//!
//! To change generated code, copy a template from here into a folder of your own, and name that
//! folder with `Config::templates` or `--templates`.
//!
//! ```
//! let (_, header) = grmgen_templates::TEMPLATES.iter().find(|(name, _)| *name == "header.rs.tera").unwrap();
//! assert!(header.contains("@generated"));
//! ```

#![no_std]
#![deny(missing_docs)]

macro_rules! templates {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../", $name)))),*]
    };
}

/// The name and text of each template. Rendering starts at `module.rs.tera`.
pub const TEMPLATES: &[(&str, &str)] = templates![
    "module.rs.tera",
    "header.rs.tera",
    "interface.rs.tera",
    "parser.rs.tera",
    "tokens.rs.tera",
    "token_traits.rs.tera",
    "tree.rs.tera",
    "tree_tables.rs.tera",
    "typed.rs.tera",
    "actions.rs.tera",
    "lexer.rs.tera",
    "lexer_tables.rs.tera",
    "lexer_code.rs.tera",
    "scan_names.rs.tera",
    "scout.rs.tera",
    "scanner.rs.tera",
    "tokenize.rs.tera",
    "engine.rs.tera",
    "reductions.rs.tera",
    "lr.rs.tera",
    "glr.rs.tera",
    "ll.rs.tera",
    "direct.rs.tera",
    "descent.rs.tera",
    "consume.rs.tera",
    "script.rs.tera",
    "names.rs.tera",
    "rule_table.rs.tera",
    "tables.rs.tera",
];
