//! Descriptions of a grammar and its automaton.

pub mod ambiguities;
pub mod classes;
pub mod dot;
pub mod findings;
pub mod html;
pub mod listing;
pub mod lookahead;
pub mod sets;
pub mod text;
pub mod xml;

use std::borrow::Cow;

use grmgen::grammar::{Grammar, ParserKind, Sets};
use grmgen::pipeline::{Analysis, Tables};
use grmgen::source::Source;
use grmgen::{ll, lr};

/// What every report is drawn from.
pub struct Subject<'a> {
    pub source: &'a Source,
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    /// For a top-down grammar, that of LALR(1).
    pub table: Cow<'a, lr::Table>,
    /// If its parser may look at several tokens, with the choices that are settled.
    pub top_down: Option<&'a ll::Table>,
}

impl<'a> Subject<'a> {
    pub fn new(source: &'a Source, analysis: &'a Analysis) -> anyhow::Result<Self> {
        let Analysis { grammar, sets, tables } = analysis;
        let table = match tables {
            Tables::BottomUp(table) => Cow::Borrowed(table),
            Tables::TopDown(_) => match lr::construct(grammar, sets, ParserKind::Lalr) {
                Ok(automaton) => Cow::Owned(lr::Table::resolve(grammar, automaton)),
                Err(lr::TooLarge) => {
                    anyhow::bail!("the LALR(1) automaton of `{}` is too large to report", source.path())
                }
            },
        };
        let top_down = match tables {
            Tables::TopDown(Ok(table) | Err(ll::Failure::Conflicts(table))) => Some(table),
            _ => None,
        };
        let top_down = top_down.filter(|_| grammar.settings.most_lookahead(grammar.settings.parser) > 1);
        Ok(Self { source, grammar, sets, table, top_down })
    }
}

/// Text for XML or HTML, in an element or a double-quoted attribute.
pub fn escape_markup(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && !b"&<>\"".contains(&byte)) {
        return Cow::Borrowed(text);
    }
    let text = grmgen::source::wording::printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    Cow::Owned(text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;"))
}
