//! `grmgen report`.

use std::fmt::Write;

use anyhow::Result;
use grmgen::pipeline;
use grmgen::source::Diagnostics;

use crate::arguments::{Report, ReportFormat};
use crate::report::text::Details;
use crate::report::{Subject, dot, html, sets, text, xml};
use crate::{Outcome, console};

pub fn run(arguments: &Report) -> Result<Outcome> {
    let (source, overrides) = arguments.grammar.load()?;
    let mut diagnostics = Diagnostics::default();
    let analysis = pipeline::build_tables(&source, &overrides, &mut diagnostics);
    console::show(&diagnostics, &source);
    let Some(analysis) = analysis else { return Ok(Outcome::Faulty) };
    let report = render(&Subject::new(&source, &analysis)?, arguments.format)?;
    console::deliver(&report, &source, arguments.output.as_deref())?;
    Ok(Outcome::Fine)
}

pub fn render(subject: &Subject, format: ReportFormat) -> Result<String> {
    let mut out = String::new();
    match format {
        ReportFormat::Text => {
            text::write(&mut out, subject, Details::default()).and_then(|()| sets::write_text(&mut out, subject))
        }
        ReportFormat::Json => writeln!(out, "{:#}", sets::json(subject)),
        ReportFormat::Html => html::write(&mut out, subject),
        ReportFormat::Xml => xml::write(&mut out, subject),
        ReportFormat::Dot => dot::write(&mut out, subject),
    }?;
    Ok(out)
}
