//! Lookahead sets, by the relations of DeRemer and Pennello, "Efficient Computation of LALR(1)
//! Look-Ahead Sets" (1982). They serve any automaton made by splitting LR(0) states.
//!
//! ```text
//! s : l '=' r | r ;
//! l : '*' r | ID ;
//! r : l ;
//! ```
//!
//! After an `l` at the start, `'='` is shifted and `r : l` can be reduced. `'='` is in FOLLOW(r), so
//! SLR(1) has a conflict. But that reduction *looks back* only to the goto on `r` from the start state.
//! This goto *reads* no token. It *includes* the goto on `s` by `s : r`, and that reads the end of the
//! input. So the end is the reduction's only lookahead.

use super::automaton::{Automaton, StateId};
use crate::base::digraph::{self, Edges};
use crate::base::{BitSet, Index, IndexVec, define_index};
use crate::grammar::{Grammar, NonterminalId, Sets, Symbol, TokenSet};

define_index!(
    /// A transition on a nonterminal.
    GotoId
);

pub struct Gotos {
    /// Each goto's state, nonterminal and target.
    pub list: IndexVec<GotoId, (StateId, NonterminalId, StateId)>,
    first: IndexVec<StateId, usize>,
}

impl Gotos {
    pub fn of(automaton: &Automaton) -> Self {
        let mut gotos = Self { list: IndexVec::default(), first: IndexVec::default() };
        for (from, state) in automaton.states.entries() {
            gotos.first.push(gotos.list.len());
            gotos.list.extend(state.gotos.iter().map(|&(nonterminal, to)| (from, nonterminal, to)));
        }
        gotos
    }

    /// The goto at that place among those of `state`.
    pub fn at(&self, state: StateId, index: usize) -> GotoId {
        GotoId::new(self.first[state] + index)
    }

    pub fn find(&self, automaton: &Automaton, state: StateId, nonterminal: NonterminalId) -> GotoId {
        self.at(state, automaton.states[state].goto_index(nonterminal).expect("a predicted nonterminal has a goto"))
    }

    /// The paper's *Read*: the tokens that can be shifted after each goto, with only empty rules between.
    pub fn read_sets(&self, grammar: &Grammar, sets: &Sets, automaton: &Automaton) -> IndexVec<GotoId, TokenSet> {
        // It depends only on the target, and there are fewer states than gotos.
        let states = &automaton.states;
        let mut read: IndexVec<StateId, TokenSet> = states
            .iter()
            .map(|state| BitSet::of(grammar.tokens.len(), state.shifts.iter().map(|&(token, _)| token)))
            .collect();
        let reads: Edges<StateId> = states
            .iter()
            .map(|state| {
                state
                    .gotos
                    .iter()
                    .filter(|(nonterminal, _)| sets.nullable.contains(*nonterminal))
                    .map(|&(_, to)| to)
                    .collect()
            })
            .collect();
        digraph::close(&reads, &mut read);
        self.list.iter().map(|&(_, _, to)| read[to].clone()).collect()
    }
}

/// SLR(1): a rule is reduced on whatever can follow its left-hand side anywhere.
pub fn assign_follow_sets(grammar: &Grammar, sets: &Sets, automaton: &mut Automaton) {
    for reduction in automaton.states.iter_mut().flat_map(|state| &mut state.reductions) {
        reduction.lookahead = sets.follow[grammar.rules[reduction.rule].lhs].clone();
    }
}

/// Also returns the paper's *Follow* of each goto. If precedence has taken shifts away, only the
/// rules that can still be followed give lookaheads.
pub fn assign_lalr(grammar: &Grammar, sets: &Sets, automaton: &mut Automaton) -> IndexVec<GotoId, TokenSet> {
    let gotos = Gotos::of(automaton);
    let mut follow = gotos.read_sets(grammar, sets, automaton);
    let nullable_from: IndexVec<_, usize> = grammar
        .rule_ids()
        .map(|rule| {
            grammar.rules[rule].rhs.iter().rposition(|&symbol| !sets.is_nullable(symbol)).map_or(0, |at| at + 1)
        })
        .collect();

    let mut includes = Edges::filled(Vec::new(), gotos.list.len());
    let mut lookback = Vec::new();
    for (goto, &(from, nonterminal, _)) in gotos.list.entries() {
        'rules: for &rule in &grammar.nonterminals[nonterminal].rules {
            let mut at = from;
            for (position, &symbol) in grammar.rules[rule].rhs.iter().enumerate() {
                let state = &automaton.states[at];
                at = match symbol {
                    Symbol::Token(token) => match state.shift(token) {
                        Some(target) => target,
                        None => continue 'rules,
                    },
                    Symbol::Nonterminal(inner) => {
                        let index = state.goto_index(inner).expect("a predicted rule can be followed");
                        if position + 1 >= nullable_from[rule] {
                            includes[gotos.at(at, index)].push(goto);
                        }
                        state.gotos[index].1
                    }
                };
            }
            lookback.push((at, rule, goto));
        }
    }
    digraph::close(&includes, &mut follow);

    automaton
        .states
        .iter_mut()
        .flat_map(|state| &mut state.reductions)
        .for_each(|reduction| reduction.lookahead.clear());
    for (state, rule, goto) in lookback {
        let state = &mut automaton.states[state];
        let index = state.reduction_index(rule).expect("a rule is reduced where it ends");
        state.reductions[index].lookahead.union_with(&follow[goto]);
    }
    follow
}
