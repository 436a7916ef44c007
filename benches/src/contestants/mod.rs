//! The contestants. To add a parser, write a module with a function for each
//! workload and mode, as [`by_hand`] has, and give it a line in [`CONTESTANTS`].
//! [`bison`] stands apart, as it has to be compiled first.

pub mod bison;
mod by_hand;
mod grmgen;
mod lalrpop;
mod logos_alone;
mod lrpar;
pub mod sql;
mod sql_slow_to_build;
#[cfg(test)]
mod tests;

use anyhow::Result;

use crate::measure::{self, Sample};
use crate::workloads::{Mode, Workload};

pub struct Contestant {
    pub name: &'static str,
    pub run: fn(Workload, Mode, &str) -> Result<Sample>,
}

/// A contestant from a module with four functions `fn(&str) -> Result<impl Checksum>`.
macro_rules! parser {
    ($name:expr, $($module:ident)::+) => {
        Contestant {
            name: $name,
            run: |workload, mode, input| match (workload, mode) {
                (Workload::Json, Mode::Fold) => measure::parser(input, $($module)::+::json_fold),
                (Workload::Json, Mode::Tree) => measure::parser(input, $($module)::+::json_tree),
                (Workload::Expr, Mode::Fold) => measure::parser(input, $($module)::+::expr_fold),
                (Workload::Expr, Mode::Tree) => measure::parser(input, $($module)::+::expr_tree),
            },
        }
    };
}

/// The contestant that ratios refer to.
pub const BASELINE: &str = "by-hand";

pub const CONTESTANTS: &[Contestant] = &[
    logos_alone::CONTESTANT,
    parser!(BASELINE, by_hand),
    parser!("grmgen-lalr", grmgen::lalr),
    parser!("grmgen-ll1", grmgen::ll1),
    parser!("grmgen-descent", grmgen::descent),
    parser!("lalrpop-table", lalrpop::table_driven),
    parser!("lalrpop-ascent", lalrpop::recursive_ascent),
    parser!("lrpar", lrpar),
];
