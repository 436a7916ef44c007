//! `grmgen check`.

use anyhow::Result;
use grmgen::pipeline;
use grmgen::source::Diagnostics;

use crate::arguments::Check;
use crate::{Outcome, console};

pub fn run(arguments: &Check) -> Result<Outcome> {
    let (source, overrides) = arguments.grammar.load()?;
    let mut diagnostics = Diagnostics::default();
    if let Some(analysis) = pipeline::analyse(&source, &overrides, &mut diagnostics) {
        analysis.check_runnable(&mut diagnostics);
    }
    console::show(&diagnostics, &source);
    Ok(Outcome::of(&diagnostics))
}
