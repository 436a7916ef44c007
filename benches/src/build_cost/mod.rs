//! What a generator adds to a user's build, against LALRPOP.

mod scratch;
mod tools;

use std::num::NonZeroUsize;
use std::time::Duration;

use anyhow::Result;

use self::scratch::UserCrate;
use self::tools::{GRMGEN, LALRPOP, LALRPOP_WITH_DEFAULTS};
use crate::table::{self, Table};

#[derive(clap::Parser)]
pub struct Options {
    /// How many times each step runs; its best time counts
    #[arg(long, value_name = "N", default_value = "1")]
    rounds: NonZeroUsize,
}

pub fn print(options: &Options) -> Result<()> {
    let users = [UserCrate::minimal(&GRMGEN)?, UserCrate::minimal(&LALRPOP)?];
    let table = Table::start("Build cost", ["measure", GRMGEN.name, LALRPOP.name, "ratio"])?;
    let row = |measure: &str, [own, peer]: [f64; 2]| {
        table.row([measure.into(), format!("{own:.2}"), format!("{peer:.2}"), format!("{:.2}", own / peer)])
    };
    let seconds = |step: &dyn Fn(&UserCrate) -> Result<Duration>| best_seconds(users.each_ref(), options.rounds, step);

    let with_defaults = UserCrate::minimal(&LALRPOP_WITH_DEFAULTS)?;
    let [own, peer, peer_with_defaults] =
        best_seconds([&users[0], &users[1], &with_defaults], options.rounds, &UserCrate::time_cold_build)?;
    row("minimal crate: cold debug build, s", [own, peer])?;
    row("the same, with LALRPOP's default features, s", [own, peer_with_defaults])?;
    row("sql: the unoptimised generator in build.rs, s", seconds(&UserCrate::time_generator)?)?;

    let sources = [users[0].generated_source()?, users[1].generated_source()?];
    let kilobytes = |size: fn(&str) -> usize| sources.each_ref().map(|source| size(source) as f64 / 1e3);
    row("sql: generated source, kB", kilobytes(str::len))?;
    row("sql: the same without white space, kB", kilobytes(|source| source.split_whitespace().map(str::len).sum()))?;

    for (name, profile) in [("debug", "dev"), ("release", "release")] {
        users.iter().try_for_each(|user| user.prepare_rustc(profile))?;
        row(&format!("sql: rustc, {name}, s"), seconds(&|user| user.time_rustc(profile))?)?;
    }
    Ok(table::note(&format!(
        "CPU time of all processes, without incremental compilation; rounds: {}. LALRPOP makes a table parser without \
         locations, for a logos lexer. rustc's time is for a program that calls the parser, linking included; the sql \
         lexer is in another crate.",
        options.rounds
    ))?)
}

fn best_seconds<const N: usize>(
    users: [&UserCrate; N],
    rounds: NonZeroUsize,
    step: &dyn Fn(&UserCrate) -> Result<Duration>,
) -> Result<[f64; N]> {
    let mut best = [f64::INFINITY; N];
    for _ in 0..rounds.get() {
        for (user, best) in users.iter().zip(&mut best) {
            *best = best.min(step(user)?.as_secs_f64());
        }
    }
    Ok(best)
}
