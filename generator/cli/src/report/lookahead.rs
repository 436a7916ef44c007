//! How far top-down choices look ahead.

use std::fmt::{Result, Write};

use grmgen::expand::{self, Overrides};
use grmgen::grammar::{Grammar, ParserKind, Sets, TokenId};
use grmgen::ll::{self, Item, Table};
use grmgen::pipeline::{self, Analysis, Tables};
use grmgen::source::wording::{count, printable};
use grmgen::source::{Diagnostics, Source};
use grmgen::{base::IndexVec, limits, syntax};
use serde_json::{Value, json};

use super::classes::Membership;

/// What factoring may spend on a grammar that is not meant for a top-down parser.
const FACTORING_STEPS: usize = 200_000;

/// The least k for which `llk` takes the grammar. `rewritten` tells whether it is LL(1) after rewriting.
pub fn least(source: &Source, overrides: &Overrides, analysis: &Analysis, rewritten: Membership) -> Option<usize> {
    let Analysis { grammar, sets, .. } = analysis;
    let is_top_down = grammar.settings.parser.is_top_down();
    let most_steps = if is_top_down { usize::MAX } else { FACTORING_STEPS };
    let diagnostics = &mut Diagnostics::default();
    ll::check_features(grammar, diagnostics);
    // The class had those steps and more.
    if diagnostics.has_errors() || !is_top_down && rewritten == Membership::Unknown {
        return None;
    }
    let under_llk =
        |most: usize| Overrides { parser: Some(ParserKind::Llk), lookahead: Some(most), ..overrides.clone() };
    let draft = expand::expand(source, &syntax::read(source, diagnostics), &under_llk(limits::LOOKAHEAD), diagnostics)?;
    if draft.helpers().next().is_none() {
        let grammar = draft.finish(&draft.no_helpers(), diagnostics).filter(|_| !diagnostics.has_errors())?;
        return least_without_ebnf(&grammar, most_steps);
    }
    let factored = || ll::construct_within(grammar, sets, &ll::Verdicts::new(grammar, sets), most_steps);
    if !is_top_down && matches!(factored(), Err(ll::Failure::TooLarge)) {
        return None;
    }
    least_by(&|most| used_by(&pipeline::build_tables(source, &under_llk(most), &mut Diagnostics::default())?))
}

/// With no forms to write out, one grammar serves every trial, and it does not matter which conflicts a failure leaves.
fn least_without_ebnf(grammar: &Grammar, most_steps: usize) -> Option<usize> {
    let sets = Sets::of(grammar);
    let verdicts = ll::Verdicts::new(grammar, &sets);
    least_by(&|most| {
        let table =
            ll::construct_with_lookahead(grammar, &sets, &verdicts, most_steps, most, ll::Wanted::Verdict).ok()?;
        used_by(&Analysis { grammar: grammar.clone(), sets: sets.clone(), tables: Tables::TopDown(Ok(table)) })
    })
}

/// `used_of` tells how many tokens a parser uses that may use so many, if there is one.
fn least_by(used_of: &dyn Fn(usize) -> Option<usize>) -> Option<usize> {
    // With less to spend, more rewriting is tried, and that may do.
    let used = used_of(limits::LOOKAHEAD)?;
    Some((1..used).find(|&most| used_of(most).is_some()).unwrap_or(used))
}

fn used_by(analysis: &Analysis) -> Option<usize> {
    let mut diagnostics = Diagnostics::default();
    analysis.check_runnable(&mut diagnostics);
    analysis.top_down().filter(|_| !diagnostics.has_errors() && analysis.objections().is_empty()).map(Table::lookahead)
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
