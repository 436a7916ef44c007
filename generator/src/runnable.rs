//! Finds faults that allow tables to be built, but would keep a parser from working.

use crate::analysis::{Analysis, Tables};
use crate::grammar::{Control, Piece, Recovery};
use crate::source::Diagnostics;
use crate::{ll, lr};

impl Analysis {
    /// Reports what would keep a parser with these tables from working.
    pub fn check_runnable(&self, diagnostics: &mut Diagnostics) {
        let grammar = &self.grammar;
        for (span, piece) in grammar.actions.iter().flat_map(|action| &action.pieces) {
            if *piece == Piece::Control(Control::ClearLookahead) && grammar.recovery() != Recovery::Rules {
                diagnostics.error(*span, "`yyclearin` is only for grammars that recover by `error` rules");
            }
        }
        match &self.tables {
            Tables::BottomUp(table) => lr::termination::check(grammar, table, diagnostics),
            Tables::TopDown(_) => ll::check_features(grammar, diagnostics),
        }
    }
}
