//! `grmgen generate`.

use anyhow::Result;
use grmgen::source::Diagnostics;
use grmgen::{files, pipeline};

use crate::arguments::Generate;
use crate::{Outcome, console};

pub fn run(arguments: &Generate) -> Result<Outcome> {
    let (source, overrides) = arguments.grammar.load()?;
    let templates = arguments.templates.as_deref().map(files::read_templates).transpose()?.unwrap_or_default();
    let mut diagnostics = Diagnostics::default();
    let code = pipeline::generate(&source, &overrides, &templates, &mut diagnostics);
    console::show(&diagnostics, &source);
    let Some(code) = code.inspect_err(|report| console::tell(&format!("{report}\n"))).ok().flatten() else {
        return Ok(Outcome::Faulty);
    };
    match arguments.output.as_deref() {
        Some(output) if arguments.check && !files::is_current(output, &code) => {
            let state = if output.exists() { "is out of date" } else { "does not exist" };
            console::tell(&format!("error: `{}` {state}; run this again without `--check`\n", output.display()));
            return Ok(Outcome::Faulty);
        }
        _ if arguments.check => {}
        output => console::deliver(&code, &arguments.grammar.path, output)?,
    }
    Ok(Outcome::Fine)
}
