//! Runs the parsers of `grammars/`. The tests in `each_kind/` run once for each kind of parser.

#![allow(clippy::duplicate_mod)]

#[path = "."]
mod lalr {
    use grmgen_tests::lalr as parsers;
    mod each_kind;
}

#[path = "."]
mod ll1 {
    use grmgen_tests::ll1 as parsers;
    mod each_kind;
}

mod agreement;
mod error_rules;
mod lr_family;
