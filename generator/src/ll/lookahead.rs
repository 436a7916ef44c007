//! Finds how many tokens of lookahead would make a choice clear (strong LL(k)), by following its
//! alternatives side by side for as long as they agree.

use super::form::{Form, Item, ProcedureId};
use crate::base::{IndexVec, SortedMap, SortedSet};
use crate::grammar::TokenId;

pub const MOST_TOKENS: usize = 3;
const MOST_STEPS: usize = 50_000;

pub enum Needed {
    Tokens(usize),
    More,
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    procedure: ProcedureId,
    alternative: usize,
    position: usize,
}

/// The alternative that it stems from, and its calls. No calls at all is the end of the input.
type Thread = (usize, Vec<Place>);

pub fn needed(form: &Form, procedure: ProcedureId, alternatives: &[usize]) -> Needed {
    let mut returns = IndexVec::filled(Vec::new(), form.procedures.len());
    for (procedure, caller) in form.procedures.entries() {
        for (alternative, items) in caller.alternatives.iter().enumerate() {
            for (at, callee) in items.iter().enumerate().filter_map(|(at, item)| Some((at, item.callee()?))) {
                returns[callee].push(vec![Place { procedure, alternative, position: at + 1 }]);
            }
        }
    }
    form.entries.iter().for_each(|&entry| returns[entry].push(Vec::new()));

    // Each group has taken the same tokens, and has threads of more than one alternative.
    let (mut groups, mut first) = (SortedSet::default(), SortedSet::default());
    for &alternative in alternatives {
        first.insert((alternative, vec![Place { procedure, alternative, position: 0 }]));
    }
    groups.insert(first.into_members());
    let mut steps = 0;
    for tokens in 1..=MOST_TOKENS {
        for group in std::mem::take(&mut groups).into_members() {
            let Some(by_token) = take_one_token(form, &returns, group, &mut steps) else { return Needed::Unknown };
            for (_, threads) in by_token.into_entries() {
                let threads = threads.into_members();
                if threads[0].0 != threads[threads.len() - 1].0 {
                    groups.insert(threads);
                }
            }
        }
        if groups.is_empty() {
            return Needed::Tokens(tokens);
        }
    }
    Needed::More
}

fn take_one_token(
    form: &Form,
    returns: &IndexVec<ProcedureId, Vec<Vec<Place>>>,
    mut pending: Vec<Thread>,
    steps: &mut usize,
) -> Option<SortedMap<TokenId, SortedSet<Thread>>> {
    let mut seen = SortedSet::default();
    let mut by_token = SortedMap::<_, SortedSet<_>>::default();
    while let Some((origin, mut calls)) = pending.pop() {
        *steps += 1;
        if *steps > MOST_STEPS {
            return None;
        }
        if !seen.insert((origin, calls.clone())) {
            continue;
        }
        let Some(place) = calls.pop() else {
            by_token.get_or_default(TokenId::END).insert((origin, calls));
            continue;
        };
        let Some(&item) = form.procedures[place.procedure].alternatives[place.alternative].get(place.position) else {
            // Once the choice's own procedure has ended, any of its callers may go on.
            let onward = if calls.is_empty() { returns[place.procedure].clone() } else { vec![calls] };
            pending.extend(onward.into_iter().map(|calls| (origin, calls)));
            continue;
        };
        calls.push(Place { position: place.position + 1, ..place });
        match item {
            Item::Token(token) => _ = by_token.get_or_default(token).insert((origin, calls)),
            Item::Reduce(_) => pending.push((origin, calls)),
            Item::Call(procedure) => {
                let starts = (0..form.procedures[procedure].alternatives.len()).map(|alternative| Place {
                    procedure,
                    alternative,
                    position: 0,
                });
                pending.extend(starts.map(|start| (origin, [&calls[..], &[start]].concat())));
            }
        }
    }
    Some(by_token)
}
