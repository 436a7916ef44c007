//! JSON actions that build a tree.

use super::{Actions, Fold};
use crate::checksum::Checksum;

pub enum Value<'input> {
    Null,
    Boolean(bool),
    Number(&'input str),
    String(&'input str),
    Array(Elements<'input>),
    Object(Members<'input>),
}

pub type Elements<'input> = Vec<Value<'input>>;
pub type Members<'input> = Vec<(&'input str, Value<'input>)>;

pub struct Tree;

impl<'input> Actions<'input> for Tree {
    type Value = Value<'input>;
    type Elements = Elements<'input>;
    type Members = Members<'input>;

    #[inline]
    fn null() -> Self::Value {
        Value::Null
    }

    #[inline]
    fn boolean(value: bool) -> Self::Value {
        Value::Boolean(value)
    }

    #[inline]
    fn number(text: &'input str) -> Self::Value {
        Value::Number(text)
    }

    #[inline]
    fn string(text: &'input str) -> Self::Value {
        Value::String(text)
    }

    #[inline]
    fn no_elements() -> Self::Elements {
        Vec::new()
    }

    #[inline]
    fn element(mut elements: Self::Elements, value: Self::Value) -> Self::Elements {
        elements.push(value);
        elements
    }

    #[inline]
    fn array(elements: Self::Elements) -> Self::Value {
        Value::Array(elements)
    }

    #[inline]
    fn no_members() -> Self::Members {
        Vec::new()
    }

    #[inline]
    fn member(mut members: Self::Members, key: &'input str, value: Self::Value) -> Self::Members {
        members.push((key, value));
        members
    }

    #[inline]
    fn object(members: Self::Members) -> Self::Value {
        Value::Object(members)
    }
}

/// Replays the tree through [`Fold`], so that both modes give the same checksum.
impl Checksum for Value<'_> {
    fn checksum(&self) -> u64 {
        match self {
            Value::Null => Fold::null(),
            Value::Boolean(value) => Fold::boolean(*value),
            Value::Number(text) => Fold::number(text),
            Value::String(text) => Fold::string(text),
            Value::Array(elements) => {
                let values = elements.iter().map(Value::checksum);
                Fold::array(values.fold(Fold::no_elements(), Fold::element))
            }
            Value::Object(members) => {
                let add = |sum, (key, value): &(&str, Value)| Fold::member(sum, key, value.checksum());
                Fold::object(members.iter().fold(Fold::no_members(), add))
            }
        }
    }
}
