//! One side of a conflict's example.

use super::derivation::Derivation;
use crate::grammar::Grammar;
use crate::lr::Item;

/// One of the two things that the parser could do, and a derivation in which that is right.
pub struct Reading {
    /// At the end of its rule for a reduction, before the token for a shift.
    pub item: Item,
    pub derivation: Derivation,
}

impl Reading {
    /// What the parser does, to follow "if the parser".
    pub fn action(&self, grammar: &Grammar) -> String {
        if self.item.rest(grammar).is_empty() {
            format!("ends {}", grammar.production(self.item.rule).quoted())
        } else {
            "shifts".to_owned()
        }
    }
}
