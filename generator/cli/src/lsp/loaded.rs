//! A grammar's files as they are at one moment, from open buffers first and then from disk.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use grmgen::files::Disk;
use grmgen::source::{Diagnostics, FileId, Source};
use grmgen::syntax::{self, DeclarationKind, Loader};

use super::documents::Documents;
use super::uri::{self, Uri};

pub struct Loaded {
    pub source: Arc<Source>,
    /// One for each file of `source`.
    pub files: Vec<FileForm>,
}

/// What a [`Source`] does not keep of a file.
pub struct FileForm {
    pub uri: Uri,
    pub line_end: &'static str,
    /// The byte-order marks at its start, which take a column each in the editor.
    pub marks: usize,
}

impl FileForm {
    pub fn new(uri: Uri, text: &str) -> Self {
        let line_end = match text.find(['\r', '\n']).map(|at| &text.as_bytes()[at..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        };
        Self { uri, line_end, marks: text.chars().take_while(|&character| character == '\u{feff}').count() }
    }
}

impl Loaded {
    pub fn root(&self) -> &Uri {
        &self.files[0].uri
    }

    pub fn holds(&self, uri: &Uri) -> bool {
        self.files.iter().any(|file| file.uri == *uri)
    }

    pub fn file_id(&self, uri: &Uri) -> Option<FileId> {
        let span = self.source.files()[self.files.iter().position(|file| file.uri == *uri)?].span;
        let included = self.source.files().iter().flat_map(|file| file.includes.values().flatten().copied());
        included.chain([FileId::ROOT]).find(|&id| self.source.file(id).span == span)
    }

    /// Whether the root file has a `%start`, so that a build script generates it even if it is included.
    pub fn has_own_start(&self) -> bool {
        let (file, own) = (syntax::read(&self.source, &mut Diagnostics::default()), self.source.file(FileId::ROOT));
        file.declarations.iter().any(|it| matches!(it.kind, DeclarationKind::Start(_)) && it.span.end <= own.span.end)
    }

    /// Whether a check of one holds for the other.
    pub fn reads_as(&self, other: &Self) -> bool {
        let (own, others) = (self.source.files(), other.source.files());
        self.source.text() == other.source.text()
            && own.len() == others.len()
            && own.iter().zip(others).all(|(a, b)| (&a.path, a.span, &a.includes) == (&b.path, b.span, &b.includes))
    }
}

pub struct Buffers<'a> {
    documents: &'a Documents,
    by_identity: HashMap<PathBuf, &'a Uri>,
    /// The files of the grammar that is being loaded.
    files: Vec<FileForm>,
}

impl<'a> Buffers<'a> {
    pub fn new(documents: &'a Documents) -> Self {
        let by_identity = documents.iter().map(|(uri, document)| (uri::identity(&document.path), uri)).collect();
        Self { documents, by_identity, files: Vec::new() }
    }

    pub fn load_open(&mut self, uri: &Uri) -> Loaded {
        let document = &self.documents[uri];
        self.files.push(FileForm::new(uri.clone(), &document.text));
        self.load(&document.path, &document.text)
    }

    /// `None` if the file is open, or cannot be read.
    pub fn load_closed(&mut self, path: &Path) -> Option<Loaded> {
        if self.by_identity.contains_key(&uri::identity(path)) {
            return None;
        }
        let text = self.read(path).ok()?;
        Some(self.load(path, &text))
    }

    fn load(&mut self, path: &Path, text: &str) -> Loaded {
        let source = Arc::new(syntax::load(path, text, self));
        Loaded { source, files: std::mem::take(&mut self.files) }
    }
}

impl Loader for Buffers<'_> {
    fn identify(&mut self, path: &Path) -> Result<PathBuf, String> {
        let identity = uri::identity(path);
        match self.by_identity.contains_key(&identity) {
            true => Ok(identity),
            false if path.is_relative() => Err("it is not open, and this document is in no folder".to_owned()),
            false => Disk::default().identify(path),
        }
    }

    fn read(&mut self, path: &Path) -> Result<String, String> {
        let identity = uri::identity(path);
        let (uri, text) = match self.by_identity.get(&identity) {
            Some(&uri) => (uri.clone(), self.documents[uri].text.clone()),
            None => {
                // The editor would take the real path of a linked folder for another place.
                let seen = Some(uri::without_dots(path)).filter(|seen| uri::identity(seen) == identity);
                (Uri::of_file(&seen.unwrap_or(identity)), Disk::default().read(path)?)
            }
        };
        self.files.push(FileForm::new(uri, &text));
        Ok(text)
    }
}
