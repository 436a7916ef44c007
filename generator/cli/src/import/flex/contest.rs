//! Finds out where each piece wins under flex's order, in which the earliest takes a tie.

use grmgen::lexer::{Dfa, TooLarge};

use super::pieces::Piece;
use super::syntax::StateId;

pub struct Contest {
    /// Each state has two starts: inside a line, and at its start.
    dfa: Dfa,
}

impl Contest {
    /// Leaves each piece the states in which it can win, and tells it whether it loses ties there.
    pub fn hold(pieces: &mut [&mut Piece], state_count: usize) -> Result<Self, TooLarge> {
        let mut starts = vec![Vec::new(); 2 * state_count];
        for (number, piece) in pieces.iter().enumerate() {
            for &state in &piece.states {
                starts[2 * state].extend((!piece.pattern.starts_line).then_some(number));
                starts[2 * state + 1].push(number);
            }
        }
        let expressions: Vec<_> = pieces.iter().map(|piece| piece.pattern.whole().expression()).collect();
        let dfa = Dfa::with_starts(&expressions, &starts)?;

        pieces.iter_mut().for_each(|piece| (piece.states, piece.loses_ties) = (Vec::new(), false));
        for (state, starts) in dfa.starts.chunks(2).enumerate() {
            let (mut wins, mut loses) = (vec![false; pieces.len()], vec![false; pieces.len()]);
            for reached in dfa.reachable(starts.to_vec()).iter() {
                let Some((&winner, losers)) = dfa.states[reached].matches.split_first() else { continue };
                wins[winner] = true;
                losers.iter().for_each(|&loser| loses[loser] = true);
            }
            for (number, piece) in pieces.iter_mut().enumerate().filter(|&(number, _)| wins[number]) {
                piece.states.push(state);
                piece.loses_ties |= loses[number];
            }
        }
        Ok(Self { dfa })
    }

    /// The number of the piece that takes just this text, inside a line.
    pub fn winner(&self, state: StateId, text: &str) -> Option<usize> {
        let start = self.dfa.starts[2 * state];
        self.dfa.winner(text.bytes().fold(start, |reached, byte| self.dfa.next(reached, byte.into())))
    }
}
