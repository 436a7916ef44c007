//! From a lexer's rules to one deterministic automaton, which the checks on patterns, the generated
//! lexer and the interpreter all use.
//!
//! Patterns become an NFA (Thompson, 1968), their characters fall into classes, and the subset
//! construction (Rabin and Scott, 1959) does the rest.

mod alphabet;
mod dfa;
mod expression;
mod groups;
pub mod keywords;
mod nfa;
mod tables;

pub use alphabet::ClassId;
pub use dfa::{Dfa, StateId};
pub use expression::{expression, parse};
pub use nfa::TooLarge;
pub use tables::{RuleTable, Tables};

use crate::base::CollectVec;
use crate::grammar::Lexicon;

/// The automaton of all rules, numbered as they are, with a start for each mode.
pub fn automaton(lexicon: &Lexicon) -> Result<Dfa, TooLarge> {
    let expressions = lexicon.rules.iter().map(|rule| expression(&rule.matcher, lexicon.encoding)).collect_vec();
    let rules_in =
        |mode| (0..expressions.len()).filter(|&rule| lexicon.rules[rule].modes.contains(&mode)).collect_vec();
    Dfa::with_starts(&expressions, &lexicon.modes.ids().map(rules_in).collect_vec())
}
