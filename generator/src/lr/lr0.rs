//! The LR(0) automaton (Knuth, 1965).

use super::automaton::{Automaton, Budget, Item, Reduction, State, StateId, TooLarge};
use crate::base::{HashMap, Index, IndexVec, Order};
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TokenId};
use crate::limits;

/// Finds the state that has a given kernel.
struct Kernels {
    /// Where each rule's items start in `alone`.
    first_item: IndexVec<RuleId, usize>,
    /// Most kernels are one item, and need no hashing.
    alone: Vec<Option<StateId>>,
    several: HashMap<Vec<Item>, StateId>,
}

impl Kernels {
    fn state(&mut self, kernel: &mut [Item], states: &mut IndexVec<StateId, State>) -> StateId {
        let mut add = |kernel: &[Item]| states.push(State { kernel: kernel.to_vec(), ..State::default() });
        if let [item] = *kernel {
            return *self.alone[self.first_item[item.rule] + item.dot as usize].get_or_insert_with(|| add(kernel));
        }
        kernel.order();
        match self.several.get(&*kernel) {
            Some(&known) => known,
            None => *self.several.entry(kernel.to_vec()).or_insert(add(kernel)),
        }
    }
}

/// Lookahead sets are left empty.
pub fn build(grammar: &Grammar) -> Result<Automaton, TooLarge> {
    let mut item_count = 0;
    let first_item = grammar.rules.iter().map(|rule| {
        item_count += rule.rhs.len() + 1;
        item_count - rule.rhs.len() - 1
    });
    let mut kernels =
        Kernels { first_item: first_item.collect(), alone: vec![None; item_count], several: HashMap::new() };
    let mut states = IndexVec::default();
    let mut start: Vec<_> =
        grammar.nonterminals[NonterminalId::ACCEPT].rules.iter().map(|&rule| Item { rule, dot: 0 }).collect();
    kernels.state(&mut start, &mut states);

    // By symbol, tokens first: the items after that symbol.
    let token_count = grammar.tokens.len();
    let mut successors: Vec<Vec<Item>> = vec![Vec::new(); token_count + grammar.nonterminals.len()];
    let (mut items, mut symbols, mut budget) = (Vec::new(), Vec::new(), Budget::new(limits::AUTOMATON_SIZE));
    let mut next = 0;
    while next < states.len() {
        let id = StateId::new(next);
        next += 1;
        let mut state = State::default();
        items.clone_from(&states[id].kernel);
        let mut at = 0;
        while at < items.len() {
            let item = items[at];
            at += 1;
            let slot = match *item.rest(grammar) {
                [] => {
                    state.reductions.push(Reduction { rule: item.rule, lookahead: grammar.no_tokens() });
                    continue;
                }
                [Symbol::Token(token), ..] => token.index(),
                [Symbol::Nonterminal(nonterminal), ..] => {
                    let slot = token_count + nonterminal.index();
                    if successors[slot].is_empty() {
                        items.extend(grammar.nonterminals[nonterminal].rules.iter().map(|&rule| Item { rule, dot: 0 }));
                    }
                    slot
                }
            };
            if successors[slot].is_empty() {
                symbols.push(slot);
            }
            successors[slot].push(item.advanced());
        }
        symbols.order();
        for &slot in &symbols {
            let target = kernels.state(&mut successors[slot], &mut states);
            successors[slot].clear();
            match slot.checked_sub(token_count) {
                None => state.shifts.push((TokenId::new(slot), target)),
                Some(nonterminal) => state.gotos.push((NonterminalId::new(nonterminal), target)),
            }
        }
        symbols.clear();
        budget.charge(grammar, items.len(), state.gotos.len() + state.reductions.len())?;
        state.reductions.order_by(|reduction| reduction.rule);
        state.kernel = std::mem::take(&mut states[id].kernel);
        states[id] = state;
    }
    Ok(Automaton { states })
}
