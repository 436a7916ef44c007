//! `python FILE…` exits with 0 if each file has Python's syntax, and otherwise with 1 and located messages.
//! Files are read as UTF-8, whatever their coding line says.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

fn check(path: &Path) -> Result<String, String> {
    let name = path.display().to_string();
    let source = std::fs::read_to_string(path).map_err(|error| format!("error: cannot read {name}: {error}"))?;
    let source = source.strip_prefix('\u{feff}').unwrap_or(&source);
    python::syntax::parse(source).map_err(|error| error.render(&name, source))?;
    Ok(format!("{name} is valid"))
}

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() {
        eprintln!("usage: python FILE...");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for path in paths {
        match check(&path) {
            Ok(summary) => println!("{summary}"),
            Err(message) => {
                eprintln!("{message}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
