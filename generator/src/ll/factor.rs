//! Left factoring: puts a choice off until the tokens tell.
//!
//! Both alternatives of `s` can start with `N`. The `#` items are markers.
//!
//! ```text
//! s    : N '=' N #1 | call ';' #2 ;
//! call : N '(' ')' #3 ;
//! ```
//!
//! The leading `call` is replaced by its alternative, and then the common prefix is shared:
//!
//! ```text
//! s      : N s_rest ;
//! s_rest : '=' N #1 | '(' ')' #3 ';' #2 ;
//! ```

use std::cell::OnceCell;

use super::Failure;
use super::form::{Form, FormSets, Item, Procedure, ProcedureId, Role};
use crate::base::digraph::{self, Edges};
use crate::base::{BitSet, CollectVec, ConcatMap, HashMap, Index, IndexVec, Order, PushAll};
use crate::grammar::{Grammar, NonterminalId, Symbol, TokenId, TokenSet};
use crate::limits;

/// A procedure's inputs, output and sorted alternatives.
type Blueprint = (Vec<Symbol>, NonterminalId, Vec<Vec<Item>>);

struct Factorer<'a> {
    grammar: &'a Grammar,
    form: &'a mut Form,
    /// The new procedures, by their first contents. Reusing one that comes up again lets factoring end on lists.
    known: HashMap<Blueprint, ProcedureId>,
    /// Procedures from here on have yet to share their prefixes.
    first_new: usize,
    /// Those in which no two alternatives can begin with the same move. Factoring others does not change that.
    distinct: BitSet<ProcedureId>,
}

/// Afterwards no two alternatives of a procedure start with the same item.
pub fn common_prefixes(grammar: &Grammar, form: &mut Form) {
    Factorer::new(grammar, form, 0).share_all_prefixes(&[]);
}

/// Also looks into the procedures that alternatives start with, and into those that could either end
/// or go on with what follows them. Stops at the limits, and leaves the conflicts that remain.
/// Each round takes a step for each item of the form, and it is a failure to need more than `steps`.
///
/// It passes over the procedures whose origins are `left_alone`.
pub fn through_nonterminals(
    grammar: &Grammar,
    form: &mut Form,
    mut steps: usize,
    left_alone: &BitSet<ProcedureId>,
) -> Result<(), Failure> {
    const MOST_ROUNDS: usize = 256;
    let largest = (form.size() + 200) * limits::FACTORING_GROWTH;
    let count = form.procedures.len();
    let mut factorer = Factorer::new(grammar, form, count);
    for _ in 0..MOST_ROUNDS {
        let form = &*factorer.form;
        let size = form.size();
        steps = steps.checked_sub(size).ok_or(Failure::TooLarge)?;
        let mut room = largest.min(limits::RULE_SYMBOLS).saturating_sub(size);
        let (tokens, moves) = (FormSets::of_tokens(grammar, form), FormSets::of_first_moves(grammar, form));
        let young = form
            .reachable()
            .iter()
            .filter(|&id| form.procedures[id].generation <= limits::FACTORING_DEPTH)
            .filter(|&id| !left_alone.contains(form.procedures[id].origin))
            .collect_vec();
        let mut changed = factorer.open_leading_calls(&young, &tokens, &moves, &mut room);
        if changed.is_empty() {
            changed = factorer.join_with_followers(&young, &moves, &mut room);
        }
        if changed.is_empty() {
            break;
        }
        factorer.share_all_prefixes(&changed);
    }
    Ok(())
}

/// For each member that is in several of the sets, those sets.
fn sharers(sets: &[TokenSet], mut seen: TokenSet) -> HashMap<TokenId, BitSet<usize>> {
    let mut shared = seen.clone();
    for set in sets {
        shared.union_with(&seen.intersection(set));
        seen.union_with(set);
    }
    let mut sharers = HashMap::default();
    for (index, set) in sets.iter().enumerate() {
        for member in set.intersection(&shared).iter() {
            sharers.entry(member).or_insert_with(|| BitSet::new(sets.len())).insert(index);
        }
    }
    sharers
}

/// Each alternative of `callee`, followed by `rest`, if there is room for that.
fn opened(form: &Form, callee: ProcedureId, rest: &[Item], room: &mut usize) -> Option<Vec<Vec<Item>>> {
    let alternatives = &form.procedures[callee].alternatives;
    *room = room.checked_sub(alternatives.iter().map(|items| items.len() + rest.len() + 1).sum())?;
    Some(alternatives.iter().map(|items| [items, rest].concat()).collect_vec())
}

impl<'a> Factorer<'a> {
    fn new(grammar: &'a Grammar, form: &'a mut Form, first_new: usize) -> Self {
        Self { grammar, form, known: HashMap::default(), first_new, distinct: BitSet::new(u32::MAX as usize) }
    }

    /// A procedure for the rest of `parent` after `prefix`.
    fn rest_of(
        &mut self,
        parent: ProcedureId,
        prefix: &[Item],
        alternatives: Vec<Vec<Item>>,
        origin: ProcedureId,
    ) -> ProcedureId {
        let Procedure { ref inputs, output, generation, .. } = self.form.procedures[parent];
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

    /// Shares the prefixes in these procedures, and in all new ones.
    fn share_all_prefixes(&mut self, changed: &[ProcedureId]) {
        changed.iter().for_each(|&id| self.share_prefixes(id));
        while self.first_new < self.form.procedures.len() {
            self.share_prefixes(ProcedureId::new(self.first_new));
            self.first_new += 1;
        }
    }

    fn share_prefixes(&mut self, id: ProcedureId) {
        self.distinct.remove(id);
        let mut groups: Vec<Vec<Vec<Item>>> = Vec::new();
        let mut group_of = HashMap::default();
        for items in std::mem::take(&mut self.form.procedures[id].alternatives) {
            // Empty alternatives have nothing to share, and two of them are a conflict.
            let group = items.first().map_or(groups.len(), |&first| *group_of.entry(first).or_insert(groups.len()));
            groups.resize(groups.len().max(group + 1), Vec::new());
            groups[group].push(items);
        }
        for mut group in groups {
            let mut items = if group.len() > 1 { group[0].clone() } else { std::mem::take(&mut group[0]) };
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
    /// Returns the procedures that changed.
    fn open_leading_calls(
        &mut self,
        candidates: &[ProcedureId],
        tokens: &FormSets,
        moves: &FormSets,
        room: &mut usize,
    ) -> Vec<ProcedureId> {
        let form = &*self.form;
        let leading = |items: &Vec<Item>| items.first()?.callee();
        let inside = |outer: &mut dyn Iterator<Item = ProcedureId>| {
            let leaders = |id: ProcedureId| form.procedures[id].alternatives.iter().filter_map(leading);
            digraph::reachable(form.procedures.len(), outer.concat_map(leaders), leaders)
        };
        let mut changes = Vec::new();
        for &id in candidates {
            let alternatives = &form.procedures[id].alternatives;
            if self.distinct.contains(id)
                || alternatives.len() < 2
                || alternatives.iter().all(|items| leading(items).is_none())
            {
                continue;
            }
            let first_moves = alternatives.iter().map(|items| moves.first(items)).collect_vec();
            let sharers = sharers(&first_moves, moves.first(&[]));
            if sharers.is_empty() {
                self.distinct.insert(id);
                continue;
            }
            let predicted = alternatives.iter().map(|items| tokens.predict(id, items)).collect_vec();
            let inside_any = OnceCell::new();
            let inside_each = vec![OnceCell::new(); alternatives.len()];
            let mut result = Vec::new();
            let mut changed = false;
            for (index, items) in alternatives.iter().enumerate() {
                let wanted = leading(items).filter(|&callee| {
                    let mut alike = BitSet::new(alternatives.len());
                    first_moves[index]
                        .iter()
                        .filter_map(|first| sharers.get(&first))
                        .for_each(|set| _ = alike.union_with(set));
                    let clashes = |&other: &usize| other != index && predicted[index].intersects(&predicted[other]);
                    let starts_with_callee = |rival: usize| {
                        let find = || inside(&mut leading(&alternatives[rival]).into_iter());
                        inside_each[rival].get_or_init(find).contains(callee)
                    };
                    let mut rivals = alike.iter().filter(clashes).peekable();
                    let is_inside = || {
                        inside_any.get_or_init(|| inside(&mut alternatives.iter().filter_map(leading))).contains(callee)
                    };
                    rivals.peek().is_some() && !(is_inside() && rivals.any(starts_with_callee))
                });
                match wanted.and_then(|callee| opened(form, callee, &items[1..], room)) {
                    Some(opened) => {
                        changed = true;
                        result.push_all(opened);
                    }
                    None => result.push(items.clone()),
                }
            }
            changes.push_all(changed.then_some((id, result)));
        }
        let changed = changes.iter().map(|&(id, _)| id).collect_vec();
        changes.into_iter().for_each(|(id, alternatives)| self.form.procedures[id].alternatives = alternatives);
        changed
    }

    /// Where a callee could end or go on with the token that its caller takes next, as in
    /// `list ','?`, makes one procedure of it and the rest of the caller. Returns the callers.
    fn join_with_followers(
        &mut self,
        candidates: &[ProcedureId],
        moves: &FormSets,
        room: &mut usize,
    ) -> Vec<ProcedureId> {
        let form = &*self.form;
        let mut ends_with = Edges::<ProcedureId>::filled(Vec::new(), form.procedures.len());
        let mut may_go_on: IndexVec<ProcedureId, TokenSet> = IndexVec::filled(moves.first(&[]), form.procedures.len());
        let only_tokens = BitSet::of(self.grammar.tokens.len() + self.grammar.useful_rules, self.grammar.tokens.ids());
        for (id, procedure) in form.procedures.entries() {
            if moves.is_nullable(&[Item::Call(id)]) {
                may_go_on[id] = moves.first(&[Item::Call(id)]).intersection(&only_tokens);
            }
            for items in &procedure.alternatives {
                ends_with[id].push_all(moves.leading_calls(items.iter().rev()));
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
                changes.push_all(clash);
            }
        }
        let mut changed = changes.iter().map(|&(id, ..)| id).collect_vec();
        changed.dedup();
        for (id, index, at, alternatives, origin) in changes {
            let mut items = self.form.procedures[id].alternatives[index][..at].to_vec();
            items.push(Item::Call(self.rest_of(id, &items, alternatives, origin)));
            self.form.procedures[id].alternatives[index] = items;
        }
        changed
    }
}
