//! `grmgen rewrite`.

use anyhow::Result;
use grmgen::ParserKind;
use grmgen::pipeline::{self, Analysis, Tables};
use grmgen::source::Diagnostics;

use crate::arguments::GrammarArguments;
use crate::{Outcome, console, rewrite};

pub fn run(arguments: &GrammarArguments) -> Result<Outcome> {
    let (source, mut overrides) = arguments.load()?;
    overrides.parser = Some(ParserKind::Ll1);
    let mut diagnostics = Diagnostics::default();
    let analysis = pipeline::analyse(&source, &overrides, &mut diagnostics);
    console::show(&diagnostics, &source);
    if let Some(Analysis { grammar, tables: Tables::TopDown(Ok(table)), .. }) = &analysis {
        console::print(&rewrite::print(grammar, table))?;
    }
    Ok(Outcome::of(&diagnostics))
}
