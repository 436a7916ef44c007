//! Definitions, references and renames.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::capabilities::Editor;
use super::places::Places;
use super::protocol::{Answer, Failure, Location, PositionParams, ReferenceParams, RenameParams};
use super::workspace::Workspace;
use crate::ide::Navigator;

/// A position in a grammar, ready for questions.
pub struct Cursor<'a> {
    pub navigator: Navigator<'a>,
    pub places: Places<'a>,
    pub offset: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(workspace: &'a Workspace, params: &PositionParams) -> Result<Self, Failure> {
        let loaded = workspace.grammar_of(&params.text_document.uri)?;
        let places = Places::new(loaded);
        let offset = places.offset(&params.text_document.uri, params.position).unwrap_or_default();
        Ok(Self { navigator: Navigator::new(&loaded.source), places, offset })
    }

    /// Each with whether it is a definition.
    fn references(&self) -> impl Iterator<Item = (Location, bool)> {
        let references = self.navigator.references(self.offset).into_iter();
        references.map(|reference| (self.places.location(reference.span), reference.is_definition))
    }

    /// A name in a shared file is a name of each grammar that includes it. This gives a cursor on it in each.
    fn in_every_grammar(self, workspace: &'a Workspace) -> Vec<Self> {
        let mut others: Vec<_> = workspace.grammars().iter().map(|grammar| &grammar.loaded).collect();
        others.retain(|loaded| loaded.root() != self.places.loaded.root());
        let (mut cursors, mut done) = (vec![self], 0);
        while let Some(cursor) = cursors.get(done).filter(|_| !others.is_empty()) {
            let known: Vec<_> = cursor.references().collect();
            others.retain(|&loaded| {
                let places = Places::new(loaded);
                let shared = known.iter().find_map(|(location, _)| places.offset(&location.uri, location.range.start));
                cursors.extend(shared.map(|offset| Self { navigator: Navigator::new(&loaded.source), places, offset }));
                shared.is_none()
            });
            done += 1;
        }
        cursors
    }
}

pub fn definition(workspace: &Workspace, params: &PositionParams) -> Answer {
    let Cursor { navigator, places, offset } = Cursor::new(workspace, params)?;
    Ok(navigator.definitions(offset).into_iter().map(|span| json!(places.location(span))).collect())
}

pub fn references(workspace: &Workspace, params: &ReferenceParams) -> Answer {
    let wants_definitions = params.context.as_ref().is_none_or(|context| context.include_declaration);
    let cursors = Cursor::new(workspace, &params.place)?.in_every_grammar(workspace);
    let found: BTreeMap<_, _> = cursors.iter().flat_map(Cursor::references).collect();
    let wanted = found.into_iter().filter(|&(_, is_definition)| wants_definitions || !is_definition);
    Ok(wanted.map(|(location, _)| json!(location)).collect())
}

pub fn occurrences(workspace: &Workspace, params: &PositionParams) -> Answer {
    const READ: u8 = 2;
    const WRITE: u8 = 3;
    let cursor = Cursor::new(workspace, params)?;
    let own = cursor.references().filter(|(location, _)| location.uri == params.text_document.uri);
    let to_json = |(location, is_definition): (Location, bool)| -> Value {
        json!({ "range": location.range, "kind": if is_definition { WRITE } else { READ } })
    };
    Ok(own.map(to_json).collect())
}

pub fn prepare_rename(workspace: &Workspace, params: &PositionParams) -> Answer {
    let Cursor { navigator, places, offset } = Cursor::new(workspace, params)?;
    Ok(json!(places.range(navigator.prepare_rename(offset).map_err(Failure::refusal)?)))
}

pub fn rename(workspace: &Workspace, editor: &Editor, params: &RenameParams) -> Answer {
    let mut edits = BTreeSet::new();
    for Cursor { navigator, places, offset } in Cursor::new(workspace, &params.place)?.in_every_grammar(workspace) {
        let own = navigator.rename(offset, &params.new_name).map_err(Failure::refusal)?;
        edits.extend(own.iter().map(|edit| places.edit(edit)));
    }
    Ok(editor.workspace_edit(workspace, edits))
}
