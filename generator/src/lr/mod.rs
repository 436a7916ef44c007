//! Bottom-up analysis: build an automaton without looking at precedence, then resolve it.

mod automaton;
pub mod compact;
pub mod conflicts;
pub mod examples;
pub mod explain;
mod ielr;
mod lookahead;
mod lr0;
mod resolve;
mod split;
pub mod splits;
pub mod termination;

pub use automaton::{Automaton, Item, Reduction, State, StateId, TooLarge};
pub use lookahead::assign_lalr;
pub use resolve::{Action, Conflict, Decisions, Resolution, Table, Verdict, verdict};

use crate::grammar::{Grammar, ParserKind, Sets};
use crate::limits;

/// The automaton of that kind, with every conflict still in it.
pub fn construct(grammar: &Grammar, sets: &Sets, kind: ParserKind) -> Result<Automaton, TooLarge> {
    let mut automaton = lr0::build(grammar)?;
    match if kind == ParserKind::Glr { grammar.settings.lr_type } else { kind } {
        ParserKind::Slr => {
            lookahead::assign_follow_sets(grammar, sets, &mut automaton);
            return Ok(automaton);
        }
        ParserKind::Ielr => return construct_ielr(grammar, sets, automaton, limits::AUTOMATON_SIZE),
        ParserKind::Lr1 => {
            automaton = split::split(&split::Flow::new(grammar, sets, &automaton), None, limits::AUTOMATON_SIZE)?
        }
        ParserKind::Lalr | ParserKind::Glr | ParserKind::Ll1 | ParserKind::Llk | ParserKind::Descent => {}
    }
    lookahead::assign_lalr(grammar, sets, &mut automaton);
    Ok(automaton)
}

/// The IELR(1) automaton from the LR(0) states of another, unless that takes more than these steps.
pub fn construct_ielr(
    grammar: &Grammar,
    sets: &Sets,
    mut lr0: Automaton,
    most_steps: usize,
) -> Result<Automaton, TooLarge> {
    let follows = lookahead::assign_lalr(grammar, sets, &mut lr0);
    let flow = split::Flow::new(grammar, sets, &lr0);
    let annotations = ielr::Annotations::new(&flow, &follows, most_steps)?;
    let mut automaton = split::split(&flow, Some(&annotations), most_steps)?;
    lookahead::assign_lalr(grammar, sets, &mut automaton);
    Ok(automaton)
}
