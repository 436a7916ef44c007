//! Which classes of grammar a grammar is in.
//!
//! All are read off one set of LR(0) states where that can be done. The two that can take far longer
//! than the grammar's own parser, LR(1) and LL(1) after rewriting, get steps in proportion to those states.

use grmgen::grammar::{Grammar, ParserKind, Sets};
use grmgen::lr::{Automaton, Table, Verdict};
use grmgen::{ll, lr};

/// What even the smallest grammar may spend on each of the two: about a twentieth of a second.
const LEAST_STEPS: usize = 200_000;
const STEPS_FOR_EACH_TRANSITION: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Membership {
    Yes,
    /// It has conflicts, and its precedence declarations settle them all.
    WithPrecedence,
    No,
    /// It would take too long to tell.
    Unknown,
}

impl Membership {
    pub fn word(self) -> &'static str {
        match self {
            Self::Yes => "yes",
            Self::WithPrecedence => "with precedence",
            Self::No => "no",
            Self::Unknown => "unknown",
        }
    }

    fn of(is_member: bool) -> Self {
        if is_member { Self::Yes } else { Self::No }
    }
}

pub struct Class {
    /// In JSON.
    pub key: &'static str,
    pub title: &'static str,
    pub membership: Membership,
}

/// `table` is that of the grammar's own parser, which is reused if it is of IELR(1) or LR(1).
pub fn classes(grammar: &Grammar, sets: &Sets, table: Option<&Table>) -> [Class; 6] {
    let [rewritten, lr0, slr, lalr, lr1] = match lr::construct(grammar, sets, ParserKind::Slr) {
        Ok(automaton) => by_automaton(grammar, sets, automaton, table),
        Err(lr::TooLarge) => {
            let rewritten = top_down(grammar, sets, &ll::Verdicts::new(grammar, sets), LEAST_STEPS);
            [rewritten, Membership::Unknown, Membership::Unknown, Membership::Unknown, Membership::Unknown]
        }
    };
    [
        ("ll1", "LL(1) as written", Membership::of(sets.is_ll1(grammar))),
        ("ll1_rewritten", "LL(1) after rewriting", rewritten),
        ("lr0", "LR(0)", lr0),
        ("slr", "SLR(1)", slr),
        ("lalr", "LALR(1)", lalr),
        ("lr1", "LR(1)", lr1),
    ]
    .map(|(key, title, membership)| Class { key, title, membership })
}

/// LL(1) after rewriting, LR(0), SLR(1), LALR(1) and LR(1), from the automaton of SLR(1).
fn by_automaton(grammar: &Grammar, sets: &Sets, mut automaton: Automaton, own: Option<&Table>) -> [Membership; 5] {
    let transitions: usize = automaton.states.iter().map(|state| state.shifts.len() + state.gotos.len()).sum();
    let most_steps = LEAST_STEPS + STEPS_FOR_EACH_TRANSITION * transitions;
    let is_clear =
        |state: &lr::State| state.reductions.is_empty() || state.reductions.len() == 1 && state.shifts.is_empty();
    let lr0 = Membership::of(automaton.states.iter().all(is_clear));
    let slr = bottom_up(&Table::resolve(grammar, automaton.clone()));

    lr::assign_lalr(grammar, sets, &mut automaton);
    let table = Table::resolve(grammar, automaton.clone());
    let lalr = bottom_up(&table);
    let lr1 = match own.filter(|_| matches!(grammar.settings.table_kind(), ParserKind::Ielr | ParserKind::Lr1)) {
        Some(own) => bottom_up(own),
        None if automaton.states.iter().all(|state| is_settled_in_any_context(grammar, state)) => lalr,
        None if has_lasting_conflict(grammar, sets, table) => Membership::No,
        // IELR(1) has a conflict only if canonical LR(1) has, and is far smaller.
        None => lr::construct_ielr(grammar, sets, automaton.clone(), most_steps)
            .map_or(Membership::Unknown, |split| bottom_up(&Table::resolve(grammar, split))),
    };

    let verdicts = ll::Verdicts::of_automaton(grammar, sets, &automaton);
    let rewritten = match lr1 {
        // A top-down parser runs each action where a bottom-up one would, and knows no more there.
        Membership::No => Membership::No,
        _ if grammar.settings.parser.is_top_down() => top_down(grammar, sets, &verdicts, usize::MAX),
        _ => top_down(grammar, sets, &verdicts, most_steps),
    };
    [rewritten, lr0, slr, lalr, lr1]
}

/// Whether precedence leaves one action for each token, whichever of the reductions have that token.
/// Then no split of the state has a conflict, and some split still needs each of its precedences.
fn is_settled_in_any_context(grammar: &Grammar, state: &lr::State) -> bool {
    state.contested_tokens(grammar).iter().all(|token| {
        let rivals = state.reductions.iter().filter(|reduction| reduction.lookahead.contains(token));
        let verdicts = rivals.map(|reduction| lr::verdict(grammar, reduction.rule, token));
        // A rule that takes the shift away leaves the later ones unopposed, so only the last may.
        let mut standing = verdicts.skip_while(|&verdict| verdict == Some(Verdict::Shift));
        state.shift(token).is_some() && standing.next() != Some(None) && standing.next().is_none()
    })
}

/// Merging states never makes a shift/reduce conflict. So LR(1) has it too, if the token can follow
/// the rule by the shifts that precedence has left.
fn has_lasting_conflict(grammar: &Grammar, sets: &Sets, mut table: Table) -> bool {
    lr::assign_lalr(grammar, sets, &mut table.automaton);
    table.conflicts.iter().filter(|conflict| conflict.shifts).any(|conflict| {
        let mut reductions = table.automaton.states[conflict.state].reductions.iter();
        reductions.any(|found| found.lookahead.contains(conflict.token) && conflict.rules.contains(&found.rule))
    })
}

fn top_down(grammar: &Grammar, sets: &Sets, verdicts: &ll::Verdicts, most_steps: usize) -> Membership {
    match ll::construct_within(grammar, sets, verdicts, most_steps) {
        Ok(table) if !table.conflicts.is_empty() => Membership::No,
        Ok(table)
            if table
                .choices
                .iter()
                .flat_map(|choices| &choices.settled)
                .any(|settled| lr::verdict(grammar, settled.rule, settled.token).is_some()) =>
        {
            Membership::WithPrecedence
        }
        Ok(_) => Membership::Yes,
        Err(ll::Failure::TooLarge) => Membership::Unknown,
        Err(_) => Membership::No,
    }
}

fn bottom_up(table: &Table) -> Membership {
    if !table.conflicts.is_empty() {
        Membership::No
    } else if table.decisions.iter().all(|decisions| decisions.resolutions.is_empty()) {
        Membership::Yes
    } else {
        Membership::WithPrecedence
    }
}
