//! Copies procedures by what can follow them, where a choice depends on the caller.
//!
//! This is Aho and Ullman's construction, but a context holds only the strings that some choice asks about. In
//! `s : 'a' x 'a' 'a' | 'b' x 'b' 'a'` with `x : 'b' | %empty`, both alternatives of `x` seem to go on with `'b' 'a'`.
//! The first does if `'a'` follows `x`, and the second if `'b' 'a'` does. Those two strings are asked of `x`. One holds
//! at each call, so there are two copies. Nothing is asked of `s`, so there is one.

use super::form::{Form, Item, ProcedureId};
use super::table::{Conflict, Table};
use super::threads::{Exhausted, Place, Walker};
use crate::base::{CollectVec, ConcatMap, Index, IndexVec, PushAll, SortedMap, SortedSet};
use crate::grammar::TokenId;
use crate::limits;

/// Tokens on which the alternatives of a conflict agree, unless their callers are told apart.
pub struct Question<'a> {
    pub conflict: &'a Conflict,
    pub tokens: Vec<TokenId>,
}

/// Of the strings that are asked of a procedure, those that can follow it. In order.
type Context<'a> = Vec<&'a [TokenId]>;

/// The strings of which each procedure has to know whether they can follow it.
fn asked<'a>(
    walker: &mut Walker,
    questions: &'a [Question],
) -> Result<IndexVec<ProcedureId, SortedSet<&'a [TokenId]>>, Exhausted> {
    let mut asked: IndexVec<_, _> = walker.table.choices.ids().map(|_| SortedSet::default()).collect();
    let mut pending = Vec::new();
    for Question { conflict, tokens } in questions {
        pending.push_all(conflict.alternatives.iter().map(|&it| (Place::start(conflict.procedure, it), &tokens[..])));
    }
    while let Some((place, tokens)) = pending.pop() {
        let reach = walker.reach(place, tokens)?;
        for rest in reach.ends.iter().filter(|_| !reach.takes_all).map(|&taken| &tokens[taken..]) {
            if asked[place.procedure].insert(rest) {
                pending.push_all(walker.returns[place.procedure].iter().map(|&place| (place, rest)));
            }
        }
    }
    Ok(asked)
}

/// `table` has the form of the walker's. Each copy gets the choices and the conflicts of its original.
pub fn copy(walker: &mut Walker, table: &Table, questions: &[Question]) -> Result<Table, Exhausted> {
    let asked = asked(walker, questions)?;
    let mut numbers = SortedMap::<(ProcedureId, Context), ProcedureId>::default();
    let mut copies = Vec::new();
    let mut number = |copies: &mut Vec<_>, original, context| {
        let key = (original, context);
        numbers.get(&key).copied().unwrap_or_else(|| {
            copies.push(key.clone());
            *numbers.get_or_insert(key, ProcedureId::new(copies.len() - 1))
        })
    };
    let mut form = Form::default();
    for &entry in &table.form.entries {
        let context = asked[entry].iter().copied().filter(|&tokens| tokens == [TokenId::END]).collect_vec();
        form.entries.push(number(&mut copies, entry, context));
    }
    let mut room = ((table.form.size() + 200) * limits::CONTEXT_GROWTH).min(limits::RULE_SYMBOLS);
    while let Some((original, context)) = copies.get(form.procedures.len()).cloned() {
        let mut procedure = table.form.procedures[original].clone();
        for (alternative, items) in procedure.alternatives.iter_mut().enumerate() {
            room = room.checked_sub(items.len() + 1).ok_or(Exhausted)?;
            for (at, item) in items.iter_mut().enumerate() {
                let Item::Call(callee) = item else { continue };
                let mut inner = Context::new();
                for &tokens in asked[*callee].iter() {
                    let reach = walker.reach(Place { procedure: original, alternative, position: at + 1 }, tokens)?;
                    let goes_on = |&taken: &usize| context.binary_search(&&tokens[taken..]).is_ok();
                    inner.push_all((reach.takes_all || reach.ends.iter().any(goes_on)).then_some(tokens));
                }
                *callee = number(&mut copies, *callee, inner);
            }
        }
        form.procedures.push(procedure);
    }
    let mut conflicts_of = IndexVec::filled(Vec::new(), table.choices.len());
    table.conflicts.iter().for_each(|conflict| conflicts_of[conflict.procedure].push(conflict));
    let conflicts = form.procedures.ids().zip(&copies).concat_map(|(procedure, &(original, _))| {
        conflicts_of[original].iter().map(move |&conflict| Conflict { procedure, ..conflict.clone() })
    });
    let choices = copies.iter().map(|&(original, _)| table.choices[original].clone()).collect();
    Ok(Table { conflicts: conflicts.collect_vec(), choices, form })
}
