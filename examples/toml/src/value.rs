//! TOML values, which borrow from the source.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::mem;

use crate::datetime::Datetime;

#[derive(Debug, PartialEq)]
pub enum Value<'a> {
    String(Cow<'a, str>),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    Datetime(Datetime),
    Array(Vec<Value<'a>>),
    Table(Table<'a>),
}

#[derive(Debug, Default)]
pub struct Table<'a> {
    pub entries: BTreeMap<Cow<'a, str>, Value<'a>>,
    pub(crate) origin: Origin,
}

/// How a table came to be, which decides what may add to it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Origin {
    /// `{ … }`.
    #[default]
    Inline,
    /// `a`, in `a.b = 1`.
    Dotted,
    /// `a`, in `[a.b]`. It can still be defined.
    Implied,
    /// `b`, in `[a.b]` or `[[a.b]]`.
    Header,
}

impl PartialEq for Table<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.entries == other.entries
    }
}

impl Value<'_> {
    pub(crate) fn empty_table(origin: Origin) -> Self {
        Self::Table(Table { entries: BTreeMap::new(), origin })
    }

    fn move_nested_to(&mut self, pending: &mut Vec<Self>) {
        let nests = |value: &Self| matches!(value, Self::Array(_) | Self::Table(_));
        match self {
            Self::Array(items) => pending.extend(items.drain(..).filter(nests)),
            Self::Table(table) => pending.extend(mem::take(&mut table.entries).into_values().filter(nests)),
            _ => {}
        }
    }
}

/// The parser takes any depth, so dropping a value must not recurse either.
impl Drop for Value<'_> {
    fn drop(&mut self) {
        let mut pending = Vec::new();
        self.move_nested_to(&mut pending);
        while let Some(mut value) = pending.pop() {
            value.move_nested_to(&mut pending);
        }
    }
}
