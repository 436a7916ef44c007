//! How far top-down choices look ahead.

use std::fmt::{Result, Write};

use grmgen::expand::Overrides;
use grmgen::grammar::{Grammar, ParserKind, TokenId};
use grmgen::ll::{self, Item, Table};
use grmgen::pipeline::{self, Analysis};
use grmgen::source::wording::{count, printable};
use grmgen::source::{Diagnostics, Source};
use grmgen::{base::IndexVec, limits};
use serde_json::{Value, json};

/// What factoring may spend on a grammar that is not meant for a top-down parser.
const FACTORING_STEPS: usize = 200_000;

/// The least k for which `llk` takes the grammar.
pub fn least(source: &Source, overrides: &Overrides, analysis: &Analysis) -> Option<usize> {
    let Analysis { grammar, sets, .. } = analysis;
    let rewritten = || ll::construct_within(grammar, sets, &ll::Verdicts::new(grammar, sets), FACTORING_STEPS);
    if !grammar.settings.parser.is_top_down() && matches!(rewritten(), Err(ll::Failure::TooLarge)) {
        return None;
    }
    let used_of = |most: usize| {
        let overrides = Overrides { parser: Some(ParserKind::Llk), lookahead: Some(most), ..overrides.clone() };
        let mut diagnostics = Diagnostics::default();
        let analysis = pipeline::build_tables(source, &overrides, &mut diagnostics)?;
        analysis.check_runnable(&mut diagnostics);
        analysis
            .top_down()
            .filter(|_| !diagnostics.has_errors() && analysis.objections().is_empty())
            .map(Table::lookahead)
    };
    // With less to spend, more rewriting is tried, and that may do.
    let used = used_of(limits::LOOKAHEAD)?;
    Some((1..used).find(|&most| used_of(most).is_some()).unwrap_or(used))
}

/// A procedure that has to choose.
struct Choice<'a> {
    name: String,
    tokens: usize,
    /// Each string of several tokens that it looks at, and the alternative that this chooses.
    paths: Vec<(Vec<&'a str>, Vec<String>)>,
}

fn choices<'a>(grammar: &'a Grammar, table: &Table) -> Vec<Choice<'a>> {
    let names: IndexVec<_, String> = table.form.names(grammar);
    let token_name = |token: TokenId| grammar.tokens[token].name.as_str();
    let name = |item: &Item| match *item {
        Item::Token(token) => Some(token_name(token).to_owned()),
        Item::Call(callee) => Some(names[callee].clone()),
        Item::Reduce(_) => None,
    };
    let choosing = table.choices.entries().filter(|(_, choices)| !choices.is_defaulted());
    let choice = choosing.map(|(id, choices)| {
        let paths = choices.deep.iter().flat_map(|(token, decision)| decision.paths(&[*token]));
        let paths = paths.map(|(tokens, chosen)| {
            let items = &table.form.procedures[id].alternatives[chosen];
            (tokens.into_iter().map(token_name).collect(), items.iter().filter_map(name).collect())
        });
        Choice { name: names[id].clone(), tokens: choices.lookahead(), paths: paths.collect() }
    });
    choice.collect()
}

pub fn json(grammar: &Grammar, table: &Table) -> Value {
    let choice = |Choice { name, tokens, paths }| {
        let paths: Value = paths.into_iter().map(|(tokens, rhs)| json!({ "tokens": tokens, "rhs": rhs })).collect();
        json!({ "name": name, "lookahead": tokens, "paths": paths })
    };
    choices(grammar, table).into_iter().map(choice).collect()
}

pub fn write_text(out: &mut String, grammar: &Grammar, table: &Table) -> Result {
    for Choice { name, tokens, paths } in choices(grammar, table) {
        writeln!(out, "\n    {}: {}", printable(&name), count(tokens, "token"))?;
        let width = paths.iter().map(|(tokens, _)| tokens.join(" ").chars().count()).max().unwrap_or(0);
        for (tokens, rhs) in paths {
            let rhs = if rhs.is_empty() { "%empty".to_owned() } else { rhs.join(" ") };
            writeln!(out, "        {}", printable(&format!("{:width$}  -> {rhs}", tokens.join(" "))))?;
        }
    }
    Ok(())
}
