//! The input of a run, which under `%input bytes` need not be UTF-8.

use std::fmt::Write;
use std::ops::Range;

pub use grmgen_runtime::workbench::legible;
use serde_json::Value;

#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub bytes: &'a [u8],
    /// The same, for excerpts and trees. It has the same offsets, but a span of bytes may cut one of its characters.
    pub legible: &'a str,
}

impl<'a, S: AsRef<str> + ?Sized> From<&'a S> for Text<'a> {
    fn from(text: &'a S) -> Self {
        Self { bytes: text.as_ref().as_bytes(), legible: text.as_ref() }
    }
}

impl Text<'_> {
    /// As a JSON string, but with `\xFF` for a byte that is not UTF-8.
    pub fn quoted(self, span: Range<usize>) -> String {
        let mut quoted = String::from('"');
        for chunk in self.bytes[span].utf8_chunks() {
            let valid = Value::from(chunk.valid()).to_string();
            quoted += &valid[1..valid.len() - 1];
            chunk.invalid().iter().for_each(|byte| _ = write!(quoted, "\\x{byte:02X}"));
        }
        quoted + "\""
    }

    /// A JSON string cannot hold what is not UTF-8, so such a token has its `bytes` too.
    pub fn token_json(self, name: &str, span: Range<usize>) -> String {
        let (Range { start, end }, bytes) = (span.clone(), &self.bytes[span]);
        let (name, text) = (Value::from(name), Value::from(String::from_utf8_lossy(bytes)));
        let exact =
            str::from_utf8(bytes).map_or_else(|_| format!(r#","bytes":{}"#, Value::from(bytes)), |_| String::new());
        format!(r#"{{"token":{name},"span":[{start},{end}],"text":{text}{exact}}}"#)
    }
}
