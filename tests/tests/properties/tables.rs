//! Runs tables in memory on token numbers.

use grmgen::grammar::{Grammar, RuleId, TokenId};
use grmgen_cli::run::tables::Loaded;
use grmgen_cli::run::{Event, recorder};
use grmgen_runtime::v1::{self as rt, Error, Input, TokenKind};

pub struct ByNumber;

impl rt::Classify<TokenId> for ByNumber {
    fn classify(token: &TokenId) -> TokenKind {
        TokenKind(token.0)
    }
}

/// Each token is one byte long.
pub fn input(tokens: &[TokenId]) -> impl Input<'static, Token = TokenId, Error = rt::BoxError> {
    rt::Tokens::<_, ByNumber, _, _>::new(tokens.iter().enumerate().map(|(at, &token)| (at, token, at + 1)))
}

pub fn rules(events: Vec<Event>) -> Vec<RuleId> {
    events.into_iter().filter_map(Event::rule).collect()
}

pub fn run(grammar: &Grammar, loaded: &Loaded, tokens: &[TokenId]) -> Result<Vec<RuleId>, Error> {
    recorder::parse(grammar, loaded, 0, input(tokens)).map(rules)
}
