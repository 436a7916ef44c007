//! Standard output and standard error.

use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::path::Path;

use anyhow::{Context, Result};
use grmgen::source::{self, Diagnostics, Source, Style};

/// Writes to standard error. If that fails there is nowhere to say so.
pub fn tell(text: &str) {
    io::stderr().write_all(text.as_bytes()).ok();
}

pub fn show(diagnostics: &Diagnostics, source: &Source) {
    let is_unwanted = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let style = if io::stderr().is_terminal() && !is_unwanted { Style::Coloured } else { Style::Plain };
    tell(&source::render(diagnostics, source, style));
}

/// Writes to standard output. A reader that has seen enough, like `head`, is no failure.
pub fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write to standard output"),
    }
}

pub fn print(text: &str) -> Result<()> {
    stream(|out| out.write_all(text.as_bytes()))
}

/// Writes a result to its file, or to standard output if that is `-` or not given. No file of `source` is replaced.
pub fn deliver(text: &str, source: &Source, output: Option<&Path>) -> Result<()> {
    match output.filter(|&path| path.as_os_str() != "-") {
        Some(path) => Ok(grmgen::files::check_outside(source, path).and_then(|()| grmgen::files::write(path, text))?),
        None => print(text),
    }
}
