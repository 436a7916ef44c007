//! lrpar with recovery off, on the shared lexers.

use anyhow::{Context, Result};
use cfgrammar::Span;
use logos::Logos;
use lrlex::LRLexError;
use lrpar::Lexeme as _;

use crate::lrpar_input::{Input, Lexeme, TokenId, TokenNames, token_id};
use crate::workloads::{expr, json};

/// The grammars' names for the variants of each `Token`, in their order.
const JSON_TOKENS: [&str; 11] = ["{", "}", "[", "]", ":", ",", "null", "true", "false", "NUMBER", "STRING"];
const EXPR_TOKENS: [&str; 18] =
    ["||", "&&", "==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/", "%", "(", ")", ";", "NUMBER", "IDENTIFIER"];

/// lrpar has no generic grammars, so each mode includes the parsers beside its own actions.
macro_rules! mode {
    ($module:ident, $actions:ident) => {
        #[allow(clippy::all)]
        mod $module {
            use crate::workloads::expr::$actions as ExprActions;
            use crate::workloads::json::$actions as JsonActions;

            include!(concat!(env!("OUT_DIR"), "/json.y.rs"));
            include!(concat!(env!("OUT_DIR"), "/expr.y.rs"));
            pub(super) mod json {
                pub use super::json_y::{parse, token_epp};
            }
            pub(super) mod expr {
                pub use super::expr_y::{parse, token_epp};
            }
        }
    };
}

mode!(fold, Fold);
mode!(tree, Tree);

macro_rules! parser {
    ($name:ident -> $output:ty, $mode:ident::$workload:ident, $tokens:ident) => {
        pub fn $name(source: &str) -> Result<$output> {
            let ids = token_ids($mode::$workload::token_epp, &$tokens)?;
            let lexemes = || lexemes(source, ids.clone(), |token: $workload::Token| token as usize);
            let (value, errors) = $mode::$workload::parse(&Input { source, lexemes });
            value.filter(|_| errors.is_empty()).with_context(|| format!("{errors:?}"))
        }
    };
}

parser!(json_fold -> u64, fold::json, JSON_TOKENS);
parser!(json_tree -> json::tree::Value<'_>, tree::json, JSON_TOKENS);
parser!(expr_fold -> u64, fold::expr, EXPR_TOKENS);
parser!(expr_tree -> expr::tree::Program<'_>, tree::expr, EXPR_TOKENS);

pub(super) fn token_ids(names: TokenNames, tokens: &[&str]) -> Result<Vec<TokenId>> {
    tokens.iter().map(|name| token_id(names, name)).collect()
}

pub(super) fn lexemes<'input, T: Logos<'input, Source = str, Extras = ()>>(
    source: &'input str,
    ids: Vec<TokenId>,
    index: impl Fn(T) -> usize,
) -> impl Iterator<Item = Result<Lexeme, LRLexError>> {
    T::lexer(source).spanned().map(move |(token, span)| match token {
        Ok(token) => Ok(Lexeme::new(ids[index(token)], span.start, span.len())),
        Err(_) => Err(LRLexError::new(Span::new(span.start, span.end))),
    })
}
