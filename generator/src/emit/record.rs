//! Template values, built directly: serde's derive would add to every user's build.

/// A map from these names to these values.
macro_rules! record {
    ($($name:ident: $value:expr),* $(,)?) => {
        tera::Value::from(tera::Map::from_iter([
            $((tera::value::Key::Str(stringify!($name)), tera::Value::from($value))),*
        ]))
    };
}
pub(super) use record;
