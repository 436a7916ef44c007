//! Hover, completion, the outline and semantic tokens, in the protocol's terms.

use grmgen::source::FileId;
use serde_json::{Value, json};

use super::capabilities::Editor;
use super::navigation::Cursor;
use super::places::Places;
use super::protocol::{Answer, DocumentParams, Failure, Position, PositionParams, Range, TextEdit};
use super::workspace::Workspace;
use crate::ide::{Completion, CompletionKind, HighlightKind, Navigator, OutlineItem, OutlineKind};

/// Only the protocol's standard types, which every theme has colours for.
const TOKEN_TYPES: [(HighlightKind, &str); 13] = [
    (HighlightKind::Directive, "keyword"),
    (HighlightKind::Rule, "function"),
    (HighlightKind::Token, "enumMember"),
    (HighlightKind::Parameter, "typeParameter"),
    (HighlightKind::Binding, "variable"),
    (HighlightKind::Pattern, "macro"),
    (HighlightKind::Mode, "namespace"),
    (HighlightKind::Label, "property"),
    (HighlightKind::Type, "type"),
    (HighlightKind::String, "string"),
    (HighlightKind::Regex, "regexp"),
    (HighlightKind::Number, "number"),
    (HighlightKind::Comment, "comment"),
];

/// The protocol's `CompletionItemKind`.
enum ItemIcon {
    Function = 3,
    Variable = 6,
    Module = 9,
    Value = 12,
    Keyword = 14,
    EnumMember = 20,
    Constant = 21,
    TypeParameter = 25,
}

/// The protocol's `SymbolKind`.
enum SymbolIcon {
    Namespace = 3,
    Property = 7,
    Function = 12,
    Constant = 14,
    EnumMember = 22,
}

pub fn hover(workspace: &Workspace, params: &PositionParams) -> Answer {
    let Cursor { navigator, places, offset } = Cursor::new(workspace, params)?;
    Ok(navigator.hover(offset).map_or(Value::Null, |hover| {
        json!({ "range": places.range(hover.span), "contents": { "kind": "markdown", "value": hover.markdown } })
    }))
}

pub fn completion(workspace: &Workspace, params: &PositionParams) -> Answer {
    let Cursor { navigator, places, offset } = Cursor::new(workspace, params)?;
    let to_json = |Completion { label, kind, detail, span }| {
        let icon = match kind {
            CompletionKind::Directive => ItemIcon::Keyword,
            CompletionKind::Value => ItemIcon::Value,
            CompletionKind::Rule => ItemIcon::Function,
            CompletionKind::Token => ItemIcon::EnumMember,
            CompletionKind::Parameter => ItemIcon::TypeParameter,
            CompletionKind::Binding => ItemIcon::Variable,
            CompletionKind::Pattern => ItemIcon::Constant,
            CompletionKind::Mode => ItemIcon::Module,
        };
        let edit = TextEdit { range: places.range(span), new_text: label };
        json!({ "label": edit.new_text, "kind": icon as u8, "detail": detail, "textEdit": edit })
    };
    Ok(navigator.completions(offset).into_iter().map(to_json).collect())
}

fn file<'a>(workspace: &'a Workspace, params: &DocumentParams) -> Result<(Navigator<'a>, Places<'a>, FileId), Failure> {
    let loaded = workspace.grammar_of(&params.text_document.uri)?;
    let id = loaded.file_id(&params.text_document.uri).unwrap_or(FileId::ROOT);
    Ok((Navigator::new(&loaded.source), Places::new(loaded), id))
}

pub fn outline(workspace: &Workspace, editor: &Editor, params: &DocumentParams) -> Answer {
    let (navigator, places, id) = file(workspace, params)?;
    let (items, mut flat) = (navigator.outline(id), Vec::new());
    if editor.nests_symbols {
        return Ok(nested(&places, &items));
    }
    flatten(&places, &items, "", &mut flat);
    Ok(flat.into())
}

fn icon(item: &OutlineItem) -> u8 {
    let icon = match item.kind {
        OutlineKind::Rule => SymbolIcon::Function,
        OutlineKind::Token => SymbolIcon::EnumMember,
        OutlineKind::Pattern => SymbolIcon::Constant,
        OutlineKind::Mode => SymbolIcon::Namespace,
        OutlineKind::Label => SymbolIcon::Property,
    };
    icon as u8
}

fn nested(places: &Places, items: &[OutlineItem]) -> Value {
    let to_json = |item: &OutlineItem| {
        json!({
            "name": item.name,
            "detail": item.detail,
            "kind": icon(item),
            "range": places.range(item.span),
            "selectionRange": places.range(item.name_span),
            "children": nested(places, &item.children),
        })
    };
    items.iter().map(to_json).collect()
}

fn flatten(places: &Places, items: &[OutlineItem], container: &str, flat: &mut Vec<Value>) {
    for item in items {
        let location = places.location(item.span);
        flat.push(json!({ "name": item.name, "kind": icon(item), "location": location, "containerName": container }));
        flatten(places, &item.children, &item.name, flat);
    }
}

pub fn legend() -> Value {
    json!({ "tokenTypes": TOKEN_TYPES.map(|(_, name)| name), "tokenModifiers": ["definition"] })
}

/// Five numbers for each token: lines and columns on from the last one's start, its length, its type and its modifiers.
pub fn semantic_tokens(workspace: &Workspace, params: &DocumentParams) -> Answer {
    let (navigator, places, id) = file(workspace, params)?;
    let (mut data, mut last) = (Vec::new(), Position::default());
    for highlight in navigator.highlights(id) {
        let Some(kind) = TOKEN_TYPES.iter().position(|&(kind, _)| kind == highlight.kind) else { continue };
        let Range { start, end } = places.range(highlight.span);
        let columns = start.character - if start.line == last.line { last.character } else { 0 };
        data.extend([start.line - last.line, columns, end.character - start.character]);
        data.extend([kind, usize::from(highlight.is_definition)]);
        last = start;
    }
    Ok(json!({ "data": data }))
}
