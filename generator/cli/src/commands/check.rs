//! `grmgen check`.

use anyhow::Result;
use grmgen::pipeline;
use grmgen::source::Diagnostics;

use crate::arguments::{Check, CheckFormat};
use crate::report::findings;
use crate::{Outcome, console};

pub fn run(arguments: &Check) -> Result<Outcome> {
    let (source, overrides) = arguments.grammar.load()?;
    let mut diagnostics = Diagnostics::default();
    let analysis = pipeline::analyse(&source, &overrides, &mut diagnostics);
    analysis.iter().for_each(|analysis| analysis.check_runnable(&mut diagnostics));
    console::show(&diagnostics, &source);
    if arguments.format == CheckFormat::Json {
        console::print(&format!("{:#}\n", findings::json(&source, &diagnostics, analysis.as_ref())))?;
    }
    Ok(Outcome::of(&diagnostics))
}
