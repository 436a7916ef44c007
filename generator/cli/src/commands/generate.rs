//! `grmgen generate`.

use anyhow::Result;
use grmgen::source::{Diagnostics, Source};
use grmgen::{files, pipeline};

use crate::arguments::Generate;
use crate::{Outcome, console};

pub fn run(arguments: &Generate) -> Result<Outcome> {
    let (source, mut overrides) = arguments.grammar.load()?;
    overrides.no_lines = arguments.no_lines;
    arguments.output.iter().try_for_each(|output| files::check_outside(&source, output))?;
    let templates = arguments.templates.as_deref().map(files::read_templates).transpose()?.unwrap_or_default();
    let mut diagnostics = Diagnostics::default();
    let code = pipeline::generate(&source, &overrides, &templates, &mut diagnostics);
    let Some(code) = show_outcome(code, &diagnostics, &source) else { return Ok(Outcome::Faulty) };
    match arguments.output.as_deref() {
        Some(output) if arguments.check && !files::is_current(output, &code) => {
            let state = if output.exists() { "is out of date" } else { "does not exist" };
            console::tell(&format!("error: `{}` {state}; run this again without `--check`\n", output.display()));
            return Ok(Outcome::Faulty);
        }
        _ if arguments.check => {}
        output => console::deliver(&code, &source, output)?,
    }
    Ok(Outcome::Fine)
}

/// Prints the diagnostics and any failure of a template, and gives the code if there is some.
pub fn show_outcome(
    code: Result<Option<String>, String>,
    diagnostics: &Diagnostics,
    source: &Source,
) -> Option<String> {
    console::show(diagnostics, source);
    code.inspect_err(|report| console::tell(&format!("{report}\n"))).ok().flatten()
}
