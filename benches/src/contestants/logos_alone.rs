//! The lexer with no parser: the limit for any contestant that uses it.

use anyhow::{Result, anyhow};
use logos::Logos;

use super::Contestant;
use crate::measure;
use crate::workloads::{Workload, expr, json};

pub const CONTESTANT: Contestant = Contestant {
    name: "logos-alone",
    run: |workload, _, input| match workload {
        Workload::Json => measure::lexer(input, |input| lex(input, |t: json::Token| t as u64)),
        Workload::Expr => measure::lexer(input, |input| lex(input, |t: expr::Token| t as u64)),
    },
};

/// Sums the tokens' numbers, so that the optimiser cannot skip telling them apart.
fn lex<'input, T>(input: &'input str, number: impl Fn(T) -> u64) -> Result<u64>
where
    T: Logos<'input, Source = str, Extras = (), Error = ()>,
{
    let mut lexer = T::lexer(input);
    let sum: Result<u64, ()> = lexer.by_ref().map(|token| token.map(&number)).sum();
    sum.map_err(|()| anyhow!("invalid token at byte {}", lexer.span().start))
}
