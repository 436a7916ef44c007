//! Writes the SQL-like language's lexers and grammars, and generates its Rust parsers.

// Some of it serves only to make the input.
#[allow(dead_code)]
#[path = "../../src/workloads/sql/description.rs"]
mod description;
mod grammars;
mod lexers;
mod tokens;

use std::fs;
use std::path::Path;

use anyhow::Result;

use self::description::Description;
use crate::{with_lalrpop, with_lrpar};

pub fn generate(out_dir: &Path) -> Result<()> {
    let description = Description::read();
    let tokens = tokens::all(&description);
    fs::write(out_dir.join("sql_token.rs"), lexers::logos(&tokens))?;
    fs::write(out_dir.join("sql.l"), lexers::flex(&tokens))?;
    fs::write(out_dir.join("sql.y"), grammars::bison(&description, &tokens))?;

    let grammar = grammars::grmgen(&description, &tokens);
    fs::write(out_dir.join("sql.grm"), &grammar)?;
    fs::write(out_dir.join("sql.rs"), grmgen::Config::new().generate("sql.grm", &grammar)?.code())?;
    with_lalrpop::generate(out_dir, "sql_table_driven", &grammars::lalrpop(&description, &tokens, "table_driven"))?;
    fs::write(out_dir.join("sql_numbering.rs"), lexers::numbering(&tokens))?;
    if cfg!(feature = "slow-to-build") {
        slow_to_build(out_dir, &description)
    } else {
        // These never run. They let the code that calls them be compiled and linted all the same.
        slow_to_build(out_dir, &Description::parse("script: Name*"))
    }
}

fn slow_to_build(out_dir: &Path, description: &Description) -> Result<()> {
    let tokens = tokens::all(description);
    with_lrpar::from_text(out_dir, "sql_lrpar", &grammars::lrpar(description, &tokens))?;
    with_lalrpop::generate(
        out_dir,
        "sql_recursive_ascent",
        &grammars::lalrpop(description, &tokens, "recursive_ascent"),
    )
}
