//! Puts each value in its table, and refuses whatever is defined twice.

use std::borrow::Cow;
use std::collections::btree_map::{BTreeMap, Entry};
use std::mem;

use crate::value::{Origin, Table, Value};

/// A key with its dots. Most have none, and then it allocates nothing.
pub struct Key<'a> {
    parents: Vec<Cow<'a, str>>,
    last: Cow<'a, str>,
}

impl<'a> Key<'a> {
    pub fn new(name: Cow<'a, str>) -> Self {
        Self { parents: Vec::new(), last: name }
    }

    pub fn then(mut self, name: Cow<'a, str>) -> Self {
        self.parents.push(mem::replace(&mut self.last, name));
        self
    }

    /// `key = value`, in that table.
    pub fn define(self, value: Value<'a>, mut table: &mut Table<'a>) -> Result<(), String> {
        for name in self.parents {
            table = match table.entries.entry(name.clone()).or_insert_with(|| Value::empty_table(Origin::Dotted)) {
                Value::Table(inner) if matches!(inner.origin, Origin::Dotted | Origin::Implied) => inner,
                _ => return Err(defined_twice(&name)),
            };
            table.origin = Origin::Dotted;
        }
        match table.entries.entry(self.last) {
            Entry::Vacant(entry) => entry.insert(value),
            Entry::Occupied(entry) => return Err(defined_twice(entry.key())),
        };
        Ok(())
    }

    /// The place that a header with this key names.
    fn entry<'t>(&self, mut table: &'t mut Table<'a>) -> Result<Entry<'t, Cow<'a, str>, Value<'a>>, String> {
        for name in &self.parents {
            let value = table.entries.entry(name.clone()).or_insert_with(|| Value::empty_table(Origin::Implied));
            table = open_table(value).ok_or_else(|| defined_twice(name))?;
        }
        Ok(table.entries.entry(self.last.clone()))
    }
}

#[derive(Default)]
pub struct Document<'a> {
    root: Table<'a>,
    /// The last header, and its table. That is kept out of `root`, so that a pair need not look for it.
    section: Option<(Key<'a>, Table<'a>)>,
}

impl<'a> Document<'a> {
    pub fn insert(&mut self, key: Key<'a>, value: Value<'a>) -> Result<(), String> {
        key.define(value, self.section.as_mut().map_or(&mut self.root, |(_, table)| table))
    }

    /// `[key]`.
    pub fn start_table(&mut self, key: Key<'a>) -> Result<(), String> {
        self.end_section();
        let table = match key.entry(&mut self.root)?.or_insert_with(|| Value::empty_table(Origin::Implied)) {
            Value::Table(table) if table.origin == Origin::Implied => table,
            _ => return Err(defined_twice(&key.last)),
        };
        self.section = Some((key, Table { entries: mem::take(&mut table.entries), origin: Origin::Header }));
        Ok(())
    }

    /// `[[key]]`.
    pub fn start_array_table(&mut self, key: Key<'a>) -> Result<(), String> {
        self.end_section();
        let entry = key.entry(&mut self.root)?;
        let is_new = matches!(entry, Entry::Vacant(_));
        let value = entry.or_insert(Value::Array(Vec::new()));
        let is_open = is_new || open_table(value).is_some();
        match value {
            Value::Array(items) if is_open => items.push(Value::empty_table(Origin::Header)),
            _ => return Err(defined_twice(&key.last)),
        }
        self.section = Some((key, Table { entries: BTreeMap::new(), origin: Origin::Header }));
        Ok(())
    }

    pub fn finish(mut self) -> Table<'a> {
        self.end_section();
        self.root
    }

    fn end_section(&mut self) {
        if let Some((key, table)) = self.section.take()
            && let Ok(Entry::Occupied(entry)) = key.entry(&mut self.root)
            && let Some(place) = open_table(entry.into_mut())
        {
            *place = table;
        }
    }
}

/// The table that a header may add to: the value itself, or the last of an array of tables.
fn open_table<'t, 'a>(value: &'t mut Value<'a>) -> Option<&'t mut Table<'a>> {
    let value = match value {
        Value::Array(items) => items.last_mut()?,
        other => other,
    };
    match value {
        Value::Table(table) if table.origin != Origin::Inline => Some(table),
        _ => None,
    }
}

fn defined_twice(name: &str) -> String {
    format!("the key {name:?} is already defined")
}
