//! What recovery costs on input that is wrong everywhere.

use anyhow::Result;

use super::parsers::PARSERS;
use super::token::Token;
use crate::measure::timed;
use crate::table::{self, Table};
use crate::{heap, random};

const MEGABYTES: [usize; 2] = [1, 10];

pub fn print() -> Result<()> {
    print_table("Recovery: random tokens", |_| true)?;
    // A parser and a lexer with modes have to remember each bracket that is never closed.
    print_table("Recovery: random tokens that open no bracket or string", |token| {
        !token.contains(['(', '[', '{', '"'])
    })?;
    Ok(table::note(
        "One run each of `parse_recovering`, on text. Heap: the peak, less what the returned errors hold at the end. \
         That shows memory which grows with the input, but can hide a passing need early in the run.",
    )?)
}

fn print_table(title: &str, is_drawn: fn(&str) -> bool) -> Result<()> {
    let texts = MEGABYTES.map(|size| random_tokens(size * 1_000_000, is_drawn));
    let table = Table::start(title, ["parser", "MB", "ms", "time / 1 MB", "errors", "heap, kB"])?;
    for parser in &PARSERS {
        let Some(errors_in) = parser.errors_in_text else { continue };
        let mut first_time = None;
        for (size, text) in MEGABYTES.iter().zip(&texts) {
            let (time, (usage, errors)) = timed(|| heap::watch(|| errors_in(text)))?;
            table.row([
                parser.name.into(),
                size.to_string(),
                table::milliseconds(time),
                table::ratio(time, *first_time.get_or_insert(time)),
                errors.len().to_string(),
                table::kilobytes(usage.peak - usage.kept),
            ])?;
        }
    }
    Ok(())
}

fn random_tokens(bytes: usize, is_drawn: fn(&str) -> bool) -> String {
    let mut rng = random::seeded();
    let mut text = String::new();
    while text.len() < bytes {
        text.extend(std::iter::repeat_with(|| Token::random(&mut rng).spelling()).find(|token| is_drawn(token)));
        text.push(if rng.u8(..16) == 0 { '\n' } else { ' ' });
    }
    text
}
