//! Bottom-up analysis: build an automaton without looking at precedence, then resolve it.

mod automaton;
pub mod conflicts;
pub mod examples;
pub mod explain;
mod ielr;
mod lookahead;
mod lr0;
pub mod machine;
mod resolve;
mod split;
pub mod termination;

pub use automaton::{Automaton, Item, Reduction, State, StateId, TooLarge};
pub use resolve::{Action, Conflict, Decisions, Resolution, Table, Verdict, verdict};

use crate::grammar::{Grammar, ParserKind, Sets};

/// The automaton of that kind, with every conflict still in it.
pub fn construct(grammar: &Grammar, sets: &Sets, kind: ParserKind) -> Result<Automaton, TooLarge> {
    let mut automaton = lr0::build(grammar)?;
    match kind {
        ParserKind::Slr => {
            lookahead::assign_follow_sets(grammar, sets, &mut automaton);
            return Ok(automaton);
        }
        ParserKind::Ielr => {
            let follows = lookahead::assign_lalr(grammar, sets, &mut automaton);
            let flow = split::Flow::new(grammar, sets, &automaton);
            let annotations = ielr::Annotations::new(&flow, &follows)?;
            automaton = split::split(&flow, Some(&annotations))?;
        }
        ParserKind::Lr1 => automaton = split::split(&split::Flow::new(grammar, sets, &automaton), None)?,
        ParserKind::Lalr | ParserKind::Ll1 | ParserKind::Descent => {}
    }
    lookahead::assign_lalr(grammar, sets, &mut automaton);
    Ok(automaton)
}
