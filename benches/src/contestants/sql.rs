//! The Rust parsers of the SQL-like language.

use anyhow::{Result, anyhow};
use logos::Logos;

use crate::harness::Entrant;
use crate::measure;
use crate::workloads::sql::Token;

grmgen_runtime::include_parser!(sql);
lalrpop_util::lalrpop_mod!(sql_table_driven);

/// The contestant that ratios refer to, as nobody wrote a parser of this size by hand.
pub const BASELINE: &str = "grmgen-lalr";
const LALRPOP: &str = "lalrpop-table";

pub fn tokenize(input: &str) -> Result<Vec<Token<'_>>> {
    Token::lexer(input).spanned().map(|(token, at)| token.map_err(|()| anyhow!("invalid token at {at:?}"))).collect()
}

pub fn lexing_and_parsing(input: &str) -> Vec<Entrant<'_>> {
    let mut entrants = vec![
        Entrant::new("logos-alone", || measure::lexer(input, lex)),
        Entrant::new(BASELINE, || measure::parser(input, grmgen_fold)),
        Entrant::new(LALRPOP, || measure::parser(input, |input| lalrpop_fold(Token::lexer(input)))),
    ];
    if cfg!(feature = "slow-to-build") {
        entrants.extend(super::sql_slow_to_build::lexing_and_parsing(input));
    }
    entrants
}

/// Both read the same array, which has no locations, as no action needs any.
pub fn parsing_alone<'a>(tokens: &'a [Token<'a>]) -> Vec<Entrant<'a>> {
    let with_grmgen = |_| Ok(sql::ScriptParser::new().parse_tokens(tokens.iter().map(|&token| (0, token, 0)))?);
    vec![
        Entrant::new(BASELINE, move || measure::parser("", with_grmgen)),
        Entrant::new(LALRPOP, move || measure::parser("", |_| lalrpop_fold(tokens.iter().copied().map(Ok)))),
    ]
}

pub fn grmgen_fold(input: &str) -> Result<u64> {
    Ok(sql::parse(input)?)
}

fn lalrpop_fold<'input>(tokens: impl Iterator<Item = Result<Token<'input>, ()>>) -> Result<u64> {
    sql_table_driven::scriptParser::new().parse(tokens).map_err(|error| anyhow!("{error:?}"))
}

/// Shows each token to the optimiser as used, so that it cannot skip telling them apart.
fn lex(input: &str) -> Result<u64> {
    Token::lexer(input).try_fold(0, |count, token| {
        std::hint::black_box(std::mem::discriminant(&token.map_err(|()| anyhow!("invalid token"))?));
        Ok(count + 1)
    })
}

#[cfg(test)]
mod tests {
    use std::num::NonZeroUsize;

    use super::*;
    use crate::{harness, workloads};

    #[test]
    fn all_parsers_agree() {
        let input = workloads::sql::input(300_000);
        let tokens = tokenize(&input).unwrap();
        let mut entrants = lexing_and_parsing(&input);
        entrants.extend(parsing_alone(&tokens));
        harness::race(&entrants, NonZeroUsize::MIN).unwrap();
    }
}
