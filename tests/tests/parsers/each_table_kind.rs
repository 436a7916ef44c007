//! What needs a stack on the heap.

use super::parsers::{depth, lists};

const MILLION: usize = 1_000_000;

#[test]
fn a_million_nested_brackets() {
    let text = "(".repeat(MILLION) + &")".repeat(MILLION);
    assert_eq!(depth::NestedParser::new().parse(&text).unwrap(), MILLION);
    assert_eq!(depth::NestedParser::new().parse(&text[..text.len() - 1]).unwrap_err().expected(), ["`)`"]);
    assert!(lists::parse(&"[".repeat(MILLION)).unwrap_err().is_incomplete());
}

#[test]
fn a_right_recursive_list_of_a_million() {
    assert_eq!(depth::ChainParser::new().parse(&"x".repeat(MILLION)).unwrap(), MILLION);
}
