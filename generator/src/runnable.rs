//! Finds faults that allow tables to be built, but would keep a parser from working.

use crate::analysis::{Analysis, Tables};
use crate::base::ConcatMap;
use crate::grammar::{Control, Grammar, LexRule, Piece, Recovery, TokenSource};
use crate::source::{Diagnostics, Span};
use crate::tree::kinds::Kinds;
use crate::tree::roles::Roles;
use crate::{glr_faults, ll, lr};

impl Analysis {
    /// Reports what would keep a parser with these tables from working.
    pub fn check_runnable(&self, diagnostics: &mut Diagnostics) {
        let grammar = &self.grammar;
        let splits = self.bottom_up().is_some_and(|table| lr::compact::keeps_conflicts(grammar, table));
        for (span, piece) in grammar.actions.iter().concat_map(|action| &action.pieces) {
            if *piece == Piece::Control(Control::ClearLookahead) && grammar.recovery() != Recovery::Rules {
                diagnostics.error(*span, "`yyclearin` is only for grammars that recover by `error` rules");
            } else if *piece == Piece::Control(Control::ClearLookahead) && splits {
                diagnostics
                    .error(*span, "a GLR parser with conflicts cannot have `yyclearin`")
                    .note("an action waits while the parse is split, and the next token has been taken by then");
            }
        }
        if let Some(declared) = grammar.settings.pure_actions {
            check_purity(grammar, declared, diagnostics);
        }
        if let Some(tree) = grammar.settings.tree {
            let kinds = Kinds::new(grammar);
            if !Roles::new(grammar, &kinds).fit(&kinds) {
                diagnostics.error(tree.span, "this grammar has too many kinds of node and names of values for a tree");
            }
        }
        match &self.tables {
            Tables::BottomUp(table) if splits => {
                let mut faults = Diagnostics::default();
                glr_faults::check(grammar, &self.sets, &mut faults);
                if !faults.has_errors() {
                    // A loop that only default reductions make is on a token that is an error anyway.
                    let mut rest = lr::splits::take_out(table).0;
                    rest.decisions.iter_mut().filter(|it| it.uses_lookahead).for_each(|it| it.default = None);
                    lr::termination::check(grammar, &rest, diagnostics);
                }
                diagnostics.append(faults);
            }
            Tables::BottomUp(table) => lr::termination::check(grammar, table, diagnostics),
            Tables::TopDown(_) => ll::check_features(grammar, diagnostics),
        }
    }
}

/// Reports the effects that can be seen in a grammar which says that it has none.
fn check_purity(grammar: &Grammar, declared: Span, diagnostics: &mut Diagnostics) {
    const WHY: &str = "after an error, `parse_recovering` would run all of the grammar's code again";
    if let Some(param) = grammar.settings.params.iter().find(|param| param.is_mutable()) {
        diagnostics
            .error(declared, format!("actions are not pure if they can change `{}`", param.name))
            .related(param.span, "they get a `&mut` to this")
            .note(WHY);
    }
    if let Some(code) = grammar.lexicon.rules.iter().concat_map(LexRule::code).next() {
        diagnostics
            .error(declared, "`actions.pure` is not for a grammar whose lexer runs code")
            .related(grammar.actions[code].span, "the lexer runs this")
            .note(WHY);
    }
    if grammar.lexicon.source != TokenSource::Patterns {
        diagnostics.error(declared, "`actions.pure` needs a generated lexer").note("other tokens are read only once");
    }
}
