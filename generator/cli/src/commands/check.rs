//! `grmgen check`.

use anyhow::Result;
use grmgen::pipeline;
use grmgen::source::Diagnostics;

use crate::arguments::{Check, TextOrJson};
use crate::report::{ambiguities, findings};
use crate::{Outcome, console};

pub fn run(arguments: &Check) -> Result<Outcome> {
    let (source, overrides) = arguments.grammar.load()?;
    let mut diagnostics = Diagnostics::default();
    let analysis = pipeline::analyse(&source, &overrides, &mut diagnostics)
        .inspect(|analysis| analysis.check_runnable(&mut diagnostics));
    if let Some(analysis) = analysis.as_ref().filter(|_| !diagnostics.has_errors()) {
        ambiguities::warn(analysis, &mut diagnostics);
    }
    console::show(&diagnostics, &source);
    console::print(&match arguments.format {
        TextOrJson::Text => analysis.map_or(String::new(), |analysis| findings::text(&source, &analysis)),
        TextOrJson::Json => format!("{:#}\n", findings::json(&source, &overrides, &diagnostics, analysis.as_ref())),
    })?;
    Ok(Outcome::of(&diagnostics))
}
