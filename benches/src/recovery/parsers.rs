//! The recovering parsers of the example language, behind one interface.

use std::time::Duration;

use anyhow::{Result, anyhow, ensure};
use grmgen_runtime::Error;
use lrpar::{LexParseError, Lexeme as _, ParseRepair};

use super::token::{Spelled, Token};
use crate::lrpar_input::{Input, Lexeme, TokenId, token_id};
use crate::measure::timed;

pub struct Outcome {
    pub errors: usize,
    pub is_repaired: bool,
    pub has_value: bool,
    pub time: Duration,
}

pub struct Parser {
    pub name: &'static str,
    pub parse: fn(&Spelled) -> Result<Outcome>,
    /// Lexes and parses, for a parser that has a lexer.
    pub errors_in_text: Option<fn(&str) -> Vec<Error>>,
}

macro_rules! grmgen {
    ($name:literal, $module:ident) => {{
        grmgen_runtime::include_parser!($module);

        fn parse(program: &Spelled) -> Result<Outcome> {
            let text = Token::alphabet();
            let alphabet = $module::tokenize(&text).collect::<Result<Vec<_>, _>>()?;
            ensure!(alphabet.len() == Token::all().count(), "the example language's tokens have changed");

            let tokens = program.tokens.iter().map(|(token, at)| (at.start, alphabet[token.index()].1.clone(), at.end));
            let (time, recovered) = timed(|| $module::ProgramParser::new().parse_tokens_recovering(tokens))?;
            Ok(Outcome {
                errors: recovered.errors.len(),
                is_repaired: recovered.errors.iter().all(|error| has_repair(error, &program.text)),
                has_value: recovered.value.is_some(),
                time,
            })
        }

        Parser {
            name: $name,
            parse,
            errors_in_text: Some(|text| $module::ProgramParser::new().parse_recovering(text).errors),
        }
    }};
}

pub const PARSERS: [Parser; 5] = [
    grmgen!("grmgen-lalr, repair", lalr_repair),
    grmgen!("grmgen-lalr, panic", lalr_panic),
    grmgen!("grmgen-ll1, repair", ll1_repair),
    grmgen!("grmgen-ll1, panic", ll1_panic),
    Parser { name: "lrpar, CPCT+", parse: with_lrpar, errors_in_text: None },
];

/// A repair shows only in an error's wording.
fn has_repair(error: &Error, source: &str) -> bool {
    let message = error.render("program", source);
    let names_repair = message.starts_with("error: missing") || message.starts_with("error: unexpected");
    names_repair && message.contains("= note: expected") || message.contains("= note: parsing went on")
}

#[allow(clippy::all)]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/lang.y.rs"));
    pub use lang_y::{parse, token_epp};
}

fn with_lrpar(program: &Spelled) -> Result<Outcome> {
    let ids: Vec<TokenId> =
        Token::all().map(|token| token_id(generated::token_epp, token.spelling())).collect::<Result<_>>()?;
    let lexemes = || program.tokens.iter().map(|(token, at)| Ok(Lexeme::new(ids[token.index()], at.start, at.len())));
    let (time, errors) = timed(|| generated::parse(&Input { source: &program.text, lexemes }))?;

    let lacks_value = |edit: &ParseRepair<Lexeme, TokenId>| matches!(edit, ParseRepair::Insert(id) if Token::all().any(|each| each.needs_text() && ids[each.index()] == id.0));
    let mut outcome = Outcome { errors: errors.len(), is_repaired: true, has_value: true, time };
    for error in &errors {
        let LexParseError::ParseError(error) = error else { return Err(anyhow!("lrpar: {error}")) };
        // Of the repairs that it lists, lrpar applies the first.
        let applied = error.repairs().first();
        outcome.is_repaired &= applied.is_some();
        outcome.has_value &= applied.is_some_and(|edits| !edits.iter().any(lacks_value));
    }
    Ok(outcome)
}
