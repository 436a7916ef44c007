//! Finds a group in the opening of a token with `%until`, by running all ways through the pattern side by side
//! (Thompson, 1968, with Pike's saved positions). Ways are kept in order of preference, so the group is the one that the
//! regex crate would give for a match of the whole opening.
//!
//! A program starts with the place of its first instruction and the end of its last. Sets come after that.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::input::source::Source;
use crate::tables::Column;

/// Then the place of a set and the next place. A set is a count, and that many pairs of a first and a last character.
const READ: usize = 0;
/// Then a count, and that many places.
const CHOOSE: usize = 1;
/// Then twice the number of a group, plus 1 at its end, and the next place.
const MARK: usize = 2;

#[derive(Clone, Copy)]
struct Way {
    place: usize,
    bounds: [usize; 2],
}

/// The group's range. It is empty if the group has no part in the match.
pub(super) fn find<S: Source + ?Sized>(program: Column, group: u32, source: &S, opening: Range<usize>) -> Range<usize> {
    let mut pending = vec![Way { place: program.get(0), bounds: [0; 2] }];
    // By place: the last position at which a way came to it.
    let (mut visits, mut moved, mut at) = (vec![usize::MAX; program.get(1)], Vec::new(), opening.start);
    loop {
        let next = source.character_at(at).filter(|_| at < opening.end);
        while let Some(Way { place, mut bounds }) = pending.pop() {
            if core::mem::replace(&mut visits[place], at) == at {
                continue;
            }
            let operand = |number: usize| program.get(place + number);
            match (operand(0), next) {
                (READ, Some((character, _))) if contains(program, operand(1), character as usize) => {
                    moved.push(Way { place: operand(2), bounds });
                }
                (READ, _) => {}
                (CHOOSE, _) => pending.extend((0..operand(1)).rev().map(|it| Way { place: operand(2 + it), bounds })),
                (MARK, _) => {
                    if operand(1) / 2 == group as usize {
                        bounds[operand(1) % 2] = at;
                    }
                    pending.push(Way { place: operand(2), bounds });
                }
                (_, None) => return bounds[0]..bounds[1],
                (_, Some(_)) => {}
            }
        }
        let Some((_, length)) = next else { return 0..0 };
        at += length;
        pending.extend(moved.drain(..).rev());
    }
}

fn contains(program: Column, set: usize, character: usize) -> bool {
    let (mut low, mut high) = (0, program.get(set));
    while low < high {
        let middle = low.midpoint(high);
        if character < program.get(set + 1 + 2 * middle) {
            high = middle;
        } else if character > program.get(set + 2 + 2 * middle) {
            low = middle + 1;
        } else {
            return true;
        }
    }
    false
}
