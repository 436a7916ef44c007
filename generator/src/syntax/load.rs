//! Gathers the files that a grammar includes into one [`Source`].

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use super::reader;
use super::tree::DeclarationKind;
use crate::base::HashMap;
use crate::limits;
use crate::source::{Diagnostics, FileId, Source};

/// Where included files come from. An error is the reason alone, such as "permission denied".
pub trait Loader {
    /// A name that is the same for every path to this file.
    fn identify(&mut self, path: &Path) -> Result<PathBuf, String>;

    fn read(&mut self, path: &Path) -> Result<String, String>;
}

/// The grammar `text` at `path`, with each file that it includes. [`super::read`] reports those that failed.
pub fn load(path: &Path, text: &str, loader: &mut dyn Loader) -> Source {
    let mut source = Source::new(path.display().to_string(), text);
    if !text.contains("%include") || source.text().len() > limits::FILE_BYTES {
        return source;
    }
    let language = reader::language(&source);
    let mut known: HashMap<_, _> = loader.identify(path).map(|identity| (identity, FileId::ROOT)).into_iter().collect();
    let mut pending = VecDeque::from([(FileId::ROOT, path.to_owned())]);
    while let Some((from, from_path)) = pending.pop_front() {
        for declaration in reader::read_file(&source, from, language, &mut Diagnostics::default()).declarations {
            let DeclarationKind::Include(written) = declaration.kind else { continue };
            let path = from_path.parent().unwrap_or(Path::new("")).join(&written.text);
            let target = loader.identify(&path).and_then(|identity| {
                if let Some(&id) = known.get(&identity) {
                    return Ok(id);
                }
                let name = name_beside(&source.file(from).name, &written.text);
                let id = source.add_file(path.display().to_string(), name, &loader.read(&path)?);
                known.insert(identity, id);
                pending.push_back((id, path.clone()));
                Ok(id)
            });
            let target = target.map_err(|reason| format!("cannot read `{}`: {reason}", path.display()));
            source.link(from, written.text, target);
            // The pipeline refuses a source of this size.
            if source.text().len() > limits::FILE_BYTES {
                return source;
            }
        }
    }
    source
}

/// Joins with `/` on every system, as the name goes into generated code.
fn name_beside(including: &str, written: &str) -> String {
    match including.rsplit_once('/') {
        Some((folder, _)) if !Path::new(written).is_absolute() => format!("{folder}/{written}"),
        _ => written.to_owned(),
    }
}
