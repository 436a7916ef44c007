//! Splits LR(0) states by the lookaheads of their kernel items.
//!
//! This is phase 3 of Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser
//! tables for non-LR(1) grammars with conflict resolution" (2010). If no two different lookaheads
//! may share a state, it gives Knuth's canonical LR(1).
//!
//! ```text
//! s : 'a' x 'd' | 'a' y 'e' | 'b' x 'e' | 'b' y 'd' ;
//! x : 'c' ;
//! y : 'c' ;
//! ```
//!
//! The transition on `'c'` after `'a'` gives the items of `x` and `y` the lookaheads `'d'` and `'e'`. The
//! one after `'b'` leads to the same *core*, with `'e'` and `'d'`. If the policy finds these compatible,
//! they are merged. Here it does not, so the second transition is led to a new state, an *isocore*.

use super::automaton::{Automaton, Budget, StateId, TooLarge};
use super::lookahead::{GotoId, Gotos};
use crate::base::digraph::{self, Edges};
use crate::base::{BitSet, CollectVec, HashMap, Index, IndexVec};
use crate::grammar::{Grammar, NonterminalId, Sets, Symbol, TokenSet};

/// A set of tokens for each kernel item of a state.
pub type Lookaheads = Vec<TokenSet>;

/// How lookaheads flow through the LR(0) automaton.
pub struct Flow<'a> {
    pub grammar: &'a Grammar,
    pub lr0: &'a Automaton,
    pub gotos: Gotos,
    /// What follows each goto whatever the lookaheads of its state are.
    pub always_follows: IndexVec<GotoId, TokenSet>,
    /// The kernel items of its state whose lookaheads follow it too.
    pub follow_kernel_items: IndexVec<GotoId, BitSet<usize>>,
}

/// Where a kernel item's lookaheads come from, in a state before it.
pub enum Feeder {
    KernelItem(usize),
    Goto(GotoId),
}

impl<'a> Flow<'a> {
    pub fn new(grammar: &'a Grammar, sets: &Sets, lr0: &'a Automaton) -> Self {
        let gotos = Gotos::of(lr0);
        let mut always_follows = gotos.read_sets(grammar, sets, lr0);
        let mut follow_kernel_items: IndexVec<GotoId, _> =
            gotos.list.iter().map(|&(from, ..)| BitSet::new(lr0.states[from].kernel.len())).collect();
        let mut internal = Edges::filled(Vec::new(), gotos.list.len());
        let passes_on =
            |symbols: &[Symbol]| symbols.first()?.nonterminal().filter(|_| sets.all_nullable(&symbols[1..]));
        let heirs: IndexVec<NonterminalId, Vec<_>> = grammar
            .nonterminals
            .iter()
            .map(|nonterminal| {
                nonterminal.rules.iter().filter_map(|&rule| passes_on(&grammar.rules[rule].rhs)).collect_vec()
            })
            .collect();
        for (goto, &(from, nonterminal, _)) in gotos.list.entries() {
            heirs[nonterminal].iter().for_each(|&heir| internal[gotos.find(lr0, from, heir)].push(goto));
        }
        for (id, state) in lr0.states.entries() {
            for (index, item) in state.kernel.iter().enumerate() {
                if let Some(heir) = passes_on(item.rest(grammar)) {
                    follow_kernel_items[gotos.find(lr0, id, heir)].insert(index);
                }
            }
        }
        digraph::close(&internal, &mut always_follows);
        digraph::close(&internal, &mut follow_kernel_items);
        Self { grammar, lr0, gotos, always_follows, follow_kernel_items }
    }

    /// For the kernel item at `index` in `to`, when that is entered from `from`.
    pub fn feeder(&self, from: StateId, to: StateId, index: usize) -> Feeder {
        let mut item = self.lr0.states[to].kernel[index];
        item.dot -= 1;
        match self.lr0.states[from].kernel.binary_search(&item) {
            Ok(index) => Feeder::KernelItem(index),
            Err(_) => Feeder::Goto(self.gotos.find(self.lr0, from, self.grammar.rules[item.rule].lhs)),
        }
    }

    pub fn no_lookaheads(&self, state: StateId) -> Lookaheads {
        vec![self.grammar.no_tokens(); self.lr0.states[state].kernel.len()]
    }

    fn propagate(&self, from: StateId, lookaheads: &Lookaheads, to: StateId) -> Lookaheads {
        let of_item = |index| match self.feeder(from, to, index) {
            Feeder::KernelItem(index) => lookaheads[index].clone(),
            Feeder::Goto(goto) => {
                let mut follows = self.always_follows[goto].clone();
                self.follow_kernel_items[goto].iter().for_each(|index| _ = follows.union_with(&lookaheads[index]));
                follows
            }
        };
        (0..self.lr0.states[to].kernel.len()).map(of_item).collect_vec()
    }
}

/// Which lookaheads may share a state. States are given by their LR(0) core.
pub trait Policy {
    /// The lookaheads that can matter in that state, or `None` if none can.
    fn filter(&self, core: StateId) -> Option<&Lookaheads>;

    fn are_compatible(&self, core: StateId, first: &Lookaheads, second: &Lookaheads) -> bool;
}

struct Splitter<'a> {
    flow: &'a Flow<'a>,
    policy: Option<&'a dyn Policy>,
    automaton: Automaton,
    cores: IndexVec<StateId, StateId>,
    /// `None` until a first transition has reached the state.
    lookaheads: IndexVec<StateId, Option<Lookaheads>>,
    /// The states of one core form a ring.
    next_isocore: IndexVec<StateId, StateId>,
    /// Without a policy, states are found by their lookaheads.
    exact: HashMap<(StateId, Lookaheads), StateId>,
    budget: Budget,
}

/// With no policy the result is canonical. Reductions are left without right lookaheads.
pub fn split(flow: &Flow, policy: Option<&dyn Policy>, most_size: usize) -> Result<Automaton, TooLarge> {
    let states = &flow.lr0.states;
    let mut splitter = Splitter {
        flow,
        policy,
        automaton: flow.lr0.clone(),
        cores: states.ids().collect(),
        lookaheads: IndexVec::filled(None, states.len()),
        next_isocore: states.ids().collect(),
        exact: HashMap::new(),
        budget: Budget::new(most_size),
    };
    splitter.lookaheads[StateId::START] = Some(flow.no_lookaheads(StateId::START));
    let mut next = 0;
    while next < splitter.cores.len() {
        splitter.redirect_all(StateId::new(next))?;
        next += 1;
    }
    splitter.automaton.remove_unreachable_states();
    Ok(splitter.automaton)
}

impl Splitter<'_> {
    /// A state that gets more lookaheads hands them on at once, as far as its successors have any yet.
    /// That is the paper's order, which decides what is merged with what.
    fn redirect_all(&mut self, first: StateId) -> Result<(), TooLarge> {
        let mut path = vec![(first, 0)];
        while let Some((from, transition)) = path.pop() {
            let Some(&mut target) = self.automaton.states[from].target_mut(transition) else { continue };
            if !path.is_empty() && self.lookaheads[target].is_none() {
                continue;
            }
            let (home, has_grown) = self.redirect(from, target)?;
            self.automaton.states[from].target_mut(transition).into_iter().for_each(|target| *target = home);
            path.push((from, transition + 1));
            path.extend(has_grown.then_some((home, 0)));
        }
        Ok(())
    }

    /// The state that suits a transition's lookaheads, and whether it got more by it.
    fn redirect(&mut self, from: StateId, target: StateId) -> Result<(StateId, bool), TooLarge> {
        let core = self.cores[target];
        let filter = match self.policy.map(|policy| policy.filter(core)) {
            Some(None) => {
                self.lookaheads[core].get_or_insert_with(|| self.flow.no_lookaheads(core));
                return Ok((core, false));
            }
            filter => filter.flatten(),
        };
        let own = self.lookaheads[from].as_ref().expect("states are numbered in the order that they are reached");
        let mut arriving = self.flow.propagate(self.cores[from], own, core);
        arriving.iter_mut().zip(filter.into_iter().flatten()).for_each(|(set, kept)| *set = set.intersection(kept));
        let home = self.home(target, &arriving)?;
        if let Some(known) = &mut self.lookaheads[home] {
            return Ok((
                home,
                known.iter_mut().zip(&arriving).fold(false, |grew, (set, more)| set.union_with(more) | grew),
            ));
        }
        if self.policy.is_none() {
            self.exact.insert((core, arriving.clone()), home);
        }
        self.lookaheads[home] = Some(arriving);
        Ok((home, false))
    }

    /// A state with the core of `current` that can take these lookaheads; a new one if none can.
    fn home(&mut self, current: StateId, arriving: &Lookaheads) -> Result<StateId, TooLarge> {
        let core = self.cores[current];
        let ring = std::iter::successors(Some(current), |&state| {
            Some(self.next_isocore[state]).filter(|&next| next != current)
        });
        let (mut last, mut searched) = (current, 0);
        let found = match self.policy {
            _ if self.lookaheads[current].is_none() => Some(current),
            None => self.exact.get(&(core, arriving.clone())).copied(),
            Some(policy) => ring.inspect(|&state| (last, searched) = (state, searched + 1)).find(|&state| {
                self.lookaheads[state].as_ref().is_none_or(|known| policy.are_compatible(core, known, arriving))
            }),
        };
        if let Some(state) = found {
            return Ok(state);
        }
        let state = self.automaton.states[current].clone();
        let size = state.kernel.len() + state.shifts.len() + state.gotos.len() + searched;
        self.budget.charge(
            self.flow.grammar,
            size,
            2 * state.kernel.len() + state.gotos.len() + state.reductions.len(),
        )?;
        self.cores.push(core);
        self.lookaheads.push(None);
        let id = self.next_isocore.push(self.next_isocore[last]);
        self.next_isocore[last] = id;
        Ok(self.automaton.states.push(state))
    }
}
