//! What `%parser glr` costs: where it never splits, where it mostly does, and where everything is ambiguous.

use std::num::NonZeroUsize;

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::contestants::bison::{self, Sources};
use crate::harness::{Entrant, race};
use crate::table::{self, Table};
use crate::workloads::{Mode, Workload};
use crate::{measure, random};

grmgen_runtime::include_parser!(expr_lalr, "lalr/expr_fold.rs");
grmgen_runtime::include_parser!(expr_glr, "glr/expr_fold.rs");
grmgen_runtime::include_parser!(expr_with_conflict, "glr/expr_with_conflict.rs");
grmgen_runtime::include_parser!(statements, "glr/statements.rs");
grmgen_runtime::include_parser!(pairs, "glr/pairs.rs");

const INPUT_BYTES: usize = 4_000_000;
const ROW_LENGTHS: [usize; 4] = [25, 50, 100, 200];

#[derive(clap::Parser)]
pub struct Options {
    /// How many times each input is parsed
    #[arg(long, value_name = "N", default_value = "21")]
    rounds: NonZeroUsize,
}

macro_rules! entrant {
    ($name:literal, $parser:ident, $input:expr) => {
        Entrant::new($name, || measure::parser($input, |text| Ok($parser::parse(text)?)))
    };
}

pub fn print(&Options { rounds }: &Options) -> Result<()> {
    let input = Workload::Expr.input(INPUT_BYTES);
    let entrants = [
        entrant!("`lalr`", expr_lalr, &input),
        entrant!("`glr`", expr_glr, &input),
        entrant!("`glr`, with a conflict that the input never meets", expr_with_conflict, &input),
    ];
    compare("GLR without a split: expressions, fold", &entrants, rounds)?;

    let (input, mut entrants) = (program(random::seeded()), Vec::new());
    match bison::missing_tool() {
        Some(tool) => table::note(&format!("Bison is left out, as `{tool}` is not installed."))?,
        None => {
            let actions = "typedef uint64_t Result;\nstatic uint64_t consume(Result sum) { return sum; }\n";
            let sources =
                Sources { actions, grammar: include_str!("statements.y"), lexer: include_str!("statements.l") };
            entrants.push(bison::compile(sources, Mode::Fold, &input)?);
        }
    }
    entrants.push(entrant!("`glr`", statements, &input));
    compare("GLR with a split in most statements", &entrants, rounds)?;
    print_growth(rounds)
}

/// Against the first.
fn compare(title: &str, entrants: &[Entrant], rounds: NonZeroUsize) -> Result<()> {
    let (table, timings) = (Table::start(title, ["parser", "best ms", "median ratio"])?, race(entrants, rounds)?);
    for timing in &timings {
        let ratio = format!("{:.2}", timing.median_ratio(&timings[0]));
        table.row([timing.contestant.into(), table::milliseconds(timing.best()), ratio])?;
    }
    Ok(())
}

fn print_growth(rounds: NonZeroUsize) -> Result<()> {
    let table = Table::start("GLR on `e : e e | 'a'` with `%merge`", ["tokens", "best ms", "against half as many"])?;
    let mut last = None;
    for length in ROW_LENGTHS {
        let input = "a".repeat(length);
        ensure!(pairs::parse(&input)? == bracketings(length), "the count of trees is wrong for {length} tokens");
        let best = race(&[entrant!("`glr`", pairs, &input)], rounds)?[0].best();
        let ratio = last.replace(best).map(|last| table::ratio(best, last));
        table.row([length.to_string(), table::milliseconds(best), ratio.unwrap_or_default()])?;
    }
    Ok(())
}

/// A Catalan number, modulo 2 to the 64th.
fn bracketings(letters: usize) -> u64 {
    let mut counts = vec![1_u64];
    while counts.len() < letters {
        let products = counts.iter().zip(counts.iter().rev()).map(|(left, right)| left.wrapping_mul(*right));
        counts.push(products.fold(0, u64::wrapping_add));
    }
    counts[letters - 1]
}

/// Eight of the ten forms split the parse, and four of those are ambiguous to their end. `n` is a name, and `e` a sum.
fn program(mut rng: Rng) -> String {
    const FORMS: [&str; 10] = [
        "n * n",
        "n * n = e",
        "n(n)",
        "n(n) = e",
        "n * * n",
        "n(n + e)",
        "n * n + e",
        "n(* n) = e",
        "n n = e",
        "n = e",
    ];
    const SUMS: [&str; 6] = ["n", "42", "n + 1", "n * (n + 7)", "n(n) + n", "n * n + n * 100"];
    const NAMES: [&str; 6] = ["i", "size", "node", "buffer", "next", "count"];
    let mut text = String::new();
    while text.len() < INPUT_BYTES {
        for letter in random::pick(&mut rng, &FORMS).replace('e', random::pick(&mut rng, &SUMS)).chars() {
            match letter {
                'n' => text += random::pick(&mut rng, &NAMES),
                _ => text.push(letter),
            }
        }
        text += ";\n";
    }
    text
}
