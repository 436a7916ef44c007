//! `grmgen rewrite`.

use anyhow::Result;
use grmgen::ParserKind;
use grmgen::pipeline;
use grmgen::source::Diagnostics;

use crate::arguments::GrammarArguments;
use crate::{Outcome, console, rewrite};

pub fn run(arguments: &GrammarArguments) -> Result<Outcome> {
    let (source, mut overrides) = arguments.load()?;
    overrides.parser = Some(ParserKind::Ll1);
    let mut diagnostics = Diagnostics::default();
    let analysis = pipeline::analyse(&source, &overrides, &mut diagnostics);
    console::show(&diagnostics, &source);
    if let Some((grammar, table)) =
        analysis.as_ref().and_then(|analysis| Some((&analysis.grammar, analysis.top_down()?)))
    {
        console::print(&(rewrite::prologue(&source, grammar) + &rewrite::print(&source, grammar, table)))?;
    }
    Ok(Outcome::of(&diagnostics))
}
