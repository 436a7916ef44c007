//! Left factoring: puts a choice off until the tokens tell.

use std::collections::HashMap;

use super::form::{Form, FormSets, Item, Procedure, ProcedureId, Role};
use crate::base::digraph::{self, Edges};
use crate::base::{BitSet, Index, IndexVec, Order};
use crate::grammar::{Grammar, NonterminalId, Symbol, TokenSet};
use crate::limits;

/// A procedure's inputs, output and sorted alternatives.
type Blueprint = (Vec<Symbol>, NonterminalId, Vec<Vec<Item>>);

struct Factorer<'a> {
    grammar: &'a Grammar,
    form: &'a mut Form,
    /// Procedures by what they were made as. Meeting one again closes a loop.
    known: HashMap<Blueprint, ProcedureId>,
}

/// Afterwards no two alternatives of a procedure start with the same item.
pub fn common_prefixes(grammar: &Grammar, form: &mut Form) {
    Factorer { grammar, form, known: HashMap::new() }.share_all_prefixes();
}

/// Also looks into the procedures that alternatives start with, and into those that could either end
/// or go on with what follows them. Stops at the limits, and leaves the conflicts that remain.
pub fn through_nonterminals(grammar: &Grammar, form: &mut Form) {
    const MOST_ROUNDS: usize = 256;
    let largest = (form.size() + 200) * limits::FACTORING_GROWTH;
    let mut factorer = Factorer { grammar, form, known: HashMap::new() };
    for _ in 0..MOST_ROUNDS {
        let form = &*factorer.form;
        let mut room = largest.min(limits::RULE_SYMBOLS).saturating_sub(form.size());
        let (tokens, moves) = (FormSets::of_tokens(grammar, form), FormSets::of_moves(grammar, form));
        let young: Vec<_> =
            form.reachable().iter().filter(|&id| form.procedures[id].generation <= limits::FACTORING_DEPTH).collect();
        let changed = factorer.open_leading_calls(&young, &tokens, &moves, &mut room)
            || factorer.join_with_followers(&young, &moves, &mut room);
        factorer.share_all_prefixes();
        if !changed {
            return;
        }
    }
}

/// Each alternative of `callee`, followed by `rest`, if there is room for that.
fn opened(form: &Form, callee: ProcedureId, rest: &[Item], room: &mut usize) -> Option<Vec<Vec<Item>>> {
    let alternatives = &form.procedures[callee].alternatives;
    *room = room.checked_sub(alternatives.iter().map(|items| items.len() + rest.len() + 1).sum())?;
    Some(alternatives.iter().map(|items| [items, rest].concat()).collect())
}

impl Factorer<'_> {
    /// A procedure for the rest of `host` after `prefix`.
    fn rest_of(
        &mut self,
        host: ProcedureId,
        prefix: &[Item],
        alternatives: Vec<Vec<Item>>,
        origin: ProcedureId,
    ) -> ProcedureId {
        let Procedure { ref inputs, output, generation, .. } = self.form.procedures[host];
        let inputs = self.form.values_after(self.grammar, inputs, prefix);
        let mut sorted = alternatives.clone();
        sorted.order();
        *self.known.entry((inputs.clone(), output, sorted)).or_insert_with(|| {
            self.form.procedures.push(Procedure {
                inputs,
                output,
                role: Role::Rest,
                alternatives,
                origin,
                generation: generation + 1,
            })
        })
    }

    fn share_all_prefixes(&mut self) {
        let mut next = 0;
        while next < self.form.procedures.len() {
            self.share_prefixes(ProcedureId::new(next));
            next += 1;
        }
    }

    fn share_prefixes(&mut self, id: ProcedureId) {
        let mut groups: Vec<Vec<Vec<Item>>> = Vec::new();
        let mut group_of = HashMap::new();
        for items in std::mem::take(&mut self.form.procedures[id].alternatives) {
            // Empty alternatives have nothing to share, and two of them are a conflict.
            let group = items.first().map_or(groups.len(), |&first| *group_of.entry(first).or_insert(groups.len()));
            groups.resize(groups.len().max(group + 1), Vec::new());
            groups[group].push(items);
        }
        for mut group in groups {
            let mut items = group[0].clone();
            if group.len() > 1 {
                let shared = (0..items.len())
                    .take_while(|&at| group.iter().all(|other| other.get(at) == Some(&items[at])))
                    .count();
                items.truncate(shared);
                group.iter_mut().for_each(|other| _ = other.drain(..shared));
                items.push(Item::Call(self.rest_of(id, &items, group, self.form.procedures[id].origin)));
            }
            self.form.procedures[id].alternatives.push(items);
        }
    }

    /// Where two alternatives can begin with the same move, replaces a leading call by the callee's
    /// alternatives. If one callee starts with the other, only the outer one is opened.
    fn open_leading_calls(
        &mut self,
        candidates: &[ProcedureId],
        tokens: &FormSets,
        moves: &FormSets,
        room: &mut usize,
    ) -> bool {
        let form = &*self.form;
        let leading = |items: &Vec<Item>| items.first()?.callee();
        let starts_with = |outer: ProcedureId| {
            digraph::reachable(form.procedures.len(), [outer], |id| {
                form.procedures[id].alternatives.iter().filter_map(leading)
            })
        };
        let mut changes = Vec::new();
        for &id in candidates.iter().filter(|&&id| form.procedures[id].alternatives.len() > 1) {
            let alternatives = &form.procedures[id].alternatives;
            let starts: Vec<_> =
                alternatives.iter().map(|items| (moves.first(items), tokens.predict(id, items))).collect();
            let mut result = Vec::new();
            let mut changed = false;
            for (index, items) in alternatives.iter().enumerate() {
                let clashes = |other: &usize| {
                    *other != index
                        && starts[index].1.intersects(&starts[*other].1)
                        && starts[index].0.intersects(&starts[*other].0)
                };
                let wanted = leading(items).filter(|&callee| {
                    let mut rivals = (0..alternatives.len()).filter(clashes).peekable();
                    rivals.peek().is_some()
                        && !rivals
                            .filter_map(|other| leading(&alternatives[other]))
                            .any(|rival| starts_with(rival).contains(callee))
                });
                match wanted.and_then(|callee| opened(form, callee, &items[1..], room)) {
                    Some(opened) => {
                        changed = true;
                        result.extend(opened);
                    }
                    None => result.push(items.clone()),
                }
            }
            changes.extend(changed.then_some((id, result)));
        }
        let changed = !changes.is_empty();
        changes.into_iter().for_each(|(id, alternatives)| self.form.procedures[id].alternatives = alternatives);
        changed
    }

    /// Where a callee could end or go on with the token that its caller takes next, as in
    /// `list ','?`, makes one procedure of it and the rest of the caller.
    fn join_with_followers(&mut self, candidates: &[ProcedureId], moves: &FormSets, room: &mut usize) -> bool {
        let form = &*self.form;
        let mut ends_with = Edges::<ProcedureId>::filled(Vec::new(), form.procedures.len());
        let mut may_go_on: IndexVec<ProcedureId, TokenSet> = IndexVec::filled(moves.first(&[]), form.procedures.len());
        let only_tokens = BitSet::of(self.grammar.tokens.len() + self.grammar.useful_rules, self.grammar.tokens.ids());
        for (id, procedure) in form.procedures.entries() {
            if moves.is_nullable(&[Item::Call(id)]) {
                may_go_on[id] = moves.first(&[Item::Call(id)]).intersection(&only_tokens);
            }
            for items in &procedure.alternatives {
                let reversed: Vec<_> = items.iter().rev().copied().collect();
                ends_with[id].extend(moves.leading_calls(&reversed));
            }
        }
        let own = may_go_on.clone();
        digraph::close(&ends_with, &mut may_go_on);

        let mut changes = Vec::new();
        for &id in candidates {
            for (index, items) in form.procedures[id].alternatives.iter().enumerate() {
                let clash = (0..items.len()).rev().find_map(|at| {
                    let callee = items[at].callee().filter(|&callee| !may_go_on[callee].is_empty())?;
                    let next = moves.first(&items[at + 1..]);
                    let enders =
                        || digraph::reachable(form.procedures.len(), [callee], |id| ends_with[id].iter().copied());
                    let culprit = may_go_on[callee]
                        .intersects(&next)
                        .then(enders)?
                        .iter()
                        .find(|&id| own[id].intersects(&next))?;
                    Some((
                        id,
                        index,
                        at,
                        opened(form, callee, &items[at + 1..], room)?,
                        form.procedures[culprit].origin,
                    ))
                });
                changes.extend(clash);
            }
        }
        let changed = !changes.is_empty();
        for (id, index, at, alternatives, origin) in changes {
            let mut items = self.form.procedures[id].alternatives[index][..at].to_vec();
            items.push(Item::Call(self.rest_of(id, &items, alternatives, origin)));
            self.form.procedures[id].alternatives[index] = items;
        }
        changed
    }
}
