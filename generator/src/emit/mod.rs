//! Builds the view model, which docs/templates.md describes, and renders it.

mod actions;
mod demands;
mod descent;
mod direct_ll;
mod direct_lr;
mod engine;
mod generics;
mod interface;
mod lexer;
mod names;
mod own_code;
mod public_names;
mod record;
mod reduction;
mod script;
mod storage;
mod tables;
mod templates;
mod tokens;
mod tree;

pub use tables::usage;
pub use templates::Templates;

use self::demands::Demand;
use self::names::Names;
use self::own_code::Edits;
use self::record::record;
use self::storage::Storage;
use crate::grammar::{Grammar, Language, Sets, TokenSet};
use crate::source::wording::printable;
use crate::source::{Source, Span};
use crate::syntax::items;
use crate::{ll, lr};

/// Raised only if a variable that templates use has to change, in which case the old ones stay.
const VIEW_VERSION: usize = 1;

#[derive(Clone, Copy)]
pub enum Tables<'a> {
    BottomUp(&'a lr::Table),
    TopDown(&'a ll::Table),
}

/// What every part of the view is built from.
struct Emitter<'a> {
    source: &'a Source,
    grammar: &'a Grammar,
    sets: &'a Sets,
    used_tokens: TokenSet,
    /// Whether some mid-rule action sees the values before it.
    lends_values: bool,
    names: Names,
    edits: Edits,
    storage: Storage,
}

/// What templates are rendered with.
pub struct View {
    variables: tera::Value,
    demands: Vec<Demand>,
}

pub fn view(source: &Source, grammar: &Grammar, sets: &Sets, tables: Tables) -> View {
    let code = grammar.settings.code();
    let items = items::read(source.text(), code.iter().copied());
    let names = Names::new(source, grammar, &items);
    let emitter = Emitter {
        source,
        grammar,
        sets,
        used_tokens: grammar.used_tokens(),
        lends_values: grammar.rules.iter().any(|rule| !rule.context.is_empty()),
        storage: Storage::new(grammar, sets, &names),
        edits: Edits::new(source, &code, &items, names.public.edits.clone()),
        names,
    };
    let settings = &grammar.settings;
    let (machine, recovery, starts) = emitter.machine(tables);
    let (lexer, lexer_details) = emitter.lexer();
    let (actions, lexer_actions) = emitter.actions();
    let variables = record! {
        version: VIEW_VERSION,
        source: printable(source.file_name()),
        has_foreign_actions: settings.language == Language::Foreign,
        prologue: settings.prologue.iter().filter_map(|&code| emitter.items(code)).chain(emitter.aliases()).collect::<Vec<_>>(),
        epilogue: settings.epilogue.and_then(|code| emitter.items(code)),
        interface: emitter.interface(&starts),
        tokens: emitter.tokens(),
        lexer: lexer,
        actions: actions,
        engine: emitter.engine(),
        machine: machine,
        tree: emitter.tree(tables),
        recovery: recovery,
        unstable: record! {
            generics: emitter.generics(),
            lexer: lexer_details,
            lexer_actions: lexer_actions,
            patterns: emitter.patterns(),
            lints: emitter.edits.lints.as_str(),
        },
    };
    View { variables, demands: emitter.demands() }
}

impl Emitter<'_> {
    /// `calc.grm:12`.
    fn location(&self, span: Span) -> String {
        format!("{}:{}", printable(&self.source.file_at(span.start).name), self.source.line(span.start))
    }
}
