//! Runs the parsers of `grammars/`. The tests in `each_kind/` run once for each kind of parser,
//! and those in `each_table_kind.rs` for the kinds that keep their stack on the heap.

#![allow(clippy::duplicate_mod)]

#[path = "."]
mod lalr {
    use grmgen_tests::lalr as parsers;
    mod each_kind;
    mod each_table_kind;
}

#[path = "."]
mod ll1 {
    use grmgen_tests::ll1 as parsers;
    mod each_kind;
    mod each_table_kind;
}

#[path = "."]
mod descent {
    use grmgen_tests::descent as parsers;
    mod each_kind;
}

mod agreement;
mod call_stack;
mod error_rules;
mod failed_actions;
mod glr;
mod lr_family;
