//! Pairs of grammars or inputs that differ in one way, and should cost the same for each token.

use std::fmt::Debug;

use anyhow::{Result, ensure};

use crate::race::{Race, consume, each_kind};
use crate::samples::{self, Sample};

each_kind!(json_check);
each_kind!(more_keywords);
each_kind!(long_keyword);
each_kind!(levels);
each_kind!(left);
each_kind!(comments);
each_kind!(comments_until);

type Parser<T> = fn(&str) -> Result<T>;

macro_rules! parsers {
    ($grammar:ident) => {
        [
            |text| Ok($grammar::lalr::parse(text)?),
            |text| Ok($grammar::ll1::parse(text)?),
            |text| Ok($grammar::descent::parse(text)?),
        ]
    };
}

/// A checksum that depends on the shape of the tree.
fn mix(left: u64, operator: u64, right: u64) -> u64 {
    left.wrapping_mul(31).wrapping_add(right.rotate_left(7)) ^ operator
}

pub fn print(race: Race) -> Result<()> {
    const ASCII: &str = "Greetings to all, and a good day to you.";
    const NON_ASCII: &str = "Grüße, привет, こんにちは!!";
    const _: () = assert!(ASCII.len() == NON_ASCII.len());
    let (json, plain) = (samples::json("null", ASCII), samples::expressions(&[]));
    let (long, non_ascii) = (samples::json("undefined_value", ASCII), samples::json("null", NON_ASCII));
    let commented = samples::expressions(&["// What the next line is for.\n", "/* An aside,\n   on two lines. */ "]);

    println!("The inputs are generated ones. In brackets is the time for each token without the change.\n");
    println!("| cost for each token, with the change | `lalr` | `ll1` | `descent` |\n|---|--:|--:|--:|");
    let checking: Side<()> = (parsers!(json_check), &json);
    let by_left: Side<u64> = (parsers!(left), &plain);
    row(race, "one more keyword", checking, (parsers!(more_keywords), &json))?;
    row(race, "a keyword of 15 bytes for one of 4", checking, (parsers!(long_keyword), &long))?;
    row(race, "non-ASCII strings", checking, (checking.0, &non_ascii))?;
    row(race, "`%left` for levels as rules", (parsers!(levels), &plain), by_left)?;
    row(race, "comments, by patterns", by_left, (parsers!(comments), &commented))?;
    row(race, "comments, by `%until`", by_left, (parsers!(comments_until), &commented))
}

type Side<'a, T> = ([Parser<T>; 3], &'a Sample);

fn row<T: Debug + PartialEq>(race: Race, change: &str, (old, before): Side<T>, (new, after): Side<T>) -> Result<()> {
    let mut cells = Vec::new();
    for (old, new) in old.into_iter().zip(new) {
        let results = (old(&before.text)?, new(&after.text)?);
        ensure!(results.0 == results.1, "{change}: the results differ: {results:?}");
        let [without, with] = race.best([&|| consume(old(&before.text)), &|| consume(new(&after.text))]);
        let [without, with] =
            [(without, before), (with, after)].map(|(time, input)| time.as_secs_f64() * 1e9 / input.tokens as f64);
        cells.push(format!("{:.2} ({without:.1} ns)", with / without));
    }
    println!("| {change} | {} |", cells.join(" | "));
    Ok(())
}
