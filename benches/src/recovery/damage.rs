//! Breaks programs.

use anyhow::{Result, ensure};
use fastrand::Rng;

use super::parsers::Parser;
use super::programs::program;
use super::token::{Spelled, Token};
use crate::random::{self, below};

pub struct Damaged {
    pub program: Spelled,
    pub edits: usize,
}

/// Programs that `judge` accepts before one to three edits, and not after them.
pub fn corpus(size: usize, judge: &Parser) -> Result<Vec<Damaged>> {
    let mut rng = random::seeded();
    let mut corpus = Vec::new();
    while corpus.len() < size {
        let mut tokens = program(&mut rng);
        let intact = Spelled::new(&tokens);
        ensure!((judge.parse)(&intact)?.errors == 0, "a generated program does not parse: {}", intact.text);

        let edits = 1 + below(&mut rng, 3);
        for _ in 0..edits {
            edit(&mut tokens, &mut rng);
        }
        let program = Spelled::new(&tokens);
        if (judge.parse)(&program)?.errors > 0 {
            corpus.push(Damaged { program, edits });
        }
    }
    Ok(corpus)
}

fn edit(tokens: &mut Vec<Token>, rng: &mut Rng) {
    let place = below(rng, tokens.len());
    match below(rng, 3) {
        0 => tokens.insert(below(rng, tokens.len() + 1), Token::random(rng)),
        1 => _ = tokens.remove(place),
        _ => {
            let old = tokens[place];
            while tokens[place] == old {
                tokens[place] = Token::random(rng);
            }
        }
    }
}
