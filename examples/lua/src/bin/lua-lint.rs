//! `lua-lint [--fix] FILE…` prints findings and syntax errors, and exits with 1 if there are any.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{fs, io};

use grmgen_runtime::{LineIndex, Position};

/// Whether the file is clean.
fn lint(path: &Path, fixes: bool) -> io::Result<bool> {
    let mut source = fs::read(path)?;
    if let Some(fixed) = fixes.then(|| lua::lint::fix(&source)).filter(|fixed| *fixed != source) {
        fs::write(path, &fixed)?;
        source = fixed;
    }
    let ((findings, errors), lines) = (lua::lint::check(&source), LineIndex::new(&source));
    let warnings = findings.into_iter().map(|finding| (finding.span.start, "warning", finding.message));
    let mut reports: Vec<_> =
        errors.iter().map(|error| (error.span().start, "error", error.to_string())).chain(warnings).collect();
    reports.sort();
    for (offset, severity, message) in &reports {
        let Position { line, column } = lines.position(*offset);
        writeln!(io::stdout(), "{}:{}:{}: {severity}: {message}", path.display(), line + 1, column + 1)?;
    }
    Ok(reports.is_empty())
}

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) = std::env::args_os().skip(1).partition(|argument| argument == "--fix");
    if paths.is_empty() {
        eprintln!("usage: lua-lint [--fix] FILE...");
        return ExitCode::from(2);
    }
    let mut is_clean = true;
    for path in paths.into_iter().map(PathBuf::from) {
        is_clean &= lint(&path, !flags.is_empty()).unwrap_or_else(|error| {
            if error.kind() != io::ErrorKind::BrokenPipe {
                eprintln!("{}: error: {error}", path.display());
            }
            false
        });
    }
    if is_clean { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
