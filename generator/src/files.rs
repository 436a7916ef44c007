//! Reading and writing, for the build script and the command line.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::base::{CollectVec, Order};
use crate::emit::Templates;
use crate::error::{Error, Result};
use crate::limits;
use crate::source::{Source, decode};
use crate::syntax::{self, Loader};

fn failed<'a>(verb: &'a str, path: &'a Path) -> impl Fn(io::Error) -> Error + 'a {
    move |error| Error::new(format!("cannot {verb} `{}`: {error}", path.display()))
}

/// Reads no more than it takes to see that the file is too large, even in UTF-32.
fn read_text(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    let most = 4 * (limits::FILE_BYTES as u64 + 2);
    File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes))?;
    Ok(decode(&bytes).text)
}

/// Loads included files from the file system.
#[derive(Default)]
pub struct Disk {
    /// Every path that was asked for, whether or not it could be read.
    pub requested: Vec<PathBuf>,
}

impl Loader for Disk {
    fn identify(&mut self, path: &Path) -> std::result::Result<PathBuf, String> {
        self.requested.push(path.to_owned());
        path.canonicalize().map_err(|error| error.to_string())
    }

    fn read(&mut self, path: &Path) -> std::result::Result<String, String> {
        // Reading a pipe or a terminal could wait for ever.
        if !path.is_file() {
            return Err("it is not a regular file".to_owned());
        }
        read_text(path).map_err(|error| error.to_string())
    }
}

impl Disk {
    /// A grammar with the files that it includes. Only a failure to read `path` itself is an error here.
    pub fn read_grammar(&mut self, path: &Path) -> Result<Source> {
        Ok(syntax::load(path, &read_text(path).map_err(failed("read", path))?, self))
    }
}

pub fn read_grammar(path: &Path) -> Result<Source> {
    Disk::default().read_grammar(path)
}

pub fn read_templates(folder: &Path) -> Result<Templates> {
    let mut templates = Templates::default();
    for relative in find(folder, "tera")? {
        let name = relative.iter().map(|part| part.to_string_lossy()).collect_vec().join("/");
        let path = folder.join(relative);
        templates.insert(name, &read_text(&path).map_err(failed("read", &path))?);
    }
    Ok(templates)
}

/// The files below `folder` with that extension, sorted and relative to it. Hidden ones are left
/// out, as editors keep their locks and backups there.
pub fn find(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    // With each folder go the real paths of those around it, so that a link back up is not followed.
    let mut pending = vec![(PathBuf::new(), Vec::new())];
    while let Some((relative, mut ancestors)) = pending.pop() {
        let path = folder.join(&relative);
        let real = path.canonicalize().map_err(failed("read", &path))?;
        if ancestors.contains(&real) {
            continue;
        }
        ancestors.push(real);
        for entry in fs::read_dir(&path).map_err(failed("read", &path))? {
            let entry = entry.map_err(failed("read", &path))?;
            let relative = relative.join(entry.file_name());
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            } else if entry.path().is_dir() {
                pending.push((relative, ancestors.clone()));
            } else if relative.extension().is_some_and(|found| found == extension) {
                found.push(relative);
            }
        }
    }
    found.order();
    Ok(found)
}

/// Refuses to write over `input`, by whatever path.
fn check_distinct(input: &Path, output: &Path) -> Result<()> {
    match (input.canonicalize(), output.canonicalize()) {
        (Ok(first), Ok(second)) if first == second => {
            Err(Error::new(format!("the output `{}` is the input file", output.display())))
        }
        _ => Ok(()),
    }
}

/// Refuses to write over any file of the grammar.
pub fn check_outside(source: &Source, output: &Path) -> Result<()> {
    source.files().iter().try_for_each(|file| check_distinct(Path::new(&file.path), output))
}

/// Whether the file holds `text`. A checkout may have changed its line ends.
pub fn is_current(path: &Path, text: &str) -> bool {
    path.is_file() && fs::read_to_string(path).is_ok_and(|found| found == text || found.replace("\r\n", "\n") == text)
}

/// Replaces the file in one step, so that a failure leaves the old one whole. A file that is
/// current is not touched, which would make cargo rebuild.
pub fn write(path: &Path, text: &str) -> Result<()> {
    if is_current(path, text) {
        return Ok(());
    }
    let old = fs::metadata(path).ok();
    // A device or a pipe must not be replaced, and a link is followed.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, text).map_err(failed("write", path));
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let temporary =
        target.with_file_name(format!(".grmgen-{}-{:?}.tmp", std::process::id(), std::thread::current().id()));
    let written = (|| {
        fs::create_dir_all(target.parent().unwrap_or(Path::new("")))?;
        fs::write(&temporary, text)?;
        old.map_or(Ok(()), |old| fs::set_permissions(&temporary, old.permissions()))?;
        fs::rename(&temporary, &target)
    })();
    if written.is_err() {
        fs::remove_file(&temporary).ok();
    }
    written.map_err(failed("write", path))
}
