//! Names `%contextual` as the cure for a token that never wins, where the parser can tell it from its rivals.
//!
//! In `pair : KEY '=' INT`, the digits of an `INT` may also be a `KEY`. But no state of the LALR(1) automaton has an
//! action on both, and a state's actions cover all that any kind of parser could take there.

use crate::analysis::Analysis;
use crate::base::{CollectVec, Order};
use crate::expand::Loser;
use crate::grammar::{Grammar, ParserKind, TokenId};
use crate::limits;
use crate::lr::{self, State};
use crate::source::Diagnostics;

pub fn add(losers: &[Loser], analysis: &Analysis, diagnostics: &mut Diagnostics) {
    let Analysis { grammar, sets, .. } = analysis;
    if losers.is_empty() {
        return;
    }
    let Ok(automaton) = lr::construct(grammar, sets, ParserKind::Lalr) else { return };
    for loser in losers.iter().take(limits::DIAGNOSTICS_SHOWN) {
        let mut states = automaton.states.iter().filter(|state| can_take(state, loser.token)).peekable();
        let is_cured = states.peek().is_some()
            && !loser.winners.iter().any(|&winner| is_of_layout(grammar, winner))
            && states.all(|state| !loser.winners.iter().any(|&winner| can_take(state, winner)));
        if is_cured {
            let mut winners = loser.winners.clone();
            winners.order();
            winners.dedup();
            let names: Vec<_> = winners.iter().map(|&winner| grammar.tokens[winner].written()).collect_vec();
            diagnostics
                .get_mut(loser.warning)
                .help(format!("the parser never expects both at once, so declare `%contextual {}`", names.join(" ")));
        }
    }
}

fn can_take(state: &State, token: TokenId) -> bool {
    state.shift(token).is_some() || state.reductions.iter().any(|reduction| reduction.lookahead.contains(token))
}

fn is_of_layout(grammar: &Grammar, token: TokenId) -> bool {
    grammar.lexicon.layout.as_ref().is_some_and(|layout| layout.tokens().any(|own| own == token))
}
