//! The editor's open buffers.

use std::collections::BTreeMap;
use std::path::PathBuf;

use grmgen::syntax::Dialect;
use grmgen_runtime::LineIndex;

use super::protocol::{Change, OpenedDocument, Version};
use super::uri::Uri;

pub type Documents = BTreeMap<Uri, Document>;

pub struct Document {
    /// With the editor's line ends, and its byte-order mark if it sends one.
    pub text: String,
    pub version: Option<Version>,
    pub path: PathBuf,
}

impl Document {
    pub fn new(opened: OpenedDocument) -> Self {
        let mut path = opened.uri.path();
        // The dialect goes by the extension, which a new buffer lacks.
        let is_yacc = matches!(opened.language_id.as_str(), "yacc" | "bison");
        if is_yacc && path.is_relative() && Dialect::of(&path.to_string_lossy()) == Dialect::Grm {
            path.as_mut_os_string().push(".y");
        }
        Self { text: opened.text, version: opened.version, path }
    }

    pub fn apply(&mut self, Change { range, text }: Change) {
        let Some(range) = range else {
            self.text = text;
            return;
        };
        let lines = LineIndex::new(&self.text);
        let [start, end] = [range.start, range.end].map(|position| lines.offset_utf16(position.into()));
        self.text.replace_range(start.min(end)..start.max(end), &text);
    }
}
