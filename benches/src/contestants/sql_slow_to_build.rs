//! The parsers of the SQL-like language that take minutes to build.

use anyhow::{Context, Result, anyhow};
use logos::Logos;

use super::lrpar::{lexemes, token_ids};
use crate::harness::Entrant;
use crate::lrpar_input::Input;
use crate::measure;
use crate::workloads::sql::Token;

lalrpop_util::lalrpop_mod!(sql_recursive_ascent);
include!(concat!(env!("OUT_DIR"), "/sql_lrpar.y.rs"));
include!(concat!(env!("OUT_DIR"), "/sql_numbering.rs"));

pub fn lexing_and_parsing(input: &str) -> [Entrant<'_>; 2] {
    [
        Entrant::new("lalrpop-ascent", || measure::parser(input, ascent_fold)),
        Entrant::new("lrpar", || measure::parser(input, lrpar_fold)),
    ]
}

fn ascent_fold(input: &str) -> Result<u64> {
    sql_recursive_ascent::scriptParser::new().parse(Token::lexer(input)).map_err(|error| anyhow!("{error:?}"))
}

fn lrpar_fold(source: &str) -> Result<u64> {
    let ids = token_ids(sql_lrpar_y::token_epp, TOKENS)?;
    let (value, errors) = sql_lrpar_y::parse(&Input { source, lexemes: || lexemes(source, ids.clone(), index) });
    value.filter(|_| errors.is_empty()).with_context(|| format!("{errors:?}"))
}
