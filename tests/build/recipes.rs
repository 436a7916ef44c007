//! The part of the build script that turns docs/recipes.md into tests.
//!
//! A `yacc` block starts with its file name in a comment. It becomes a module, and the `rust` block after it a test.

use std::fmt::Write;

use anyhow::Context;
use grmgen::{Config, ParserKind};

pub const PAGE: &str = "../docs/recipes.md";

pub fn tests(page: &str, kinds: &[ParserKind]) -> anyhow::Result<String> {
    let blocks: Vec<_> = page.split("```").skip(1).step_by(2).collect();
    anyhow::ensure!(!blocks.is_empty() && blocks.len() % 2 == 0, "each recipe needs a grammar and a use of it");
    let mut code = String::new();
    for &kind in kinds {
        writeln!(code, "mod {kind} {{")?;
        for pair in blocks.chunks(2) {
            let grammar = pair[0].strip_prefix("yacc").context("a recipe starts with a grammar")?.trim_start();
            let (name, _) = grammar.trim_start_matches("// ").split_once(".grm").context("a recipe needs a name")?;
            let checks = pair[1].strip_prefix("rust").context("a recipe ends with Rust")?;
            let generated = Config::new().parser(kind).generate(&format!("{name}.grm"), grammar)?;
            anyhow::ensure!(generated.warnings().is_empty(), "{}", generated.warnings());
            writeln!(code, "mod {name} {{\n{}}}", generated.code())?;
            writeln!(code, "#[test]\nfn {name}() -> Result<(), {name}::Error> {{{checks}Ok(())\n}}")?;
        }
        writeln!(code, "}}")?;
    }
    Ok(code)
}
