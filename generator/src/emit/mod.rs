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
mod style;
mod tables;
mod templates;
mod token_names;
mod tokens;
mod tree;

pub use tables::usage;
pub use templates::Templates;

use self::demands::Demand;
use self::names::Names;
use self::own_code::Edits;
use self::record::record;
use self::storage::Storage;
use self::style::Style;
use crate::base::IndexVec;
use crate::grammar::{Grammar, Language, Sets, TokenId, TokenSet};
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
    style: Style,
    /// Whether the user has any template. Only those read some of the variables of view 1.
    has_own_templates: bool,
    names: Names,
    token_names: IndexVec<TokenId, String>,
    edits: Edits,
    storage: Storage,
}

/// What templates are rendered with.
pub struct View {
    variables: tera::Value,
    demands: Vec<Demand>,
}

pub fn view(source: &Source, grammar: &Grammar, sets: &Sets, tables: Tables, templates: &Templates) -> View {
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
        style: templates.style(),
        has_own_templates: templates.has_own(),
        token_names: token_names::token_names(grammar, &names),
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
            is_readable: emitter.style == Style::Readable,
            allow: emitter.style.allow(),
            allow_public: emitter.style.allow_public(),
            tokens: grammar.tokens.ids().map(|id| emitter.token(id)).collect::<Vec<_>>(),
            token_names: emitter.token_names.iter().map(String::as_str).collect::<Vec<_>>(),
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
    /// The token's number, as a `u32` expression that is also a pattern.
    fn token(&self, id: TokenId) -> String {
        match self.style {
            Style::Readable => format!("__token::{}", self.token_names[id]),
            Style::Plain => id.0.to_string(),
        }
    }

    /// ` // calc.grm:12`, or nothing if there are to be no line comments.
    fn comment(&self, span: Span) -> String {
        templates::comment(&self.location(span))
    }

    /// `calc.grm:12`, or nothing if there are to be no line comments.
    fn location(&self, span: Span) -> String {
        if self.grammar.settings.no_lines {
            return String::new();
        }
        format!("{}:{}", printable(&self.source.file_at(span.start).name), self.source.line(span.start))
    }
}
