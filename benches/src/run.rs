//! How fast parsers run.

use std::num::NonZeroUsize;

use anyhow::{Context, Result};
use clap::builder::PossibleValuesParser;

use crate::contestants::{self, BASELINE, CONTESTANTS, bison};
use crate::harness::{self, Entrant};
use crate::workloads::{Mode, Workload, sql};
use crate::{report, table};

const INPUT_BYTES: usize = 12_000_000;

#[derive(clap::Parser)]
pub struct Options {
    /// Run only these workloads
    #[arg(short, long, value_delimiter = ',', value_parser = ["json", "expr", "sql"])]
    workload: Vec<String>,

    /// Run only these modes
    #[arg(short, long, value_delimiter = ',')]
    mode: Vec<Mode>,

    /// Run only these contestants, and the one that ratios refer to
    #[arg(short, long, value_delimiter = ',', value_parser = contestant_names())]
    contestant: Vec<String>,

    /// How many times each contestant runs
    #[arg(long, value_name = "N", default_value = "11")]
    rounds: NonZeroUsize,
}

fn contestant_names() -> PossibleValuesParser {
    PossibleValuesParser::new(CONTESTANTS.iter().map(|contestant| contestant.name).chain([bison::NAME]))
}

pub fn print(options: &Options) -> Result<()> {
    table::note(&format!(
        "Thread CPU time, minimum of {} interleaved rounds. The median ratio is that of the ratios within each round.",
        options.rounds
    ))?;
    let mut has_bison = passes(&options.contestant, &bison::NAME);
    if has_bison && let Some(tool) = bison::missing_tool() {
        table::note(&format!("Bison with flex is left out, because `{tool}` is not installed."))?;
        has_bison = false;
    }

    for workload in Workload::ALL {
        if passes(&options.workload, &workload.to_string()) {
            small(options, workload, has_bison)?;
        }
    }
    if passes(&options.workload, &"sql") && passes(&options.mode, &Mode::Fold) {
        large(options, has_bison)?;
    }
    Ok(())
}

fn small(options: &Options, workload: Workload, has_bison: bool) -> Result<()> {
    let input = &workload.input(INPUT_BYTES);
    for mode in Mode::ALL.into_iter().filter(|mode| passes(&options.mode, mode)) {
        let mut entrants: Vec<Entrant> =
            CONTESTANTS.iter().map(|each| Entrant::new(each.name, move || (each.run)(workload, mode, input))).collect();
        if has_bison {
            entrants.push(bison::small(workload, mode, input)?);
        }
        race(options, &format!("{workload}, {mode}"), input, BASELINE, entrants)?;
    }
    Ok(())
}

fn large(options: &Options, has_bison: bool) -> Result<()> {
    use contestants::sql::{BASELINE, lexing_and_parsing, parsing_alone, tokenize};

    let input = &sql::input(INPUT_BYTES);
    let mut entrants = lexing_and_parsing(input);
    if has_bison {
        entrants.push(bison::large(input)?);
    }
    race(options, "sql, fold", input, BASELINE, entrants)?;

    let tokens = tokenize(input)?;
    race(options, "sql, fold, parsing alone", input, BASELINE, parsing_alone(&tokens))?;
    Ok(table::note(&format!(
        "The sql grammar has {} rules, and its input {} tokens. LALRPOP's recursive ascent and lrpar run on it with \
         `--features slow-to-build`. To build quickly, the logos lexer looks keywords up, where flex has them in its \
         table.",
        sql::rule_count(),
        tokens.len()
    ))?)
}

fn race(options: &Options, title: &str, input: &str, baseline: &str, mut entrants: Vec<Entrant>) -> Result<()> {
    entrants.retain(|each| each.name == baseline || passes(&options.contestant, &each.name));
    let timings = harness::race(&entrants, options.rounds).with_context(|| format!("cannot time {title}"))?;
    report::print(title, input.len(), baseline, &timings)
}

/// An empty filter lets everything pass.
fn passes<T: PartialEq<U>, U>(filter: &[T], item: &U) -> bool {
    filter.is_empty() || filter.iter().any(|wanted| wanted == item)
}
