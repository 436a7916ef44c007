//! Which grammars the open documents belong to, and what is known of each.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use grmgen::source::Source;
use lsp_server::ErrorCode;

use super::check::Findings;
use super::documents::{Document, Documents};
use super::loaded::{Buffers, Loaded};
use super::neighbours;
use super::protocol::{ChangeParams, Failure, OpenedDocument};
use super::uri::Uri;

#[derive(Default)]
pub struct Workspace {
    /// The editor's.
    pub folders: Vec<PathBuf>,
    documents: Documents,
    /// For each open document that has been searched around.
    neighbours: BTreeMap<Uri, Vec<PathBuf>>,
    /// Those with the most files come first.
    grammars: Vec<Grammar>,
    is_stale: bool,
}

pub struct Grammar {
    pub loaded: Loaded,
    /// Whether one of its files is open. The others are not checked, and serve references and renames.
    pub is_open: bool,
    pub findings: Option<Findings>,
}

impl Grammar {
    pub fn is_checked(&self) -> bool {
        self.findings.as_ref().is_some_and(|findings| findings.is_complete)
    }
}

fn not_open() -> Failure {
    Failure::new(ErrorCode::InvalidParams, "this document is not open")
}

impl Workspace {
    pub fn open(&mut self, opened: OpenedDocument) {
        self.documents.insert(opened.uri.clone(), Document::new(opened));
        self.is_stale = true;
    }

    pub fn change(&mut self, ChangeParams { text_document, content_changes }: ChangeParams) -> Result<(), Failure> {
        let document = self.documents.get_mut(&text_document.uri).ok_or_else(not_open)?;
        content_changes.into_iter().for_each(|change| document.apply(change));
        (document.version, self.is_stale) = (text_document.version, true);
        Ok(())
    }

    pub fn close(&mut self, uri: &Uri) {
        self.documents.remove(uri);
        self.forget_disk();
    }

    pub fn forget_disk(&mut self) {
        self.neighbours.clear();
        self.is_stale = true;
    }

    pub fn document(&self, uri: &Uri) -> Result<&Document, Failure> {
        self.documents.get(uri).ok_or_else(not_open)
    }

    pub fn grammars(&self) -> &[Grammar] {
        &self.grammars
    }

    pub fn grammars_with(&self, uri: &Uri) -> impl Iterator<Item = &Grammar> {
        self.grammars.iter().filter(move |grammar| grammar.loaded.holds(uri))
    }

    /// The grammar that answers questions about an open document.
    pub fn grammar_of(&self, uri: &Uri) -> Result<&Loaded, Failure> {
        self.document(uri)?;
        self.grammars_with(uri).next().map(|grammar| &grammar.loaded).ok_or_else(not_open)
    }

    /// Drops findings about a text that has changed since, and tells whether it kept these.
    pub fn record(&mut self, source: &Arc<Source>, findings: Findings) -> bool {
        let grammar = self.grammars.iter_mut().find(|grammar| Arc::ptr_eq(&grammar.loaded.source, source));
        grammar.map(|grammar| grammar.findings = Some(findings)).is_some()
    }

    /// Loads the grammars again if anything has happened, and tells whether it has. One that reads as before keeps its
    /// source, and so its findings and its running check.
    pub fn refresh(&mut self) -> bool {
        if !std::mem::take(&mut self.is_stale) {
            return false;
        }
        let mut old = std::mem::take(&mut self.grammars);
        for mut loaded in roots(self.candidates()) {
            let same = old.iter_mut().find(|it| it.loaded.root() == loaded.root() && it.loaded.reads_as(&loaded));
            let findings = same.and_then(|same| {
                loaded.source = same.loaded.source.clone();
                same.findings.take()
            });
            let is_open = loaded.files.iter().any(|file| self.documents.contains_key(&file.uri));
            self.grammars.push(Grammar { loaded, is_open, findings });
        }
        self.grammars.sort_by_key(|grammar| Reverse(grammar.loaded.files.len()));
        true
    }

    /// Each open document and each of their neighbours, taken as a root.
    fn candidates(&mut self) -> Vec<Loaded> {
        for (uri, document) in &self.documents {
            self.neighbours.entry(uri.clone()).or_insert_with(|| neighbours::find(&document.path, &self.folders));
        }
        let mut buffers = Buffers::new(&self.documents);
        let mut candidates: Vec<_> = self.documents.keys().map(|uri| buffers.load_open(uri)).collect();
        let closed: BTreeSet<_> = self.neighbours.values().flatten().collect();
        candidates.extend(closed.into_iter().filter_map(|path| buffers.load_closed(path)));
        candidates
    }
}

/// Leaves out those that are only parts of others, as a build script does. Of a cycle, the first stays.
fn roots(candidates: Vec<Loaded>) -> Vec<Loaded> {
    let is_part = |(index, part): (usize, &Loaded)| {
        let is_around =
            |(other, whole): (usize, &Loaded)| whole.holds(part.root()) && (other < index || !part.holds(whole.root()));
        candidates.iter().enumerate().any(is_around) && !part.has_own_start()
    };
    let parts: Vec<_> = candidates.iter().enumerate().map(is_part).collect();
    candidates.into_iter().zip(parts).filter_map(|(candidate, is_part)| (!is_part).then_some(candidate)).collect()
}
