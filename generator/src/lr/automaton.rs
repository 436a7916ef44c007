//! The one automaton type that every LR construction yields.

use crate::base::{BitSet, ConcatMap, IndexVec, Order, PushAll, define_index, digraph};
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TokenId, TokenSet};
use crate::limits;

define_index!(StateId);

impl StateId {
    pub const START: Self = Self(0);
}

/// A rule, and how many of its symbols were seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub rule: RuleId,
    pub dot: u32,
}

impl Item {
    /// The symbols after the dot.
    #[inline(always)]
    pub fn rest(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.rules[self.rule].rhs[self.dot as usize..]
    }

    pub fn next(self, grammar: &Grammar) -> Option<Symbol> {
        self.rest(grammar).first().copied()
    }

    #[inline(always)]
    pub fn advanced(self) -> Self {
        Self { rule: self.rule, dot: self.dot + 1 }
    }
}

#[derive(Clone, Debug)]
pub struct Reduction {
    pub rule: RuleId,
    pub lookahead: TokenSet,
}

/// Every list is sorted.
#[derive(Clone, Debug, Default)]
pub struct State {
    pub kernel: Vec<Item>,
    pub shifts: Vec<(TokenId, StateId)>,
    pub gotos: Vec<(NonterminalId, StateId)>,
    pub reductions: Vec<Reduction>,
}

/// A binary search by hand: this is the hottest loop of an unoptimised build script.
#[inline(always)]
fn find<T>(entries: &[T], wanted: u32, key: impl Fn(&T) -> u32) -> Option<usize> {
    let (mut low, mut high) = (0, entries.len());
    while low < high {
        let middle = (low + high) / 2;
        let found = key(&entries[middle]);
        if found == wanted {
            return Some(middle);
        }
        if found < wanted { low = middle + 1 } else { high = middle }
    }
    None
}

impl State {
    pub fn shift(&self, token: TokenId) -> Option<StateId> {
        find(&self.shifts, token.0, |entry| entry.0.0).map(|at| self.shifts[at].1)
    }

    /// The place of that goto in `gotos`.
    pub fn goto_index(&self, nonterminal: NonterminalId) -> Option<usize> {
        find(&self.gotos, nonterminal.0, |entry| entry.0.0)
    }

    pub fn goto(&self, nonterminal: NonterminalId) -> Option<StateId> {
        self.goto_index(nonterminal).map(|at| self.gotos[at].1)
    }

    pub fn target(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Token(token) => self.shift(token),
            Symbol::Nonterminal(nonterminal) => self.goto(nonterminal),
        }
    }

    /// The place of that rule in `reductions`.
    pub fn reduction_index(&self, rule: RuleId) -> Option<usize> {
        find(&self.reductions, rule.0, |reduction| reduction.rule.0)
    }

    pub fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> {
        let shifts = self.shifts.iter().map(|&(token, target)| (Symbol::Token(token), target));
        shifts.chain(self.gotos.iter().map(|&(nonterminal, target)| (Symbol::Nonterminal(nonterminal), target)))
    }

    /// The target of the transition at that place among [`Self::transitions`].
    pub fn target_mut(&mut self, index: usize) -> Option<&mut StateId> {
        match index.checked_sub(self.shifts.len()) {
            None => Some(&mut self.shifts[index].1),
            Some(index) => self.gotos.get_mut(index).map(|(_, target)| target),
        }
    }

    fn targets_mut(&mut self) -> impl Iterator<Item = &mut StateId> {
        self.shifts.iter_mut().map(|(_, target)| target).chain(self.gotos.iter_mut().map(|(_, target)| target))
    }

    /// The tokens that have more than one action.
    pub fn contested_tokens(&self, grammar: &Grammar) -> TokenSet {
        let mut taken = BitSet::of(grammar.tokens.len(), self.shifts.iter().map(|&(token, _)| token));
        let mut contested = grammar.no_tokens();
        for reduction in &self.reductions {
            contested.union_with(&taken.intersection(&reduction.lookahead));
            taken.union_with(&reduction.lookahead);
        }
        contested
    }

    /// The symbol that leads here. The start state has none.
    pub fn symbol(&self, grammar: &Grammar) -> Option<Symbol> {
        let item = self.kernel[0];
        item.dot.checked_sub(1).map(|last| grammar.rules[item.rule].rhs[last as usize])
    }

    /// The kernel, then the items that it predicts in the order of their rules.
    pub fn closure(&self, grammar: &Grammar) -> Vec<Item> {
        let next = self.kernel.iter().filter_map(|item| item.next(grammar)?.nonterminal());
        let predicted = digraph::reachable(grammar.nonterminals.len(), next, |id| {
            grammar.nonterminals[id].rules.iter().filter_map(|&rule| grammar.rules[rule].rhs.first()?.nonterminal())
        });
        let mut items = self.kernel.clone();
        items.push_all(
            predicted.iter().concat_map(|id| &grammar.nonterminals[id].rules).map(|&rule| Item { rule, dot: 0 }),
        );
        items[self.kernel.len()..].order();
        items
    }
}

/// States are numbered as Bison numbers them: breadth first, by symbol.
#[derive(Clone, Debug, Default)]
pub struct Automaton {
    pub states: IndexVec<StateId, State>,
}

impl Automaton {
    /// Returns the old numbers of the states that stay, which keep their order.
    pub fn remove_unreachable_states(&mut self) -> BitSet<StateId> {
        let old = std::mem::take(&mut self.states);
        let kept =
            digraph::reachable(old.len(), [StateId::START], |id| old[id].transitions().map(|(_, target)| target));
        let mut numbers = IndexVec::filled(StateId::START, old.len());
        for (id, state) in old.ids().zip(old).filter(|&(id, _)| kept.contains(id)) {
            numbers[id] = self.states.push(state);
        }
        self.states.iter_mut().concat_map(State::targets_mut).for_each(|target| *target = numbers[*target]);
        kept
    }

    /// For each state, those with a transition to it.
    pub fn predecessors(&self) -> IndexVec<StateId, Vec<StateId>> {
        let mut predecessors = IndexVec::filled(Vec::new(), self.states.len());
        for (id, state) in self.states.entries() {
            state.transitions().for_each(|(_, target)| predecessors[target].push(id));
        }
        predecessors
    }
}

/// The automaton would pass a limit.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge;

/// Counts what a construction has made.
pub(super) struct Budget {
    most_size: usize,
    states: usize,
    size: usize,
    token_sets: usize,
}

impl Budget {
    pub fn new(most_size: usize) -> Self {
        Self { most_size, states: 0, size: 0, token_sets: 0 }
    }

    /// Charges for a state that has this many items.
    pub fn charge(&mut self, grammar: &Grammar, items: usize, token_sets: usize) -> Result<(), TooLarge> {
        self.states += 1;
        self.size += items;
        self.token_sets += token_sets;
        let fits = self.states <= limits::STATES
            && self.size <= self.most_size
            && limits::sets_fit(self.token_sets, grammar.tokens.len());
        if fits { Ok(()) } else { Err(TooLarge) }
    }
}
