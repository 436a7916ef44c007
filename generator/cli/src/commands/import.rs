//! `grmgen import`.

use anyhow::Result;
use grmgen::pipeline;
use grmgen::source::Diagnostics;

use crate::arguments::Import;
use crate::{Outcome, console, import};

pub fn run(arguments: &Import) -> Result<Outcome> {
    let (source, overrides) = arguments.grammar.load()?;
    let mut diagnostics = Diagnostics::default();
    let analysis = pipeline::build_tables(&source, &overrides, &mut diagnostics);
    console::show(&diagnostics, &source);
    let Some(analysis) = analysis else { return Ok(Outcome::Faulty) };
    let port = import::port(&source, &analysis, overrides.parser);
    console::deliver(&port.text, &source, arguments.output.as_deref())?;
    if !port.tasks.is_empty() {
        console::tell(&format!(
            "Left to port:\n{}",
            port.tasks.iter().map(|task| format!("- {task}\n")).collect::<String>()
        ));
    }
    Ok(Outcome::Fine)
}
