//! A choice by several tokens, as an expression that gives the number of an alternative.
//!
//! The arms are then guarded by that number, so an alternative is written once however many ways lead to it.

use crate::base::CollectVec;
use crate::emit::code::Choice;
use crate::emit::writer::group_by_outcome;
use crate::grammar::TokenId;
use crate::ll::{Choices, Decision};

/// `count` is the number of alternatives, which stands for a syntax error.
pub fn expression(choices: &Choices, count: usize) -> Choice {
    let branch = |chosen: Option<usize>| Choice::Branch(chosen.unwrap_or(count));
    let listed = choices.listed.iter().map(|&(token, chosen)| (token, branch(chosen)));
    let deep = choices.deep.iter().map(|(token, decision)| (*token, further(decision)));
    by_token(listed.chain(deep).collect_vec(), branch(choices.default))
}

fn further(decision: &Decision) -> Choice {
    let listed = decision.listed().into_iter().map(|(token, next)| (*token, further(next)));
    by_token(listed.collect_vec(), Choice::Branch(decision.default()))
}

fn by_token(cases: Vec<(TokenId, Choice)>, default: Choice) -> Choice {
    if cases.is_empty() {
        return default;
    }
    let arms = group_by_outcome(cases).into_iter().map(|(choice, tokens)| (tokens, choice));
    Choice::By(arms.chain([(Vec::new(), default)]).collect_vec())
}
