//! `grmgen GRAMMAR` with Bison's flags.

use std::path::{Path, PathBuf};

use anyhow::Result;
use grmgen::expand::{Define, Overrides};
use grmgen::files;
use grmgen::pipeline::{self, Analysis};
use grmgen::source::{Diagnostics, Source};

use super::{generate, report};
use crate::arguments::{BisonFlags, ReportFormat, ReportPart, WarningPolicy};
use crate::report::Subject;
use crate::report::text::{self, Details};
use crate::{Outcome, console};

pub fn run(path: &Path, flags: &BisonFlags) -> Result<Outcome> {
    let policy = WarningPolicy::new(&flags.warnings)?;
    for flag in flags.only_for_c() {
        console::tell(&format!("note: `{flag}` concerns only Bison's own output, and is ignored\n"));
    }
    let source = files::read_grammar(path)?;
    let define = |is_forced| {
        move |text: &String| {
            let (name, value) = text.split_once('=').unwrap_or((text, ""));
            Define { name: name.to_owned(), value: value.trim_matches(['"', '{', '}']).to_owned(), is_forced }
        }
    };
    let defines =
        flags.defines.iter().map(define(false)).chain(flags.forced_defines.iter().map(define(true))).collect();
    let overrides =
        Overrides { parser: flags.parser, lookahead: None, defines, debug: flags.debug, no_lines: flags.no_lines };

    let mut diagnostics = Diagnostics::default();
    let analysis = pipeline::analyse(&source, &overrides, &mut diagnostics);
    diagnostics.regrade(|severity| policy.grade(severity));
    let code = analysis
        .as_ref()
        .map_or(Ok(None), |analysis| pipeline::render(&source, analysis, &Default::default(), &mut diagnostics));
    // Rendering has warnings of its own.
    diagnostics.regrade(|severity| policy.grade(severity));
    let code = code.map(|code| code.filter(|_| !diagnostics.has_errors()));
    let code = generate::show_outcome(code, &diagnostics, &source);

    if flags.is_syntax_only() {
        return Ok(if code.is_some() { Outcome::Fine } else { Outcome::Faulty });
    }

    // As in Bison, reports are written even if conflicts are errors: they are what explains them.
    let stem = output_stem(path, flags);
    if let Some(analysis) = &analysis {
        write_reports(&source, analysis, flags, &stem)?;
    }
    let Some(code) = code else { return Ok(Outcome::Faulty) };
    let prefixed = (flags.yacc || flags.file_prefix.is_some()).then(|| with_suffix(&stem, "tab.rs"));
    console::deliver(&code, &source, flags.output.as_deref().or(prefixed.as_deref()))?;
    Ok(Outcome::Fine)
}

fn with_suffix(stem: &Path, suffix: &str) -> PathBuf {
    let mut name = stem.as_os_str().to_owned();
    name.push(format!(".{suffix}"));
    name.into()
}

/// What the names of the outputs start with.
fn output_stem(grammar: &Path, flags: &BisonFlags) -> PathBuf {
    match (flags.output.as_deref().filter(|&output| output.as_os_str() != "-"), &flags.file_prefix) {
        (Some(output), _) => match output.with_extension("") {
            stem if stem.extension().is_some_and(|extension| extension == "tab") => stem.with_extension(""),
            stem => stem,
        },
        (None, Some(prefix)) => prefix.clone(),
        (None, None) if flags.yacc => "y".into(),
        (None, None) => grammar.file_stem().unwrap_or_default().into(),
    }
}

fn write_reports(source: &Source, analysis: &Analysis, flags: &BisonFlags, stem: &Path) -> Result<()> {
    let parts = flags.report.rsplit(|&part| part == ReportPart::None).next().unwrap_or_default();
    let has = |part| parts.contains(&part) || parts.contains(&ReportPart::All);
    if flags.verbose || !parts.is_empty() || analysis.grammar.settings.verbose {
        let details = Details {
            closure: has(ReportPart::Itemsets),
            lookaheads: has(ReportPart::Lookaheads),
            solved: has(ReportPart::Solved),
        };
        let mut out = String::new();
        text::write(&mut out, &Subject::new(source, analysis)?, details)?;
        console::deliver(&out, source, Some(&flags.report_file.clone().unwrap_or(with_suffix(stem, "output"))))?;
    }
    for (wanted, format, suffix) in [
        (&flags.xml, ReportFormat::Xml, "xml"),
        (&flags.graph, ReportFormat::Dot, "gv"),
        (&flags.html, ReportFormat::Html, "html"),
    ] {
        if let Some(file) = wanted {
            let out = report::render(&Subject::new(source, analysis)?, format)?;
            console::deliver(&out, source, Some(&file.clone().unwrap_or(with_suffix(stem, suffix))))?;
        }
    }
    Ok(())
}
