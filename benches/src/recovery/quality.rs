//! How well parsers recover from a few slips.

use std::time::Duration;

use anyhow::Result;

use super::damage;
use super::parsers::{Outcome, PARSERS};
use crate::table::{self, Table};

const DEFINITIONS: &str = "\
- Each program has one to three edits and no longer parses. An edit inserts, deletes or replaces one token; its \
kind, place and new token are drawn uniformly. All parsers get the same tokens, so no lexer runs.
- Repaired: every error of the program got a repair, with no fall-back to panic mode.
- With a value: the parse gave a tree. lrpar runs no actions here; it counts if it repaired the program without \
inserting a name, text or escape, for which grmgen's actions have no value either.
- Surplus errors: those of a program beyond its number of edits, summed.
- lrpar stops at an error that it cannot repair within 0.5 s, and so reports none after it. Its choice among equal \
repairs varies from run to run.
- Time: thread CPU time for all programs, in one run.";

pub fn print(programs: usize) -> Result<()> {
    let corpus = damage::corpus(programs, &PARSERS[0])?;
    let tokens: usize = corpus.iter().map(|each| each.program.tokens.len()).sum();
    let edits: usize = corpus.iter().map(|each| each.edits).sum();
    let table = Table::start(
        &format!("Recovery: {programs} damaged programs, with {tokens} tokens and {edits} edits in all"),
        ["parser", "repaired", "with a value", "errors", "surplus errors", "ms"],
    )?;

    for parser in &PARSERS {
        let outcomes: Vec<Outcome> = corpus.iter().map(|each| (parser.parse)(&each.program)).collect::<Result<_>>()?;
        let share = |holds: fn(&Outcome) -> bool| {
            format!("{:.2}%", 100.0 * outcomes.iter().filter(|outcome| holds(outcome)).count() as f64 / programs as f64)
        };
        let surplus = outcomes.iter().zip(&corpus).map(|(outcome, each)| outcome.errors.saturating_sub(each.edits));
        table.row([
            parser.name.into(),
            share(|outcome| outcome.is_repaired),
            share(|outcome| outcome.has_value),
            outcomes.iter().map(|outcome| outcome.errors).sum::<usize>().to_string(),
            surplus.sum::<usize>().to_string(),
            table::milliseconds(outcomes.iter().map(|outcome| outcome.time).sum::<Duration>()),
        ])?;
    }
    Ok(table::note(DEFINITIONS)?)
}
