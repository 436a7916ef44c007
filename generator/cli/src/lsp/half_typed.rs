//! Finds the conflicts of a grammar that has a rule half typed, so that they do not vanish with each key.
//!
//! In `e : e '+' e | ( 'x' ;` the second alternative cannot be read. A copy gets an undefined name in its place,
//! `e : e '+' e | _     ;`, and the pipeline reports the conflicts that hold whatever such a name stands for. The copy
//! has every byte where it was, so its spans are good for the real text.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use grmgen::expand::{self, Overrides};
use grmgen::pipeline;
use grmgen::source::{Diagnostics, Edit, Source, Span};
use grmgen::syntax::{self, File};

const STAND_IN: &str = "_";

pub fn add_conflicts(source: &Source, hurry: &Arc<AtomicBool>, diagnostics: &mut Diagnostics) {
    let file = syntax::read(source, &mut Diagnostics::default());
    let edits: Option<Vec<_>> = file.skipped.iter().map(|&span| mend(source, &file, span)).collect();
    let Some(edits) = edits.filter(|edits| !edits.is_empty()) else { return };
    let (copy, overrides) = (source.edited(&edits), Overrides::default());
    // What the copy gets before its tables are built is known already, or is about the stand-ins.
    let [mut early, mut all] = [(); 2].map(|()| Diagnostics::hurried_by(hurry.clone()));
    if expand::expand(&copy, &syntax::read(&copy, &mut early), &overrides, &mut early).is_none() {
        return;
    }
    pipeline::analyse(&copy, &overrides, &mut all);
    let early = early.sorted();
    for found in all.sorted() {
        if !early.iter().any(|known| known.primary.span == found.primary.span && known.message == found.message) {
            diagnostics.add(found.severity, found.primary.span, "").clone_from(found);
        }
    }
}

/// `None` if the text may be a declaration, which could settle any conflict.
fn mend(source: &Source, file: &File, skipped: Span) -> Option<Edit> {
    let holds = |span: &Span| span.range().contains(&skipped.start);
    let is_alternative = file.definitions.iter().any(|definition| holds(&definition.span));
    let may_be_rule = file.sections.rules.iter().any(holds) && !source.slice(skipped).starts_with('%');
    let (name, width) = (if is_alternative { STAND_IN } else { "" }, skipped.range().len());
    (width > 0 && (is_alternative || may_be_rule))
        .then(|| Edit { span: skipped, text: name.to_owned() + &" ".repeat(width - name.len()) })
}
