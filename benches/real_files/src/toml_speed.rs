//! `examples/toml`, against the toml crate.

use anyhow::{Context, Result, ensure};
use toml::datetime::Datetime;
use toml::value::{Table, Value};
use toml_crate::de::DeTable;
use toml_crate::value::Offset;

use crate::files::File;
use crate::race::{Race, consume, milliseconds, ratio};

pub fn print(mut files: Vec<File>, race: Race) -> Result<()> {
    if files.is_empty() {
        println!("No files were named, so the input is this benchmark's Cargo.lock.\n");
        files.push(File { name: "Cargo.lock".into(), bytes: include_bytes!("../../Cargo.lock").into() });
    }
    println!("| file | bytes | `examples/toml` | over `Table` | over `DeTable` |\n|---|--:|--:|--:|--:|");
    for file in &files {
        let (name, text) = (&file.name, file.text()?);
        let expected = text.parse().with_context(|| format!("the toml crate refuses {name}"))?;
        let table = toml::parse(text).with_context(|| format!("the example refuses {name}"))?;
        ensure!(is_same_table(&table, &expected), "{name}: the tables differ");
        // A small file is read many times in a round, as the clock is too coarse for it.
        let repeats = 200_000_usize.div_ceil(text.len().max(200));
        let repeat = |work: &dyn Fn()| (0..repeats).for_each(|_| work());
        let [ours, owned, borrowed] = race.best([
            &|| repeat(&|| consume(toml::parse(text))),
            &|| repeat(&|| consume(text.parse::<toml_crate::Table>())),
            &|| repeat(&|| consume(DeTable::parse(text))),
        ]);
        let time = milliseconds(ours / u32::try_from(repeats)?);
        println!("| {name} | {} | {time} | {} | {} |", text.len(), ratio(ours, owned), ratio(ours, borrowed));
    }
    Ok(())
}

fn is_same_table(ours: &Table, theirs: &toml_crate::Table) -> bool {
    ours.entries.len() == theirs.len()
        && ours.entries.iter().all(|(key, value)| theirs.get(&**key).is_some_and(|other| is_same(value, other)))
}

fn is_same(ours: &Value, theirs: &toml_crate::Value) -> bool {
    match ours {
        Value::String(text) => theirs.as_str() == Some(text),
        Value::Integer(number) => theirs.as_integer() == Some(*number),
        Value::Float(number) => theirs.as_float().is_some_and(|other| other.total_cmp(number).is_eq()),
        Value::Boolean(truth) => theirs.as_bool() == Some(*truth),
        Value::Datetime(moment) => theirs.as_datetime().is_some_and(|other| is_same_moment(moment, other)),
        Value::Array(items) => theirs.as_array().is_some_and(|others| {
            items.len() == others.len() && items.iter().zip(others).all(|(item, other)| is_same(item, other))
        }),
        Value::Table(table) => theirs.as_table().is_some_and(|other| is_same_table(table, other)),
    }
}

fn is_same_moment(ours: &Datetime, theirs: &toml_crate::value::Datetime) -> bool {
    let their_time = theirs.time.map(|it| (it.hour, it.minute, it.second.unwrap_or(0), it.nanosecond.unwrap_or(0)));
    let their_offset = theirs.offset.map(|offset| match offset {
        Offset::Z => 0,
        Offset::Custom { minutes } => minutes,
    });
    ours.date.map(|it| (it.year, it.month, it.day)) == theirs.date.map(|it| (it.year, it.month, it.day))
        && ours.time.map(|it| (it.hour, it.minute, it.second, it.nanosecond)) == their_time
        && ours.offset_minutes == their_offset
}
