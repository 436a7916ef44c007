//! Builds the view model, which docs/templates.md describes, and renders it.

mod actions;
mod code;
mod columns;
mod demands;
mod descent;
mod direct_ll;
mod direct_lr;
mod edits;
mod emitter;
mod engine;
mod generics;
mod glr;
mod interface;
mod lexer;
mod lexer_code;
mod literals;
mod machine;
mod names;
mod numbers;
mod own_code;
mod parameters;
mod public_names;
mod record;
mod reduction;
mod storage;
mod style;
mod templates;
mod token_names;
mod tokens;
mod tree;
mod typed;
mod words;
mod writer;

pub use emitter::Tables;
pub use machine::usage;
pub use templates::{Templates, View};

use self::emitter::Emitter;
use self::record::record;
use self::style::Style;
use crate::base::CollectVec;
use crate::grammar::{Grammar, Language, Sets};
use crate::source::Source;
use crate::source::wording::printable;

/// Raised only if a variable that templates use has to change, in which case the old ones stay.
const VIEW_VERSION: usize = 1;

pub fn view(source: &Source, grammar: &Grammar, sets: &Sets, tables: Tables, templates: &Templates) -> View {
    let emitter = Emitter::new(source, grammar, sets, templates.style(), templates.has_own());
    let settings = &grammar.settings;
    let machine::Views { machine, details: machine_details, recovery, starts } = emitter.machine(tables);
    let automaton = crate::lexer::Tables::new(&grammar.lexicon).expect("the lexer's size was checked");
    let (tree, typed) = emitter.tree(tables, &automaton);
    let (lexer, lexer_details, scanner) = emitter.lexer(automaton);
    let (actions, lexer_actions) = emitter.actions();
    let variables = record! {
        version: VIEW_VERSION,
        source: printable(source.file_name()),
        has_foreign_actions: settings.language == Language::Foreign,
        prologue: settings.prologue.iter().filter_map(|&code| emitter.items(code)).chain(emitter.aliases()).collect_vec(),
        epilogue: settings.epilogue.and_then(|code| emitter.items(code)),
        interface: emitter.interface(&starts),
        tokens: emitter.tokens(),
        lexer: lexer,
        actions: actions,
        engine: emitter.engine(),
        machine: machine,
        tree: tree,
        recovery: recovery,
        unstable: record! {
            is_readable: emitter.style == Style::Readable,
            allow: emitter.style.allow(),
            allow_public: emitter.style.allow_public(),
            tokens: grammar.tokens.ids().map(|id| emitter.token(id)).collect_vec(),
            token_names: emitter.names.tokens.iter().map(String::as_str).collect_vec(),
            token_words: grammar.tokens.ids().map(|id| emitter.token_word(id)).collect_vec(),
            machine: machine_details,
            can_parse_twice: grammar.can_parse_twice(),
            generics: emitter.generics(),
            lexer: lexer_details,
            scanner: scanner,
            other_actions: emitter.other_actions(),
            lexer_actions: lexer_actions,
            lexer_code: emitter.lexer_code(),
            source_type: grammar.lexicon.encoding.source_type(),
            typed: typed,
            patterns: emitter.patterns(),
            lints: emitter.edits.lints.as_str(),
        },
    };
    View { variables, demands: emitter.demands(tables) }
}
