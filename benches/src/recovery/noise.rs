//! What recovery costs on input that is wrong everywhere.

use anyhow::Result;

use super::parsers::PARSERS;
use super::token::Token;
use crate::measure::timed;
use crate::table::{self, Table};
use crate::{heap, random};

const MEGABYTES: [usize; 2] = [1, 10];

pub fn print() -> Result<()> {
    let texts = MEGABYTES.map(|size| random_tokens(size * 1_000_000));
    let table = Table::start("Recovery: random tokens", ["parser", "MB", "ms", "time / 1 MB", "errors", "heap, kB"])?;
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
    Ok(table::note(
        "One run each of `parse_recovering`, on text. Heap: the peak, less what the returned errors hold at the end. \
         That shows memory which grows with the input, but can hide a passing need early in the run.",
    )?)
}

fn random_tokens(bytes: usize) -> String {
    let mut rng = random::seeded();
    let mut text = String::new();
    while text.len() < bytes {
        text += Token::random(&mut rng).spelling();
        text.push(if rng.u8(..16) == 0 { '\n' } else { ' ' });
    }
    text
}
