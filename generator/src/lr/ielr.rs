//! Finds the lookaheads that can change how a conflict is settled: phases 1 and 2 of Denny and
//! Malloy's IELR(1) (2010). Only states that differ in those are kept apart.
//!
//! ```text
//! s : 'a' x 'd' | 'a' y 'e' | 'b' x 'e' | 'b' y 'd' ;
//! x : 'c' ;
//! y : 'c' ;
//! ```
//!
//! LALR(1) has one state after `'c'`, in which both rules are reduced on `'d'` and on `'e'`. Its
//! *annotation* for `'d'` says that each rule takes part only if its own kernel item has `'d'`. After
//! `'a'` only the item of `x` has it, and after `'b'` only that of `y`. The winners differ, so those two
//! sets of lookaheads are not compatible, and the state is split.

use super::automaton::{StateId, TooLarge};
use super::lookahead::GotoId;
use super::resolve::{Verdict, verdict};
use super::split::{Feeder, Flow, Lookaheads, Policy};
use crate::base::digraph::{self, Edges};
use crate::base::{BitSet, CollectVec, ConcatMap, IndexVec, PushAll, SortedSet};
use crate::grammar::{Grammar, RuleId, TokenId, TokenSet};

/// How a state can contribute to one conflict, which is in it or after it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Annotation {
    token: TokenId,
    shifts: bool,
    /// Each reduction of the conflict, in order, with the kernel items that bring it in if their
    /// lookaheads have the token. `None` if it is always there.
    reductions: Vec<(RuleId, Option<BitSet<usize>>)>,
}

/// The action that wins a conflict.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Winner {
    Shift,
    Reduce(RuleId),
    Error,
}

impl Annotation {
    /// The paper's dominant contribution, if the reductions that `is_present` tells take part.
    fn winner(&self, grammar: &Grammar, is_present: impl Fn(RuleId, &BitSet<usize>) -> bool) -> Option<Winner> {
        if self.shifts && grammar.tokens[self.token].precedence.is_none() {
            return Some(Winner::Shift);
        }
        let mut first_rule = None;
        for &(rule, _) in
            self.reductions.iter().filter(|(rule, items)| items.as_ref().is_none_or(|items| is_present(*rule, items)))
        {
            match if self.shifts { verdict(grammar, rule, self.token) } else { Some(Verdict::Reduce) } {
                Some(Verdict::Shift) => {}
                Some(Verdict::Error) => return Some(Winner::Error),
                Some(Verdict::Reduce) => return Some(Winner::Reduce(first_rule.unwrap_or(rule))),
                None => first_rule = first_rule.or(Some(rule)),
            }
        }
        self.shifts.then_some(Winner::Shift)
    }

    /// Whether every way to split the state leaves the same winner. To have no winner counts as a different
    /// result, since a later state can tell its contexts apart only if this one hands the token on.
    fn is_split_stable(&self, grammar: &Grammar) -> bool {
        let with_all = self.winner(grammar, |_, _| true);
        let mut alone = self.reductions.iter().filter(|(_, items)| items.is_some());
        self.winner(grammar, |_, _| false) == with_all
            && alone.all(|&(only, _)| self.winner(grammar, |rule, _| rule == only) == with_all)
    }

    /// Whether some reduction may be missing, given the tokens that each kernel item may lack.
    fn can_vary(&self, doubtful: &Lookaheads) -> bool {
        let mut contributions = self.reductions.iter().concat_map(|(_, items)| items);
        contributions.any(|items| items.iter().all(|index| doubtful[index].contains(self.token)))
    }
}

pub struct Annotations<'a> {
    grammar: &'a Grammar,
    lists: IndexVec<StateId, SortedSet<Annotation>>,
    filters: IndexVec<StateId, Option<Lookaheads>>,
}

struct Annotator<'a> {
    flow: &'a Flow<'a>,
    /// The LALR(1) lookaheads of kernel items.
    item_lookaheads: IndexVec<StateId, Lookaheads>,
}

impl<'a> Annotations<'a> {
    /// The flow's automaton has LALR(1) lookaheads, and `follows` is what follows its gotos.
    pub fn new(flow: &'a Flow, follows: &IndexVec<GotoId, TokenSet>, most_steps: usize) -> Result<Self, TooLarge> {
        let (grammar, states) = (flow.grammar, &flow.lr0.states);
        let annotator = Annotator { flow, item_lookaheads: item_lookaheads(flow, follows) };
        let predecessors = flow.lr0.predecessors();
        let mut lists = IndexVec::filled(SortedSet::default(), states.len());
        let mut pending = Vec::new();
        let doubtful = doubtful_lookaheads(flow);
        for (id, state) in states.entries() {
            let contested = state.contested_tokens(grammar);
            let annotations = contested.iter().map(|token| annotator.of_conflict(id, token));
            pending
                .push_all(annotations.filter(|annotation| annotation.can_vary(&doubtful[id])).map(|found| (id, found)));
        }
        let mut steps = 0;
        while let Some((state, annotation)) = pending.pop() {
            if annotation.is_split_stable(grammar) || lists[state].contains(&annotation) {
                continue;
            }
            pending.push_all(
                predecessors[state]
                    .iter()
                    .map(|&before| (before, annotator.of_predecessor(before, state, &annotation))),
            );
            steps += predecessors[state].len() * annotation.reductions.len();
            if steps > most_steps {
                return Err(TooLarge);
            }
            lists[state].insert(annotation);
        }

        let filters = lists.entries().map(|(state, list): (StateId, &SortedSet<Annotation>)| {
            let mut filter = (!list.is_empty()).then(|| flow.no_lookaheads(state))?;
            for annotation in list.iter() {
                for index in annotation.reductions.iter().concat_map(|(_, items)| items).concat_map(BitSet::iter) {
                    filter[index].insert(annotation.token);
                }
            }
            Some(filter)
        });
        Ok(Self { grammar, filters: filters.collect(), lists })
    }
}

impl Policy for Annotations<'_> {
    fn filter(&self, core: StateId) -> Option<&Lookaheads> {
        self.filters[core].as_ref()
    }

    fn are_compatible(&self, core: StateId, first: &Lookaheads, second: &Lookaheads) -> bool {
        // Only a token that some item has on just one side can have two winners.
        let mut differing = self.grammar.no_tokens();
        for (first, second) in first.iter().zip(second).filter(|(first, second)| first != second) {
            let mut either = first.clone();
            either.union_with(second);
            either.subtract(&first.intersection(second));
            differing.union_with(&either);
        }
        differing.is_empty()
            || self.lists[core].iter().filter(|annotation| differing.contains(annotation.token)).all(|annotation| {
                let winner = |lookaheads: &Lookaheads| {
                    annotation.winner(self.grammar, |_, items| {
                        items.iter().any(|index| lookaheads[index].contains(annotation.token))
                    })
                };
                winner(first).zip(winner(second)).is_none_or(|(first, second)| first == second)
            })
    }
}

/// The tokens that each kernel item may lack in some context. An operator can follow its operands in
/// every context, so this spares the search for the conflicts between operators, which are many.
fn doubtful_lookaheads(flow: &Flow) -> IndexVec<StateId, Lookaheads> {
    let all = BitSet::of(flow.grammar.tokens.len(), flow.grammar.tokens.ids());
    let complement = |certain: &TokenSet| {
        let mut others = all.clone();
        others.subtract(certain);
        others
    };
    item_lookaheads(flow, &flow.always_follows.iter().map(complement).collect())
}

fn item_lookaheads(flow: &Flow, follows: &IndexVec<GotoId, TokenSet>) -> IndexVec<StateId, Lookaheads> {
    let states = &flow.lr0.states;
    let (mut first_node, mut sets) = (IndexVec::<StateId, usize>::default(), IndexVec::<usize, TokenSet>::default());
    for state in states.ids() {
        first_node.push(sets.len());
        sets.extend(flow.no_lookaheads(state));
    }
    let mut edges = Edges::filled(Vec::new(), sets.len());
    for (from, state) in states.entries() {
        for (_, to) in state.transitions() {
            for index in 0..states[to].kernel.len() {
                match flow.feeder(from, to, index) {
                    Feeder::KernelItem(feeder) => edges[first_node[to] + index].push(first_node[from] + feeder),
                    Feeder::Goto(goto) => _ = sets[first_node[to] + index].union_with(&follows[goto]),
                }
            }
        }
    }
    digraph::close(&edges, &mut sets);
    let mut sets = sets.into_iter();
    states.iter().map(|state| sets.by_ref().take(state.kernel.len()).collect_vec()).collect()
}

impl Annotator<'_> {
    /// The kernel items of `state` that can hand the token to these feeders; `None` if one always has it.
    fn contributions(
        &self,
        state: StateId,
        token: TokenId,
        feeders: impl Iterator<Item = Feeder>,
    ) -> Option<BitSet<usize>> {
        let lookaheads = &self.item_lookaheads[state];
        let has_token = |index: &usize| lookaheads[*index].contains(token);
        let mut items = BitSet::new(lookaheads.len());
        for feeder in feeders {
            match feeder {
                Feeder::KernelItem(index) => items.extend(Some(index).filter(has_token)),
                Feeder::Goto(goto) if self.flow.always_follows[goto].contains(token) => return None,
                Feeder::Goto(goto) => items.extend(self.flow.follow_kernel_items[goto].iter().filter(has_token)),
            }
        }
        Some(items)
    }

    fn of_conflict(&self, id: StateId, token: TokenId) -> Annotation {
        let (grammar, state) = (self.flow.grammar, &self.flow.lr0.states[id]);
        let reductions =
            state.reductions.iter().filter(|reduction| reduction.lookahead.contains(token)).map(|reduction| {
                let feeder = match state
                    .kernel
                    .iter()
                    .position(|item| item.rule == reduction.rule && item.rest(grammar).is_empty())
                {
                    Some(index) => Feeder::KernelItem(index),
                    None => Feeder::Goto(self.flow.gotos.find(self.flow.lr0, id, grammar.rules[reduction.rule].lhs)),
                };
                (reduction.rule, self.contributions(id, token, [feeder].into_iter()))
            });
        Annotation { token, shifts: state.shift(token).is_some(), reductions: reductions.collect_vec() }
    }

    fn of_predecessor(&self, from: StateId, to: StateId, annotation: &Annotation) -> Annotation {
        let reductions = annotation.reductions.iter().map(|(rule, items)| {
            let contributions = |items: &BitSet<usize>| {
                self.contributions(from, annotation.token, items.iter().map(|index| self.flow.feeder(from, to, index)))
            };
            (*rule, items.as_ref().and_then(contributions))
        });
        // A reduction that nothing here can bring in takes no part.
        let reductions =
            reductions.filter(|(_, items)| items.as_ref().is_none_or(|items| !items.is_empty())).collect_vec();
        Annotation { token: annotation.token, shifts: annotation.shifts, reductions }
    }
}
