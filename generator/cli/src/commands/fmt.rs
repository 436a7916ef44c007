//! `grmgen fmt`.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use grmgen::limits;
use grmgen::source::wording::{count, printable};
use grmgen::source::{Source, decode};

use crate::arguments::Fmt;
use crate::format::{Refusal, format_bytes};
use crate::{Outcome, console};

const STANDARD_INPUT: &str = "<stdin>";

/// A failure with one file does not keep the others from being formatted.
pub fn run(arguments: &Fmt) -> Result<Outcome> {
    let (mut outcome, mut failures) = (Outcome::Fine, 0);
    for path in &arguments.grammars {
        match format_one(path, arguments.check) {
            Ok(Outcome::Fine) => {}
            Ok(Outcome::Faulty) => outcome = Outcome::Faulty,
            Err(error) if arguments.grammars.len() == 1 => return Err(error),
            Err(error) => {
                console::tell(&format!("error: {error:#}\n"));
                failures += 1;
            }
        }
    }
    if failures > 0 {
        bail!("{} could not be read or written", count(failures, "file"));
    }
    Ok(outcome)
}

fn format_one(path: &Path, only_checks: bool) -> Result<Outcome> {
    let is_stream = path.as_os_str() == "-";
    let name = if is_stream { STANDARD_INPUT.to_owned() } else { printable(&path.display().to_string()) };
    let old = if is_stream { read_bounded(io::stdin()) } else { read_file(path) };
    let old = old.with_context(|| format!("cannot read `{name}`"))?;
    let new = match if is_stream { format_unnamed(&old) } else { format_bytes(&name, &old) } {
        Ok(new) => new,
        Err(refusal) => {
            console::show(&refusal.diagnostics, &refusal.source);
            return Ok(Outcome::Faulty);
        }
    };
    if only_checks && new != old {
        let line = first_changed_line(&old, &new);
        console::tell(&format!(
            "error: `{name}` is not formatted, from line {line}; run this again without `--check`\n"
        ));
        return Ok(Outcome::Faulty);
    } else if is_stream && !only_checks {
        console::stream(|out| out.write_all(&new))?;
    } else if new != old {
        replace(path, &new).with_context(|| format!("cannot write `{name}`"))?;
    }
    Ok(Outcome::Fine)
}

/// No extension tells the dialect, so each is tried.
fn format_unnamed(bytes: &[u8]) -> Result<Vec<u8>, Refusal> {
    format_bytes(STANDARD_INPUT, bytes)
        .or_else(|refusal| format_bytes(&format!("{STANDARD_INPUT}.y"), bytes).map_err(|_| refusal))
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    // A pipe or a device cannot be replaced, and reading one could wait for ever.
    ensure!(fs::metadata(path)?.is_file(), "it is not a regular file");
    read_bounded(File::open(path)?)
}

/// Reads no more than it takes to see that the text is too large, even in UTF-32 with CRLF.
fn read_bounded(input: impl Read) -> Result<Vec<u8>> {
    let (most, mut bytes) = (8 * (limits::FILE_BYTES + 2), Vec::new());
    input.take(most as u64).read_to_end(&mut bytes)?;
    ensure!(bytes.len() < most, "it is too large for a grammar");
    Ok(bytes)
}

fn first_changed_line(old: &[u8], new: &[u8]) -> usize {
    let [old, new] = [old, new].map(|bytes| Source::new("", &decode(bytes).text));
    old.line(old.text().bytes().zip(new.text().bytes()).take_while(|(old, new)| old == new).count())
}

/// In one step, so that a failure leaves the old file whole. A link is followed.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = path.canonicalize()?;
    let old = fs::metadata(&target)?;
    let temporary = target.with_file_name(format!(".grmgen-{}-{:x}.tmp", std::process::id(), fastrand::u32(..)));
    let replaced = fill(File::create_new(&temporary)?, &old, bytes).and_then(|()| fs::rename(&temporary, &target));
    replaced.inspect_err(|_| _ = fs::remove_file(&temporary))
}

fn fill(mut new: File, old: &fs::Metadata, bytes: &[u8]) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Not everyone may give a file away, or to every group.
        fchown(&new, None, Some(old.gid())).ok();
        fchown(&new, Some(old.uid()), None).ok();
    }
    new.set_permissions(old.permissions())?;
    new.write_all(bytes)?;
    new.sync_all()
}
