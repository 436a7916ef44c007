//! Puts each value in its table, and refuses whatever is defined twice.

use std::borrow::Cow;
use std::collections::btree_map::Entry;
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
}

#[derive(Default)]
pub struct Document<'a> {
    root: Table<'a>,
    /// The tables that the last header names, from the outermost. Their entries are kept here for now, so that a pair
    /// need not look for its table, nor a header for those that it shares with the last.
    open: Vec<(Cow<'a, str>, Table<'a>)>,
}

impl<'a> Document<'a> {
    pub fn insert(&mut self, key: Key<'a>, value: Value<'a>) -> Result<(), String> {
        key.define(value, self.innermost())
    }

    /// `[key]`.
    pub fn start_table(&mut self, Key { parents, last }: Key<'a>) -> Result<(), String> {
        let place = self.open_parents(parents)?.entries.entry(last.clone());
        let entries = match place.or_insert_with(|| Value::empty_table(Origin::Implied)) {
            Value::Table(table) if table.origin == Origin::Implied => {
                table.origin = Origin::Header;
                mem::take(&mut table.entries)
            }
            _ => return Err(defined_twice(&last)),
        };
        self.open.push((last, Table { entries, ..Table::default() }));
        Ok(())
    }

    /// `[[key]]`.
    pub fn start_array_table(&mut self, Key { parents, last }: Key<'a>) -> Result<(), String> {
        let place = self.open_parents(parents)?.entries.entry(last.clone());
        let is_new = matches!(place, Entry::Vacant(_));
        let value = place.or_insert_with(|| Value::Array(Vec::new()));
        let is_open = is_new || open_table(value).is_some();
        match value {
            Value::Array(items) if is_open => items.push(Value::empty_table(Origin::Header)),
            _ => return Err(defined_twice(&last)),
        }
        self.open.push((last, Table::default()));
        Ok(())
    }

    pub fn finish(mut self) -> Table<'a> {
        self.close_to(0);
        self.root
    }

    fn innermost(&mut self) -> &mut Table<'a> {
        self.open.last_mut().map_or(&mut self.root, |(_, table)| table)
    }

    /// Leaves just these tables open, and gives the last.
    fn open_parents(&mut self, parents: Vec<Cow<'a, str>>) -> Result<&mut Table<'a>, String> {
        let shared = self.open.iter().zip(&parents).take_while(|((open, _), name)| open == *name).count();
        self.close_to(shared);
        for name in parents.into_iter().skip(shared) {
            let place = self.innermost().entries.entry(name.clone());
            let table = open_table(place.or_insert_with(|| Value::empty_table(Origin::Implied)));
            let entries = mem::take(&mut table.ok_or_else(|| defined_twice(&name))?.entries);
            self.open.push((name, Table { entries, ..Table::default() }));
        }
        Ok(self.innermost())
    }

    fn close_to(&mut self, depth: usize) {
        while self.open.len() > depth
            && let Some((name, table)) = self.open.pop()
            && let Some(place) = self.innermost().entries.get_mut(&name).and_then(open_table)
        {
            place.entries = table.entries;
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
