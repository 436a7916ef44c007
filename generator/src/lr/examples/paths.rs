//! The shortest way to a conflict on which its token can really follow, and derivations along it.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::derivation::{Derivation, Node};
use crate::base::{BitSet, CollectVec, HashMap, HashSet, IndexVec, PushAll};
use crate::grammar::{Grammar, NonterminalId, RuleId, Sets, Shortest, Symbol, TokenId};
use crate::lr::lookahead::{GotoId, Gotos};
use crate::lr::{Automaton, Item, StateId};

/// A use of a nonterminal: the item before it, and the goto whose rule that is. `$accept` has no goto.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Use {
    user: Option<GotoId>,
    item: Item,
}

pub struct Paths<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    automaton: &'a Automaton,
    gotos: Gotos,
    gotos_on: IndexVec<NonterminalId, Vec<GotoId>>,
    shortest: Shortest<'a>,
    uses: IndexVec<GotoId, Vec<Use>>,
    /// How many symbols lie before each goto at least, and the last use on that way.
    nearest: IndexVec<GotoId, Option<(usize, Use)>>,
}

impl<'a> Paths<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, automaton: &'a Automaton) -> Self {
        let gotos = Gotos::of(automaton);
        let inner_of = |from: StateId, nonterminal: NonterminalId| {
            let mut inner = Vec::new();
            for &rule in &grammar.nonterminals[nonterminal].rules {
                let rhs = &grammar.rules[rule].rhs;
                for (dot, state) in walk(
                    automaton,
                    from,
                    &rhs[..rhs.iter().rposition(|symbol| symbol.nonterminal().is_some()).unwrap_or(0)],
                )
                .enumerate()
                {
                    let callee = rhs.get(dot).and_then(|symbol| symbol.nonterminal());
                    inner.push_all(
                        callee.map(|callee| (Item { rule, dot: dot as u32 }, gotos.find(automaton, state, callee))),
                    );
                }
            }
            inner
        };

        // Dijkstra's search from the start.
        let mut uses = IndexVec::filled(Vec::new(), gotos.list.len());
        let mut nearest = IndexVec::<GotoId, Option<(usize, Use)>>::filled(None, gotos.list.len());
        let mut pending = BinaryHeap::from([Reverse((0, None::<GotoId>))]);
        while let Some(Reverse((length, user))) = pending.pop() {
            let (from, nonterminal) = match user {
                Some(goto) if nearest[goto].is_some_and(|(least, _)| least < length) => continue,
                Some(goto) => (gotos.list[goto].0, gotos.list[goto].1),
                None => (StateId::START, NonterminalId::ACCEPT),
            };
            for (item, goto) in inner_of(from, nonterminal) {
                uses[goto].push(Use { user, item });
                let length = length + item.dot as usize;
                if nearest[goto].is_none_or(|(least, _)| length < least) {
                    nearest[goto] = Some((length, Use { user, item }));
                    pending.push(Reverse((length, Some(goto))));
                }
            }
        }
        let mut gotos_on = IndexVec::filled(Vec::new(), grammar.nonterminals.len());
        for (goto, &(_, nonterminal, _)) in gotos.list.entries().filter(|&(goto, _)| nearest[goto].is_some()) {
            gotos_on[nonterminal].push(goto);
        }
        Self { grammar, sets, automaton, gotos, gotos_on, shortest: Shortest::of(grammar), uses, nearest }
    }

    fn starts_with(&self, symbols: &[Symbol], token: TokenId) -> bool {
        self.sets.leading(symbols).iter().any(|&symbol| match symbol {
            Symbol::Token(first) => first == token,
            Symbol::Nonterminal(id) => self.sets.first[id].contains(token),
        })
    }

    fn distance(&self, user: Option<GotoId>) -> usize {
        user.and_then(|goto| self.nearest[goto]).map_or(0, |(length, _)| length)
    }

    /// The uses from one that has the token next, inwards to one of `goals`, on the shortest way from the start.
    /// The search goes outwards, and knows how far each goto is from the start (A*), so it sees few of them.
    fn uses_before(&self, token: TokenId, goals: &[GotoId]) -> Option<Vec<Use>> {
        #[derive(PartialEq, Eq, PartialOrd, Ord)]
        enum Step {
            Found,
            Outwards(GotoId),
        }
        // Each step has its whole length, and the use and goto that it came by.
        let mut pending: BinaryHeap<_> =
            goals.iter().map(|&goal| Reverse((self.distance(Some(goal)), Step::Outwards(goal), None))).collect();
        let mut reached = HashMap::<GotoId, Option<(Use, GotoId)>>::default();
        while let Some(Reverse((length, step, came_by))) = pending.pop() {
            let Step::Outwards(goto) = step else {
                return Some(
                    std::iter::successors(came_by, |(_, inner)| reached[inner]).map(|(used, _)| used).collect_vec(),
                );
            };
            if reached.contains_key(&goto) {
                continue;
            }
            reached.insert(goto, came_by);
            for &used in &self.uses[goto] {
                let rest = &used.item.rest(self.grammar)[1..];
                let step = match used.user {
                    _ if self.starts_with(rest, token) => Step::Found,
                    Some(user) if self.sets.all_nullable(rest) => Step::Outwards(user),
                    _ => continue,
                };
                let detour = self.distance(used.user) + used.item.dot as usize - self.distance(Some(goto));
                pending.push(Reverse((length + detour, step, Some((used, goto)))));
            }
        }
        None
    }

    /// The states from the start to `goal`, where `item` is complete and if possible `token` can follow it.
    pub fn shortest(&self, goal: StateId, item: Item, token: TokenId) -> Option<Vec<StateId>> {
        let seen = |item: Item| &self.grammar.rules[item.rule].rhs[..item.dot as usize];
        let mut starts = self.gotos_on[self.grammar.rules[item.rule].lhs].clone();
        starts.retain(|&goto| {
            walk(self.automaton, self.gotos.list[goto].0, seen(item)).nth(item.dot as usize) == Some(goal)
        });
        let nearest_use = |goto: GotoId| self.nearest[goto].map(|(_, used)| used);
        let inner = match self.uses_before(token, &starts) {
            Some(uses) => uses,
            None => vec![nearest_use(*starts.iter().min_by_key(|&&goto| self.distance(Some(goto)))?)?],
        };
        let mut outer = std::iter::successors(Some(inner[0]), |used| nearest_use(used.user?)).collect_vec();
        outer.reverse();
        let items = outer.iter().chain(&inner[1..]).map(|used| used.item).chain([item]);
        Some(walk(self.automaton, StateId::START, &items.map(seen).collect_vec().concat()).collect_vec())
    }

    /// A derivation from `$accept` with `item` at the end of `path`, and then `token` if one is given.
    pub fn derive(&self, path: &[StateId], item: Item, token: Option<TokenId>) -> Option<Derivation> {
        let (grammar, states) = (self.grammar, &self.automaton.states);
        let mut closures = HashMap::default();
        // Each entry is an item, where in the path its rule starts, whether the token is still wanted, and the entry below.
        let mut entries = vec![(
            item,
            path.len() - 1 - item.dot as usize,
            token.filter(|_| item.rest(grammar).is_empty()),
            None::<usize>,
        )];
        let mut seen = HashSet::default();
        for at in 0.. {
            let (inner, start, wanted, _) = *entries.get(at)?;
            let lhs = grammar.rules[inner.rule].lhs;
            if lhs == NonterminalId::ACCEPT && wanted.is_none() {
                entries.truncate(at + 1);
                break;
            }
            if !seen.insert((lhs, start, wanted)) {
                continue;
            }
            let closure = closures.entry(start).or_insert_with(|| states[path[start]].closure(grammar));
            for &parent in closure.iter().filter(|parent| parent.next(grammar) == Some(Symbol::Nonterminal(lhs))) {
                let rest = &parent.rest(grammar)[1..];
                let wanted = wanted.filter(|&token| !self.starts_with(rest, token));
                if wanted.is_none() || self.sets.all_nullable(rest) {
                    entries.push((parent, start - parent.dot as usize, wanted, Some(at)));
                }
            }
        }
        let spine =
            std::iter::successors(entries.last(), |entry| entries.get(entry.3?)).map(|entry| entry.0).collect_vec();
        let (mut derivation, mut after) = Derivation::new(grammar, item);
        spine.iter().rev().skip(1).for_each(|&parent| after.push_all(derivation.ascend(grammar, parent)));
        if let Some(token) = token {
            self.bring_forward(&mut derivation, after.into(), token);
        }
        Some(derivation)
    }

    /// Expands the leaves after the mark until the token is the first of them.
    fn bring_forward(&self, derivation: &mut Derivation, mut after: VecDeque<usize>, token: TokenId) {
        const MOST_EXPANSIONS: usize = 100;
        for _ in 0..MOST_EXPANSIONS {
            let Some((leaf, &Node::Leaf(Symbol::Nonterminal(id)))) =
                after.pop_front().map(|leaf| (leaf, &derivation.nodes[leaf]))
            else {
                return;
            };
            let Some(rule) = self.rule_towards(id, token).or(self.shortest.rule(id)) else { return };
            derivation.expand(self.grammar, leaf, rule).into_iter().rev().for_each(|child| after.push_front(child));
        }
    }

    /// The rule that leads to the token in the fewest steps, if the nonterminal can start with it.
    fn rule_towards(&self, nonterminal: NonterminalId, token: TokenId) -> Option<RuleId> {
        let rules_of = |id: NonterminalId| self.grammar.nonterminals[id].rules.iter().copied();
        let mut pending: VecDeque<_> = rules_of(nonterminal).map(|rule| (rule, rule)).collect();
        let mut seen = BitSet::of(self.grammar.nonterminals.len(), [nonterminal]);
        while let Some((first, rule)) = pending.pop_front() {
            // `bring_forward` stops at the first symbol that can give the token, so only that one counts.
            match self
                .sets
                .leading(&self.grammar.rules[rule].rhs)
                .iter()
                .find(|&&symbol| self.starts_with(&[symbol], token))
            {
                Some(Symbol::Token(_)) => return Some(first),
                Some(&Symbol::Nonterminal(id)) if seen.insert(id) => {
                    pending.extend(rules_of(id).map(|rule| (first, rule)))
                }
                _ => {}
            }
        }
        None
    }
}

/// `from`, and the state after each symbol, as far as precedence has left the transitions.
fn walk(automaton: &Automaton, from: StateId, symbols: &[Symbol]) -> impl Iterator<Item = StateId> {
    let mut symbols = symbols.iter();
    std::iter::successors(Some(from), move |&state| automaton.states[state].target(*symbols.next()?))
}
