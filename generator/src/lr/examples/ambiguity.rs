//! Looks for one string of symbols with two derivations that part at a conflict.
//!
//! Both derivations grow outwards from the conflict, cheapest first. They share the symbols to its
//! left, and those to its right are matched off one by one. Where the paper fixes one state for
//! each symbol on the left, this keeps the set of all that could be there, which branches far less.
//!
//! Take `e : e '+' e | N` and the conflict at `e '+' e • '+'`. The side that reduces has a whole `e`
//! and nothing to match. The side that shifts is in `e • '+' e`, with `'+' e` unmatched. The first
//! *ascends* into a rule that starts with `e`, which gives it `'+' e` too, and these are matched. The
//! second then ascends into the rule that ends in `e`. Now both derive `e '+' e '+' e` from `e`.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::remainder::Remainder;
use super::state_sets::{StateSetId, StateSets};
use super::strings::{StringId, Strings};
use super::{Derivation, Reading};
use crate::base::{CollectVec, HashSet, Index, IndexVec};
use crate::grammar::{Grammar, NonterminalId, RuleId, Sets, Symbol, TokenId, TokenSet};
use crate::lr::{Automaton, Conflict, Item};

/// What the search needs to know of one derivation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Side {
    root: NonterminalId,
    /// How many symbols before the conflict the root starts.
    reach: u32,
    /// The leaves that the other side has yet to match, the next one last.
    unmatched: StringId,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration {
    /// The symbols before the conflict, nearest first.
    left: StringId,
    sides: [Side; 2],
    has_passed_token: bool,
}

#[derive(Clone, Copy)]
enum SearchStep {
    Start(Item),
    Match,
    Expand(usize, RuleId),
    Ascend(usize, Item),
}

/// It keeps its memory from one conflict to the next.
pub struct Search<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    /// The items that have each nonterminal after their dot.
    parents: IndexVec<NonterminalId, Vec<Item>>,
    state_sets: StateSets<'a>,
    token: TokenId,
    /// By string: the states that the parser can be in before it, once it has been asked of a `left`.
    states_before: Vec<Option<StateSetId>>,
    /// The strings whose states are being found, each with its last symbol.
    missing: Vec<(StringId, Symbol)>,
    strings: Strings,
    /// The tokens that can come next on each side.
    next_tokens: [TokenSet; 2],
    /// Each with its cost, and the entry and move that it came by.
    entries: Vec<(Configuration, usize, usize, SearchStep)>,
    seen: HashSet<Configuration>,
    /// An estimate of the whole cost in the upper half, and the entry in the lower.
    pending: BinaryHeap<Reverse<u64>>,
    steps: usize,
}

impl<'a> Search<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, automaton: &'a Automaton) -> Self {
        let mut parents = IndexVec::filled(Vec::new(), grammar.nonterminals.len());
        for rule in grammar.rule_ids() {
            for (symbol, dot) in grammar.rules[rule].rhs.iter().zip(0..) {
                symbol.nonterminal().into_iter().for_each(|id| parents[id].push(Item { rule, dot }));
            }
        }
        Self {
            grammar,
            sets,
            parents,
            state_sets: StateSets::new(grammar, automaton),
            token: TokenId::END,
            states_before: Vec::new(),
            missing: Vec::new(),
            strings: Strings::new(),
            next_tokens: [grammar.no_tokens(), grammar.no_tokens()],
            entries: Vec::new(),
            seen: HashSet::default(),
            pending: BinaryHeap::new(),
            steps: 0,
        }
    }

    /// Takes the steps that it uses from `steps`.
    pub fn run(
        &mut self,
        conflict: &Conflict,
        first: Item,
        rivals: &[Item],
        steps: &mut usize,
    ) -> Option<[Reading; 2]> {
        (self.token, self.steps) = (conflict.token, *steps);
        self.states_before.clear();
        self.states_before.push(Some(self.state_sets.of(vec![conflict.state])));
        self.strings.clear();
        self.entries.clear();
        self.seen.clear();
        self.pending.clear();
        let found = self.find(first, rivals);
        *steps = self.steps;
        found
    }

    fn find(&mut self, first: Item, rivals: &[Item]) -> Option<[Reading; 2]> {
        for &rival in rivals {
            let side = |item: Item| Side {
                root: self.grammar.rules[item.rule].lhs,
                reach: item.dot,
                unmatched: Strings::EMPTY,
            };
            let longer = if first.dot > rival.dot { first } else { rival };
            let left =
                self.strings.with_reversed(Strings::EMPTY, &self.grammar.rules[longer.rule].rhs[..longer.dot as usize]);
            self.add(
                Configuration { left, sides: [side(first), side(rival)], has_passed_token: false },
                [first.rest(self.grammar), rival.rest(self.grammar)],
                0,
                0,
                SearchStep::Start(rival),
            );
        }
        while let Some(Reverse(next)) = self.pending.pop().filter(|_| self.steps > 0) {
            let index = next as u32 as usize;
            let (configuration, cost, ..) = self.entries[index];
            if self.is_unified(&configuration) {
                return Some(self.replay(index, first));
            }
            self.successors(&configuration, cost, index);
        }
        None
    }

    /// One step, and more for handling that many symbols or states.
    fn charge(&mut self, size: usize) {
        self.steps = self.steps.saturating_sub(1 + size / 16);
    }

    fn states_before(&mut self, left: StringId) -> StateSetId {
        if self.states_before.len() <= left.index() {
            self.states_before.resize(2 * left.index(), None);
        }
        let mut string = left;
        let mut states = loop {
            if let Some(known) = self.states_before[string.index()] {
                break known;
            }
            let (nearer, symbol) = self.strings.split_last(string).expect("the empty string's states are known");
            self.missing.push((string, symbol));
            string = nearer;
        };
        while let Some((string, symbol)) = self.missing.pop() {
            states = self.state_sets.before(states, symbol);
            self.charge(self.state_sets.size(states));
            self.states_before[string.index()] = Some(states);
        }
        states
    }

    /// Whether the nonterminal can start before `left`.
    fn can_start(&mut self, left: StringId, nonterminal: NonterminalId) -> bool {
        let before = self.states_before(left);
        let passed = self.state_sets.first_start(before, nonterminal);
        self.charge(passed);
        passed < self.state_sets.size(before)
    }

    fn is_unified(&mut self, Configuration { left, sides: [first, second], has_passed_token }: &Configuration) -> bool {
        let is_token_placed = *has_passed_token || self.sets.follow[first.root].contains(self.token);
        first == second && first.unmatched == Strings::EMPTY && is_token_placed && self.can_start(*left, first.root)
    }

    fn can_agree(&mut self, configuration: &Configuration, ahead: [&[Symbol]; 2]) -> bool {
        let remainder = |side: usize| {
            let Side { root, unmatched, .. } = configuration.sides[side];
            Remainder { sets: self.sets, strings: &self.strings, ahead: ahead[side], unmatched, root }
        };
        if configuration.has_passed_token {
            remainder(0).can_agree(&remainder(1), &mut self.next_tokens)
        } else {
            remainder(0).can_start_with(self.token) && remainder(1).can_start_with(self.token)
        }
    }

    /// Each side gets the symbols of `ahead` before what is unmatched, unless the two cannot agree, as is usual.
    fn add(
        &mut self,
        mut configuration: Configuration,
        ahead: [&[Symbol]; 2],
        cost: usize,
        from: usize,
        by: SearchStep,
    ) {
        let lengths = [0, 1].map(|side| self.strings.length(configuration.sides[side].unmatched) + ahead[side].len());
        self.charge(self.strings.length(configuration.left) + lengths[0] + lengths[1]);
        if !self.can_agree(&configuration, ahead) {
            return;
        }
        for (side, ahead) in configuration.sides.iter_mut().zip(ahead) {
            side.unmatched = self.strings.with_reversed(side.unmatched, ahead);
        }
        if self.seen.insert(configuration) {
            // What is unmatched on one side has to be made on the other too.
            let [first, second] = configuration.sides;
            let estimate = 2 * (lengths[0].abs_diff(lengths[1]) + first.reach.abs_diff(second.reach) as usize);
            self.pending.push(Reverse(((cost + estimate) as u64) << 32 | self.entries.len() as u64));
            self.entries.push((configuration, cost, from, by));
        }
    }

    fn successors(&mut self, current: &Configuration, cost: usize, index: usize) {
        let Self { grammar, sets, .. } = *self;
        let parts = current.sides.map(|side| self.strings.split_last(side.unmatched));
        let next = parts.map(|parts| parts.map(|(_, symbol)| symbol));
        let after_next = parts.map(|parts| parts.map_or(Strings::EMPTY, |(rest, _)| rest));
        let shows_token = |symbol: Symbol| {
            symbol.nonterminal().is_none_or(|id| sets.first[id].contains(self.token) && !sets.nullable.contains(id))
        };
        if let [Some(first), Some(second)] = next
            && first == second
            && (current.has_passed_token || shows_token(first))
        {
            let mut matched = Configuration { has_passed_token: true, ..*current };
            (0..2).for_each(|side| matched.sides[side].unmatched = after_next[side]);
            return self.add(matched, [&[], &[]], cost, index, SearchStep::Match);
        }
        for (side, other) in [(0, 1), (1, 0)] {
            match (next[side], next[other]) {
                // If the other side has nothing to match, only a rule that can be empty helps.
                (Some(Symbol::Nonterminal(id)), opposite) => {
                    for &rule in &grammar.nonterminals[id].rules {
                        let rhs = &grammar.rules[rule].rhs;
                        if opposite.is_some() || sets.all_nullable(rhs) {
                            let mut expanded = *current;
                            expanded.sides[side].unmatched = after_next[side];
                            let cost = cost + 1 + 3 * rhs.len().saturating_sub(1);
                            self.add(expanded, on_one_side(side, rhs), cost, index, SearchStep::Expand(side, rule));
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
        let (grammar, Side { root, reach, .. }) = (self.grammar, current.sides[side]);
        // The symbols before the root, in the order of the input, each with those between it and the conflict.
        let known =
            self.strings.backwards(current.left).take(self.strings.length(current.left) - reach as usize).collect_vec();
        for at in 0..self.parents[root].len() {
            let parent = self.parents[root][at];
            let rule = &grammar.rules[parent.rule];
            let before = &rule.rhs[..parent.dot as usize];
            if !before.iter().rev().zip(known.iter().rev()).all(|(wanted, (_, found))| wanted == found) {
                continue;
            }
            let left = self.strings.with_reversed(current.left, &before[..before.len().saturating_sub(known.len())]);
            let within = known.len().checked_sub(before.len() + 1).map_or(left, |outside| known[outside].0);
            if self.can_start(within, rule.lhs) {
                let mut ascended = Configuration { left, ..*current };
                ascended.sides[side] = Side { root: rule.lhs, reach: reach + parent.dot, unmatched: Strings::EMPTY };
                let ahead = on_one_side(side, &parent.rest(grammar)[1..]);
                self.add(ascended, ahead, cost + 1 + 3 * (rule.rhs.len() - 1), index, SearchStep::Ascend(side, parent));
            }
        }
    }

    /// Builds the trees by making the moves again.
    fn replay(&self, mut index: usize, first: Item) -> [Reading; 2] {
        let grammar = self.grammar;
        let mut moves = Vec::new();
        let rival = loop {
            match self.entries[index] {
                (.., SearchStep::Start(rival)) => break rival,
                (_, _, from, by) => (index, _) = (from, moves.push(by)),
            }
        };
        let mut sides = [first, rival].map(|item| {
            let (derivation, after) = Derivation::new(grammar, item);
            (Reading { item, derivation }, VecDeque::from(after))
        });
        for by in moves.into_iter().rev() {
            match by {
                SearchStep::Start(_) => {}
                SearchStep::Match => sides.iter_mut().for_each(|(_, unmatched)| _ = unmatched.pop_front()),
                SearchStep::Ascend(side, parent) => {
                    sides[side].1 = sides[side].0.derivation.ascend(grammar, parent).into()
                }
                SearchStep::Expand(side, rule) => {
                    let (reading, unmatched) = &mut sides[side];
                    let children = unmatched.pop_front().map(|leaf| reading.derivation.expand(grammar, leaf, rule));
                    children.into_iter().flatten().rev().for_each(|child| unmatched.push_front(child));
                }
            }
        }
        sides.map(|(reading, _)| reading)
    }
}

fn on_one_side(side: usize, symbols: &[Symbol]) -> [&[Symbol]; 2] {
    if side == 0 { [symbols, &[]] } else { [&[], symbols] }
}
