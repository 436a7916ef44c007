//! Follows a table's alternatives side by side, a token at a time.

use super::decision::Decision;
use super::form::{Item, ProcedureId};
use super::table::{Conflict, Table};
use crate::base::{CollectVec, HashMap, HashSet, IndexVec, PushAll};
use crate::grammar::TokenId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub procedure: ProcedureId,
    pub alternative: usize,
    pub position: usize,
}

impl Place {
    pub fn start(procedure: ProcedureId, alternative: usize) -> Self {
        Self { procedure, alternative, position: 0 }
    }
}

/// One way through the rules: where each call goes on, the innermost last. With no calls, the input has to end.
pub type Thread = Vec<Place>;

/// The steps have run out.
pub struct Exhausted;

/// How far the rest of an alternative gets through some tokens.
#[derive(Default)]
pub struct Reach {
    pub takes_all: bool,
    /// The numbers of tokens, short of all, after which it can end.
    pub ends: Vec<usize>,
}

pub struct Walker<'a> {
    pub table: &'a Table,
    /// The alternatives that a token leaves to choose from, where the table's own choice is not final.
    pub open: HashMap<(ProcedureId, TokenId), &'a [usize]>,
    /// The place after each call of a procedure.
    pub returns: IndexVec<ProcedureId, Vec<Place>>,
    pub steps: usize,
}

impl<'a> Walker<'a> {
    pub fn new(table: &'a Table, is_open: &dyn Fn(&Conflict) -> bool) -> Self {
        let mut returns = IndexVec::filled(Vec::new(), table.form.procedures.len());
        for (procedure, caller) in table.form.procedures.entries() {
            for (alternative, items) in caller.alternatives.iter().enumerate() {
                for (at, callee) in items.iter().enumerate().filter_map(|(at, item)| Some((at, item.callee()?))) {
                    returns[callee].push(Place { procedure, alternative, position: at + 1 });
                }
            }
        }
        let mut open = HashMap::default();
        for conflict in table.conflicts.iter().filter(|conflict| is_open(conflict)) {
            open.insert((conflict.procedure, conflict.token), &conflict.alternatives[..]);
        }
        for (id, choices) in table.choices.entries() {
            for (token, decision) in &choices.deep {
                let Decision::Look { alternatives, .. } = decision else { continue };
                open.insert((id, *token), &alternatives[..]);
            }
        }
        Self { table, open, returns, steps: 0 }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        let left = self.steps.checked_sub(steps);
        self.steps = left.unwrap_or(0);
        left.map(drop).ok_or(Exhausted)
    }

    /// The threads after the token. Once the outermost call of one has ended, any of its callers may go on.
    pub fn take(&mut self, threads: &[Thread], token: TokenId) -> Result<Vec<Thread>, Exhausted> {
        Ok(self.advance(threads, token, true)?.0)
    }

    pub fn reach(&mut self, from: Place, tokens: &[TokenId]) -> Result<Reach, Exhausted> {
        let (mut threads, mut ends) = (vec![vec![from]], Vec::new());
        for (taken, &token) in tokens.iter().enumerate() {
            let (next, has_ended) = self.advance(&threads, token, false)?;
            ends.push_all(has_ended.then_some(taken));
            threads = next;
        }
        Ok(Reach { takes_all: !threads.is_empty(), ends })
    }

    /// Also tells whether the outermost call of some thread can end before the token.
    fn advance(&mut self, threads: &[Thread], token: TokenId, leaves: bool) -> Result<(Vec<Thread>, bool), Exhausted> {
        let (table, mut pending, mut seen) = (self.table, threads.iter().cloned().collect_vec(), HashSet::default());
        let (mut taken, mut has_ended) = (Vec::new(), false);
        while let Some(mut calls) = pending.pop() {
            self.spend(1 + calls.len() / 8)?;
            let Some(place) = calls.pop() else {
                taken.push_all((token == TokenId::END).then_some(calls));
                continue;
            };
            let items = &table.form.procedures[place.procedure].alternatives[place.alternative];
            let Some(&item) = items.get(place.position) else {
                if !calls.is_empty() {
                    pending.push_all(seen.insert(calls.clone()).then_some(calls));
                    continue;
                }
                has_ended = true;
                if leaves && seen.insert(vec![Place::start(place.procedure, 0)]) {
                    pending.push_all(self.returns[place.procedure].iter().map(|&place| vec![place]));
                    pending.push_all(table.form.entries.contains(&place.procedure).then_some(calls));
                }
                continue;
            };
            calls.push(Place { position: place.position + 1, ..place });
            match item {
                Item::Token(wanted) => taken.push_all((wanted == token).then_some(calls)),
                Item::Reduce(_) => pending.push(calls),
                Item::Call(callee) => {
                    let chosen = table.choices[callee].on(token);
                    let alternatives = self.open.get(&(callee, token)).copied().unwrap_or(chosen.as_slice());
                    pending.push_all(alternatives.iter().map(|&it| [&calls[..], &[Place::start(callee, it)]].concat()));
                }
            }
        }
        Ok((taken, has_ended))
    }
}
