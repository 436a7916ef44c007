//! The opening of a token with `%until` as a program that finds its groups. The runtime's `scanner/groups.rs` says what
//! the numbers mean.

use regex_syntax::hir::Hir;

use super::nfa::{Nfa, Place, TooLarge};
use crate::base::{IndexVec, PushAll};
use crate::pack::Column;

const READ: u32 = 0;
const CHOOSE: u32 = 1;
const MARK: u32 = 2;
const MATCH: u32 = 3;

pub fn program(opening: &Hir) -> Result<Column, TooLarge> {
    let nfa = Nfa::with_groups(opening)?;
    let mut end = 2;
    let mut allot = |length: usize| {
        end += length as u32;
        end - length as u32
    };
    let length = |place: &Place| match place {
        Place::Read(..) | Place::Mark(..) => 3,
        Place::Choose(choices) => 2 + choices.len(),
        Place::Match(_) => 1,
    };
    let places: IndexVec<_, u32> = nfa.places.iter().map(|place| allot(length(place))).collect();
    let end_of_code = allot(0);
    let sets: IndexVec<_, u32> = nfa.sets.iter().map(|set| allot(1 + 2 * set.len())).collect();

    let mut program = vec![nfa.starts[0].map_or(2, |start| places[start]), end_of_code];
    for place in nfa.places.iter() {
        match place {
            Place::Read(set, next) => program.push_all([READ, sets[*set], places[*next]]),
            Place::Choose(choices) => {
                program.push_all([CHOOSE, choices.len() as u32]);
                program.push_all(choices.iter().map(|&choice| places[choice]));
            }
            Place::Mark(slot, next) => program.push_all([MARK, *slot, places[*next]]),
            Place::Match(_) => program.push(MATCH),
        }
    }
    for set in nfa.sets.iter() {
        program.push(set.len() as u32);
        set.iter().for_each(|&(first, last)| program.push_all([u32::from(first), u32::from(last)]));
    }
    Ok(Column::of(&program))
}
