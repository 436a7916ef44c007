//! JSON, as in RFC 8259. Strings and numbers are checked but not decoded, since that work is the
//! same for every parser.

mod fold;
mod input;
mod token;
pub mod tree;

pub use fold::Fold;
pub use input::input;
pub use token::{TextToken, Token};
pub use tree::Tree;

/// What a parser does with each construct. There is one implementation for each mode.
pub trait Actions<'input> {
    type Value;
    type Elements;
    type Members;

    fn null() -> Self::Value;
    fn boolean(value: bool) -> Self::Value;
    fn number(text: &'input str) -> Self::Value;
    fn string(text: &'input str) -> Self::Value;

    fn no_elements() -> Self::Elements;
    fn element(elements: Self::Elements, value: Self::Value) -> Self::Elements;
    fn array(elements: Self::Elements) -> Self::Value;

    fn no_members() -> Self::Members;
    fn member(members: Self::Members, key: &'input str, value: Self::Value) -> Self::Members;
    fn object(members: Self::Members) -> Self::Value;
}
