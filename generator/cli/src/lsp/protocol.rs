//! The parts of the protocol's messages that the server reads, or writes in several places.

use std::fmt::Display;

use lsp_server::{ErrorCode, RequestId};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::uri::Uri;

/// Why a request has no result.
pub struct Failure {
    pub code: ErrorCode,
    pub message: String,
}

pub type Answer = Result<Value, Failure>;

impl Failure {
    pub fn new(code: ErrorCode, message: impl Display) -> Self {
        Self { code, message: message.to_string() }
    }

    /// For a request that is well formed. Editors show the reason.
    pub fn refusal(reason: impl Display) -> Self {
        Self::new(ErrorCode::RequestFailed, reason)
    }
}

pub fn read_params<T: DeserializeOwned>(params: Value) -> Result<T, Failure> {
    serde_json::from_value(params).map_err(|error| Failure::new(ErrorCode::InvalidParams, error))
}

/// From 0, with the column in UTF-16 units.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Position {
    pub line: usize,
    pub character: usize,
}

impl From<grmgen_runtime::Position> for Position {
    fn from(position: grmgen_runtime::Position) -> Self {
        Self { line: position.line, character: position.column }
    }
}

impl From<Position> for grmgen_runtime::Position {
    fn from(position: Position) -> Self {
        Self { line: position.line, column: position.character }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Location {
    pub uri: Uri,
    pub range: Range,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct TextEdit {
    pub range: Range,
    pub new_text: String,
}

/// The editor's count of a document's changes.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Version(i64);

#[derive(Deserialize)]
pub struct DocumentId {
    pub uri: Uri,
    pub version: Option<Version>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct OpenedDocument {
    pub uri: Uri,
    pub version: Option<Version>,
    #[serde(default)]
    pub language_id: String,
    pub text: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct OpenParams {
    pub text_document: OpenedDocument,
}

/// Without a range, `text` is the whole document.
#[derive(Deserialize)]
pub struct Change {
    pub range: Option<Range>,
    pub text: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ChangeParams {
    pub text_document: DocumentId,
    pub content_changes: Vec<Change>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DocumentParams {
    pub text_document: DocumentId,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct PositionParams {
    pub text_document: DocumentId,
    pub position: Position,
}

#[derive(Deserialize)]
pub struct ReferenceParams {
    #[serde(flatten)]
    pub place: PositionParams,
    pub context: Option<ReferenceContext>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ReferenceContext {
    pub include_declaration: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct RenameParams {
    #[serde(flatten)]
    pub place: PositionParams,
    pub new_name: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ActionParams {
    pub text_document: DocumentId,
    pub range: Range,
    #[serde(default)]
    pub context: ActionContext,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ActionContext {
    /// The kinds of action that are wanted.
    pub only: Option<Vec<String>>,
    pub trigger_kind: Option<u8>,
}

#[derive(Deserialize)]
pub struct CancelParams {
    pub id: RequestId,
}
