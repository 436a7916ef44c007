//! `toml FILE…` exits with 0 if each file is valid TOML, and otherwise with 1 and located messages.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

fn check(path: &Path) -> Result<String, String> {
    let name = path.display().to_string();
    let source = std::fs::read_to_string(path).map_err(|error| format!("error: cannot read {name}: {error}"))?;
    let table = toml::parse(&source).map_err(|error| error.render(&name, &source))?;
    Ok(format!("{name} holds a table of size {}", table.entries.len()))
}

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() {
        eprintln!("usage: toml FILE...");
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
