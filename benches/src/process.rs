//! Runs other programs.

use std::io::{self, Seek};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

/// What a program and all its children used.
#[derive(Clone, Copy)]
pub struct Cost {
    pub cpu: Duration,
    /// Of the largest process. Linux starts it at the peak that this process has reached so far.
    pub peak_bytes: u64,
}

pub fn is_installed(tool: &str) -> bool {
    output(Command::new(tool).arg("--version")).is_ok()
}

/// What a command prints, if it succeeds.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed\n{}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

pub fn cost(command: &mut Command) -> Result<Cost> {
    // A pipe could fill up while nothing reads it.
    let mut log = tempfile::tempfile()?;
    command.stdout(Stdio::null()).stderr(log.try_clone()?);
    let used = command.spawn().with_context(|| format!("cannot run {command:?}"))?.wait4()?;
    log.rewind()?;
    ensure!(used.status.success(), "{command:?} failed\n{}", io::read_to_string(log)?);
    Ok(Cost { cpu: used.rusage.utime + used.rusage.stime, peak_bytes: used.rusage.maxrss })
}

/// The Cargo that built this program, so that one toolchain builds everything.
pub fn cargo() -> Command {
    Command::new(env!("CARGO"))
}

pub fn repository() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}
