//! The ways in which top-down analysis can fail.

use super::table::Table;
use crate::grammar::NonterminalId;

/// Why a grammar has no top-down parser.
pub enum Failure {
    /// These lead back to themselves without taking a token, in a way that cannot become a loop.
    Recursion(Vec<NonterminalId>),
    /// The choices that stay unclear, in the form that is closest to the grammar as written.
    Conflicts(Table),
    TooLarge,
}
