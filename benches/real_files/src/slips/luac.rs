//! What Lua's own compiler says.

use std::io::Write;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};

pub const NAME: &str = "luac5.4";

/// Its one error.
pub struct Complaint {
    pub line: usize,
    /// From "to close 'if' at line 3".
    pub opener_line: Option<usize>,
}

pub fn is_installed() -> bool {
    Command::new(NAME).arg("-v").output().is_ok()
}

pub fn check(source: &[u8]) -> Result<Option<Complaint>> {
    let mut child = Command::new(NAME).args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    // It stops reading at an error.
    _ = child.stdin.take().context("no pipe")?.write_all(source);
    let output = child.wait_with_output()?;
    if output.status.success() {
        return Ok(None);
    }
    let message = String::from_utf8_lossy(&output.stderr);
    let number_after = |text: &str, mark| text.split_once(mark)?.1.split([':', ')']).next()?.parse().ok();
    let line = number_after(&message, "stdin:").with_context(|| format!("{NAME} names no line: {message}"))?;
    let opener_line = message.split_once("(to close").and_then(|(_, rest)| number_after(rest, "at line "));
    Ok(Some(Complaint { line, opener_line }))
}
