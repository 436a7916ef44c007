//! Recovery from syntax errors, on the language of `examples/lang`.

mod damage;
mod noise;
mod parsers;
mod programs;
mod quality;
mod token;

use std::num::NonZeroUsize;

use anyhow::Result;

#[derive(clap::Parser)]
pub struct Options {
    /// How many damaged programs to parse
    #[arg(long, value_name = "N", default_value = "2000")]
    programs: NonZeroUsize,
}

pub fn print(options: &Options) -> Result<()> {
    quality::print(options.programs.get())?;
    noise::print()
}
