//! Looks for one string of symbols with two derivations that part at a conflict.
//!
//! Both derivations grow outwards from the conflict, cheapest first. They share the symbols to its
//! left, and those to its right are matched off one by one. Where the paper fixes one state for
//! each symbol on the left, this keeps the set of all that could be there, which branches far less.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet, VecDeque};

use super::{Derivation, Reading};
use crate::base::IndexVec;
use crate::base::Order;
use crate::grammar::{Grammar, NonterminalId, RuleId, Sets, Symbol, TokenId, TokenSet};
use crate::lr::{Automaton, Conflict, Item, StateId};

pub struct Search<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    automaton: &'a Automaton,
    predecessors: IndexVec<StateId, Vec<StateId>>,
    /// The items that have each nonterminal after their dot.
    parents: IndexVec<NonterminalId, Vec<Item>>,
}

/// One derivation, as far as the search cares.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Side {
    root: NonterminalId,
    /// How many symbols before the conflict the root starts.
    reach: usize,
    /// The leaves that the other side has yet to match, the next one last.
    unmatched: Vec<Symbol>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    /// The symbols before the conflict, nearest first.
    left: Vec<Symbol>,
    sides: [Side; 2],
    has_passed_token: bool,
}

#[derive(Clone, Copy)]
enum Move {
    Start(Item),
    Match,
    Expand(usize, RuleId),
    Ascend(usize, Item),
}

struct Run<'a> {
    search: &'a Search<'a>,
    token: TokenId,
    /// The states that the parser can be in before each `left`.
    states_before: HashMap<Vec<Symbol>, Vec<StateId>>,
    /// Each with its cost, and the entry and move that it came by.
    entries: Vec<(Configuration, usize, usize, Move)>,
    seen: HashSet<Configuration>,
    pending: BinaryHeap<Reverse<(usize, usize)>>,
    steps: &'a mut usize,
}

impl<'a> Search<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, automaton: &'a Automaton) -> Self {
        let mut parents = IndexVec::filled(Vec::new(), grammar.nonterminals.len());
        for rule in grammar.rule_ids() {
            for (symbol, dot) in grammar.rules[rule].rhs.iter().zip(0..) {
                symbol.nonterminal().into_iter().for_each(|id| parents[id].push(Item { rule, dot }));
            }
        }
        Self { grammar, sets, automaton, predecessors: automaton.predecessors(), parents }
    }

    /// Takes the steps that it uses from `steps`.
    pub fn run(&self, conflict: &Conflict, first: Item, rivals: &[Item], steps: &mut usize) -> Option<[Reading; 2]> {
        let states_before = [(Vec::new(), vec![conflict.state])].into();
        let mut run = Run {
            search: self,
            token: conflict.token,
            states_before,
            entries: Vec::new(),
            seen: HashSet::new(),
            pending: BinaryHeap::new(),
            steps,
        };
        for &rival in rivals {
            let side = |item: Item| Side {
                root: self.grammar.rules[item.rule].lhs,
                reach: item.dot as usize,
                unmatched: item.rest(self.grammar).iter().rev().copied().collect(),
            };
            let longer = if first.dot > rival.dot { first } else { rival };
            let left = self.grammar.rules[longer.rule].rhs[..longer.dot as usize].iter().rev().copied().collect();
            run.add(
                Configuration { left, sides: [side(first), side(rival)], has_passed_token: false },
                0,
                0,
                Move::Start(rival),
            );
        }
        while let Some(Reverse((_, index))) = run.pending.pop().filter(|_| *run.steps > 0) {
            let (configuration, cost, ..) = run.entries[index].clone();
            if run.is_unified(&configuration) {
                return Some(run.replay(index, first));
            }
            run.successors(&configuration, cost, index);
        }
        None
    }
}

impl Run<'_> {
    /// One step, and more for handling that many symbols or states.
    fn charge(&mut self, size: usize) {
        *self.steps = self.steps.saturating_sub(1 + size / 16);
    }

    fn states_before(&mut self, left: &[Symbol]) -> &[StateId] {
        let Search { grammar, automaton, predecessors, .. } = self.search;
        let known =
            (0..=left.len()).rev().find(|&length| self.states_before.contains_key(&left[..length])).unwrap_or(0);
        for length in known..left.len() {
            let after = self.states_before[&left[..length]]
                .iter()
                .filter(|&&state| automaton.states[state].symbol(grammar) == Some(left[length]));
            let mut before: Vec<_> = after.flat_map(|&state| &predecessors[state]).copied().collect();
            self.charge(before.len());
            before.order();
            before.dedup();
            self.states_before.insert(left[..=length].to_vec(), before);
        }
        &self.states_before[left]
    }

    /// Whether the nonterminal can start before `left`.
    fn can_start(&mut self, left: &[Symbol], nonterminal: NonterminalId) -> bool {
        let states = &self.search.automaton.states;
        let starts = |&state: &StateId| {
            if nonterminal == NonterminalId::ACCEPT {
                state == StateId::START
            } else {
                states[state].goto(nonterminal).is_some()
            }
        };
        let found = self.states_before(left).iter().position(starts).ok_or(self.states_before[left].len());
        self.charge(found.unwrap_or_else(|searched| searched));
        found.is_ok()
    }

    fn is_unified(&mut self, Configuration { left, sides: [first, second], has_passed_token }: &Configuration) -> bool {
        let is_token_placed = *has_passed_token || self.search.sets.follow[first.root].contains(self.token);
        first == second && first.unmatched.is_empty() && is_token_placed && self.can_start(left, first.root)
    }

    /// The tokens that can come next on one side.
    fn next_tokens(&self, side: &Side) -> TokenSet {
        let Search { grammar, sets, .. } = self.search;
        let mut tokens = grammar.no_tokens();
        for &symbol in side.unmatched.iter().rev() {
            sets.add_first(&[symbol], &mut tokens);
            if !sets.is_nullable(symbol) {
                return tokens;
            }
        }
        tokens.union_with(&sets.follow[side.root]);
        tokens
    }

    fn add(&mut self, configuration: Configuration, cost: usize, from: usize, by: Move) {
        let [first, second] = &configuration.sides;
        self.charge(configuration.left.len() + first.unmatched.len() + second.unmatched.len());
        let shared = self.next_tokens(first).intersection(&self.next_tokens(second));
        let can_agree = if configuration.has_passed_token {
            !shared.is_empty() || first == second
        } else {
            shared.contains(self.token)
        };
        if can_agree && self.seen.insert(configuration.clone()) {
            // What is unmatched on one side has to be made on the other too.
            let estimate =
                2 * (first.unmatched.len().abs_diff(second.unmatched.len()) + first.reach.abs_diff(second.reach));
            self.pending.push(Reverse((cost + estimate, self.entries.len())));
            self.entries.push((configuration, cost, from, by));
        }
    }

    fn successors(&mut self, current: &Configuration, cost: usize, index: usize) {
        let Search { grammar, sets, .. } = self.search;
        let next = current.sides.each_ref().map(|side| side.unmatched.last().copied());
        let shows_token = |symbol: Symbol| {
            symbol.nonterminal().is_none_or(|id| sets.first[id].contains(self.token) && !sets.nullable.contains(id))
        };
        if let [Some(first), Some(second)] = next
            && first == second
            && (current.has_passed_token || shows_token(first))
        {
            let mut matched = Configuration { has_passed_token: true, ..current.clone() };
            matched.sides.iter_mut().for_each(|side| _ = side.unmatched.pop());
            return self.add(matched, cost, index, Move::Match);
        }
        for (side, other) in [(0, 1), (1, 0)] {
            match (next[side], next[other]) {
                // With nothing to match against, only vanishing is of use.
                (Some(Symbol::Nonterminal(id)), opposite) => {
                    for &rule in &grammar.nonterminals[id].rules {
                        let rhs = &grammar.rules[rule].rhs;
                        if opposite.is_some() || sets.all_nullable(rhs) {
                            let mut expanded = current.clone();
                            expanded.sides[side].unmatched.pop();
                            expanded.sides[side].unmatched.extend(rhs.iter().rev());
                            self.add(
                                expanded,
                                cost + 1 + 3 * rhs.len().saturating_sub(1),
                                index,
                                Move::Expand(side, rule),
                            );
                        }
                    }
                }
                (None, opposite) if opposite.is_some() || current.sides[side].reach <= current.sides[other].reach => {
                    self.ascend(current, side, cost, index)
                }
                _ => {}
            }
        }
    }

    fn ascend(&mut self, current: &Configuration, side: usize, cost: usize, index: usize) {
        let (grammar, Side { root, reach, .. }) = (self.search.grammar, &current.sides[side]);
        for &parent in &self.search.parents[*root] {
            let rule = &grammar.rules[parent.rule];
            let (before, known) = (rule.rhs[..parent.dot as usize].iter().rev(), &current.left[*reach..]);
            if !before.clone().zip(known).all(|(wanted, found)| wanted == found) {
                continue;
            }
            let left: Vec<_> = current.left.iter().chain(before.skip(known.len())).copied().collect();
            let reach = reach + parent.dot as usize;
            if self.can_start(&left[..reach], rule.lhs) {
                let mut ascended = Configuration { left, ..current.clone() };
                ascended.sides[side] = Side {
                    root: rule.lhs,
                    reach,
                    unmatched: parent.rest(grammar)[1..].iter().rev().copied().collect(),
                };
                self.add(ascended, cost + 1 + 3 * (rule.rhs.len() - 1), index, Move::Ascend(side, parent));
            }
        }
    }

    /// Builds the trees by making the moves again.
    fn replay(&self, mut index: usize, first: Item) -> [Reading; 2] {
        let grammar = self.search.grammar;
        let mut moves = Vec::new();
        let rival = loop {
            match self.entries[index] {
                (.., Move::Start(rival)) => break rival,
                (_, _, from, by) => (index, _) = (from, moves.push(by)),
            }
        };
        let mut sides = [first, rival].map(|item| {
            let (derivation, after) = Derivation::new(grammar, item);
            (Reading { item, derivation }, VecDeque::from(after))
        });
        for by in moves.into_iter().rev() {
            match by {
                Move::Start(_) => {}
                Move::Match => sides.iter_mut().for_each(|(_, unmatched)| _ = unmatched.pop_front()),
                Move::Ascend(side, parent) => sides[side].1 = sides[side].0.derivation.ascend(grammar, parent).into(),
                Move::Expand(side, rule) => {
                    let (reading, unmatched) = &mut sides[side];
                    let children = unmatched.pop_front().map(|leaf| reading.derivation.expand(grammar, leaf, rule));
                    children.into_iter().flatten().rev().for_each(|child| unmatched.push_front(child));
                }
            }
        }
        sides.map(|(reading, _)| reading)
    }
}
