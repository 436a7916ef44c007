//! JSON, against serde_json.

mod literal;

use anyhow::{Context, Result, ensure};
use serde::de::IgnoredAny;
use serde_json::Value;

use crate::files::File;
use crate::race::{Race, consume, each_kind, milliseconds, ratio};
use crate::samples;

each_kind!(json_check);
each_kind!(json_value);

pub fn print(mut files: Vec<File>, race: Race) -> Result<()> {
    if files.is_empty() {
        println!("No files were named, so the input is a generated one.\n");
        files.push(File { name: "generated".into(), bytes: samples::json("null", "some words").text.into() });
    }
    println!("| time over serde_json's | serde_json | `lalr` | `ll1` | `descent` |\n|---|--:|--:|--:|--:|");
    for file in &files {
        let (name, text) = (&file.name, file.text()?);
        check_agreement(text).with_context(|| format!("in {name}"))?;
        let building = race.best([
            &|| consume(serde_json::from_str::<Value>(text)),
            &|| consume(json_value::lalr::parse(text)),
            &|| consume(json_value::ll1::parse(text)),
            &|| consume(json_value::descent::parse(text)),
        ]);
        let checking = race.best([
            &|| consume(serde_json::from_str::<IgnoredAny>(text)),
            &|| consume(json_check::lalr::parse(text)),
            &|| consume(json_check::ll1::parse(text)),
            &|| consume(json_check::descent::parse(text)),
        ]);
        for (work, [theirs, ours @ ..]) in [("building", building), ("checking", checking)] {
            let ratios = ours.map(|time| ratio(time, theirs)).join(" | ");
            println!("| {name}, {work} | {} | {ratios} |", milliseconds(theirs));
        }
    }
    Ok(())
}

fn check_agreement(text: &str) -> Result<()> {
    let expected: Value = serde_json::from_str(text)?;
    for value in [json_value::lalr::parse(text), json_value::ll1::parse(text), json_value::descent::parse(text)] {
        ensure!(value? == expected, "the values differ");
    }
    serde_json::from_str::<IgnoredAny>(text)?;
    Ok(json_check::lalr::parse(text).and(json_check::ll1::parse(text)).and(json_check::descent::parse(text))?)
}
