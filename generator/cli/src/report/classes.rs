//! Which classes of grammar a grammar is in.

use grmgen::grammar::{Grammar, ParserKind, Sets};
use grmgen::{ll, lr};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Membership {
    Yes,
    /// It has conflicts, and its precedence declarations settle them all.
    WithPrecedence,
    No,
    /// The tables would be too large.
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

pub fn classes(grammar: &Grammar, sets: &Sets) -> [Class; 6] {
    let lalr = bottom_up(grammar, sets, ParserKind::Lalr);
    // IELR(1) has a conflict only if canonical LR(1) has, and is far smaller.
    let lr1 = if lalr == Membership::Yes { lalr } else { bottom_up(grammar, sets, ParserKind::Ielr) };
    [
        ("ll1", "LL(1) as written", Membership::of(sets.is_ll1(grammar))),
        ("ll1_rewritten", "LL(1) after rewriting", top_down(grammar, sets)),
        ("lr0", "LR(0)", lr0(grammar, sets)),
        ("slr", "SLR(1)", bottom_up(grammar, sets, ParserKind::Slr)),
        ("lalr", "LALR(1)", lalr),
        ("lr1", "LR(1)", lr1),
    ]
    .map(|(key, title, membership)| Class { key, title, membership })
}

fn top_down(grammar: &Grammar, sets: &Sets) -> Membership {
    match ll::construct(grammar, sets, &ll::Verdicts::new(grammar, sets)) {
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

fn lr0(grammar: &Grammar, sets: &Sets) -> Membership {
    let is_clear =
        |state: &lr::State| state.reductions.is_empty() || state.reductions.len() == 1 && state.shifts.is_empty();
    lr::construct(grammar, sets, ParserKind::Slr)
        .map_or(Membership::Unknown, |automaton| Membership::of(automaton.states.iter().all(is_clear)))
}

fn bottom_up(grammar: &Grammar, sets: &Sets, kind: ParserKind) -> Membership {
    match lr::construct(grammar, sets, kind) {
        Ok(automaton) if automaton.states.iter().all(|state| state.contested_tokens(grammar).is_empty()) => {
            Membership::Yes
        }
        Ok(automaton) => {
            if lr::Table::resolve(grammar, automaton).conflicts.is_empty() {
                Membership::WithPrecedence
            } else {
                Membership::No
            }
        }
        Err(lr::TooLarge) => Membership::Unknown,
    }
}
