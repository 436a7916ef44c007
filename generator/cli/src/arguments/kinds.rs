//! Reads the name of a kind of parser.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use grmgen::ParserKind;

pub fn parser_kind() -> impl TypedValueParser<Value = ParserKind> {
    PossibleValuesParser::new(ParserKind::ALL.map(ParserKind::keyword)).map(|word| kind_named(&word))
}

pub fn kind_named(word: &str) -> ParserKind {
    ParserKind::ALL.into_iter().find(|kind| kind.keyword() == word).unwrap_or_default()
}
