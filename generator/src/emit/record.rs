//! Template values, built directly: serde's derive would add to every user's build.

use tera::value::Key;
use tera::{Map, Value};

/// A map from these names to these values.
macro_rules! record {
    ($($name:ident: $value:expr),* $(,)?) => {
        $crate::emit::record::from_fields(&mut [$((stringify!($name), tera::Value::from($value))),*])
    };
}
pub(super) use record;

/// It takes a slice so that it is compiled once, and not for each number of fields.
pub(super) fn from_fields(fields: &mut [(&'static str, Value)]) -> Value {
    let mut map = Map::with_capacity(fields.len());
    for (name, value) in fields {
        map.insert(Key::Str(name), std::mem::replace(value, Value::from(())));
    }
    map.into()
}
