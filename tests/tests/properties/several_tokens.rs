//! Random grammars whose choices often need several tokens, and what Earley's parser makes of their input.

use fastrand::Rng;
use grmgen::grammar::{Grammar, TokenId};
use grmgen_cli::run::earley::Chart;
use grmgen_cli::run::{Event, Refusal};

use crate::random::pick;

const TOKENS: [&str; 4] = ["'a'", "'b'", "'c'", "'d'"];
const NONTERMINALS: [&str; 4] = ["s", "x", "y", "z"];

/// Heads and right-hand sides. Many rules can be empty and are called from several places, as factoring cures most
/// other choices.
pub fn rules(random: &mut Rng) -> Vec<(&'static str, Vec<&'static str>)> {
    let (tokens, nonterminals) = (&TOKENS[..random.usize(2..=4)], &NONTERMINALS[..random.usize(2..=4)]);
    let mut rules = Vec::new();
    for (number, &head) in nonterminals.iter().enumerate() {
        for first in
            tokens.iter().cycle().skip(random.usize(..4)).take(if number == 0 { 2 } else { random.usize(1..=2) })
        {
            let mut rhs = vec![if random.u8(..5) == 0 { pick(random, nonterminals) } else { first }];
            for at in 0..if number == 0 { random.usize(2..=4) } else { random.usize(0..=2) } {
                let calls = if number == 0 && at == 0 { &nonterminals[1..] } else { nonterminals };
                let is_call = number == 0 && at == 0 || random.u8(..4) == 0;
                rhs.push(pick(random, if is_call { calls } else { tokens }));
            }
            rules.push((head, rhs));
        }
        rules.extend((random.u8(..4) < if number == 0 { 1 } else { 3 }).then(|| (head, Vec::new())));
    }
    rules
}

/// The only tree, or the number of tokens before the error and the names of those that could stand there, in order.
pub fn by_earley(grammar: &Grammar, tokens: &[TokenId]) -> Result<Vec<Event>, (usize, Vec<String>)> {
    match Chart::new(grammar).parse(0, &[tokens, &[TokenId::END]].concat()) {
        Ok(mut trees) => {
            assert_eq!(trees.len(), 1, "an LL(k) grammar is not ambiguous, but {tokens:?} is");
            Ok(trees.remove(0))
        }
        Err(Refusal::Syntax { position, expected }) => {
            let mut names: Vec<_> = expected.iter().map(|&token| grammar.tokens[token].display_name()).collect();
            names.sort();
            Err((position, names))
        }
        Err(_) => panic!("Earley's parser gave up on {tokens:?}"),
    }
}
