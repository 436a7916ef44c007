//! The other bottom-up constructions.

use grmgen_tests::{ielr, lr1, slr};

#[test]
fn ielr_and_lr1_keep_apart_what_lalr_merges() {
    for (text, value) in [("acd", 1), ("bcd", 2), ("ace", 2), ("bce", 1)] {
        assert_eq!((ielr::not_lalr::parse(text).unwrap(), lr1::not_lalr::parse(text).unwrap()), (value, value));
    }
}

#[test]
fn slr_has_exact_errors_too() {
    assert_eq!(slr::lists::parse("[1 + 2]").unwrap(), "[3]@0..7");
    assert_eq!(slr::lists::parse("1 ]").unwrap_err().expected(), ["`+`", "end of input"]);
}
