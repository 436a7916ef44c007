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

    /// Whether it holds other values.
    fn nests(&self) -> bool {
        match self {
            Self::Array(items) => !items.is_empty(),
            Self::Table(table) => !table.entries.is_empty(),
            _ => false,
        }
    }

    /// Drops what it holds, but moves to `deeper` what is more than so many levels down.
    fn clear(&mut self, levels: usize, deeper: &mut Vec<Self>) {
        let drop_inner = |mut inner: Self| match levels {
            _ if !inner.nests() => {}
            0 => deeper.push(inner),
            _ => inner.clear(levels - 1, deeper),
        };
        match self {
            Self::Array(items) => items.drain(..).for_each(drop_inner),
            Self::Table(table) => mem::take(&mut table.entries).into_values().for_each(drop_inner),
            _ => {}
        }
    }

    fn clear_all(&mut self) {
        const LEVELS: usize = 16;
        let mut deeper = Vec::new();
        self.clear(LEVELS, &mut deeper);
        while let Some(mut value) = deeper.pop() {
            value.clear(LEVELS, &mut deeper);
        }
    }
}

/// The parser takes any depth, so dropping a value must not recurse without bound either.
impl Drop for Value<'_> {
    #[inline]
    fn drop(&mut self) {
        if self.nests() {
            self.clear_all();
        }
    }
}
