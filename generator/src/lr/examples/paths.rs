//! The shortest way to a conflict on which its token can really follow, and derivations along it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashMap, HashSet, VecDeque};

use super::derivation::{Derivation, Node};
use crate::base::{BitSet, IndexVec};
use crate::grammar::{Grammar, NonterminalId, RuleId, Sets, Shortest, Symbol, TokenId};
use crate::lr::lookahead::{GotoId, Gotos};
use crate::lr::{Automaton, Item, StateId};

/// A nonterminal that starts in a state, and whether the token in question can follow it there.
type Place = (GotoId, bool);

/// How far each place is from the start, and the place and item before it. The first has no place before it.
type Reached = BTreeMap<Place, (usize, Option<GotoId>, bool, Item)>;

pub struct Paths<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    automaton: &'a Automaton,
    gotos: Gotos,
    shortest: Shortest<'a>,
    /// The nonterminals inside the rules of each goto, and then of `$accept`.
    inner: IndexVec<GotoId, Vec<(Item, GotoId)>>,
    outermost: Vec<(Item, GotoId)>,
    reached: Option<(TokenId, Reached)>,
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
                    inner.extend(
                        callee.map(|callee| (Item { rule, dot: dot as u32 }, gotos.find(automaton, state, callee))),
                    );
                }
            }
            inner
        };
        let inner = gotos.list.iter().map(|&(from, nonterminal, _)| inner_of(from, nonterminal)).collect();
        let outermost = inner_of(StateId::START, NonterminalId::ACCEPT);
        Self { grammar, sets, automaton, gotos, shortest: Shortest::of(grammar), inner, outermost, reached: None }
    }

    fn starts_with(&self, symbols: &[Symbol], token: TokenId) -> bool {
        self.sets.leading(symbols).iter().any(|&symbol| match symbol {
            Symbol::Token(first) => first == token,
            Symbol::Nonterminal(id) => self.sets.first[id].contains(token),
        })
    }

    /// Dijkstra's search from the start, for one token.
    fn reach(&self, token: TokenId) -> Reached {
        let mut reached = Reached::new();
        let mut pending = BinaryHeap::new();
        let push = |pending: &mut BinaryHeap<_>,
                    length: usize,
                    from: Option<GotoId>,
                    follows: bool,
                    inner: &[(Item, GotoId)]| {
            for &(item, goto) in inner {
                let rest = &item.rest(self.grammar)[1..];
                let place = (goto, self.starts_with(rest, token) || follows && self.sets.all_nullable(rest));
                pending.push(Reverse((length + item.dot as usize, place, from, follows, item)));
            }
        };
        push(&mut pending, 0, None, false, &self.outermost);
        while let Some(Reverse((length, place, from, follows, item))) = pending.pop() {
            if let std::collections::btree_map::Entry::Vacant(entry) = reached.entry(place) {
                entry.insert((length, from, follows, item));
                push(&mut pending, length, Some(place.0), place.1, &self.inner[place.0]);
            }
        }
        reached
    }

    /// The states from the start to `goal`, where `item` is complete and if possible `token` can follow it.
    pub fn shortest(&mut self, goal: StateId, item: Item, token: TokenId) -> Option<Vec<StateId>> {
        if self.reached.as_ref().is_none_or(|(known, _)| *known != token) {
            self.reached = Some((token, self.reach(token)));
        }
        let (_, reached) = self.reached.as_ref()?;
        let seen = |item: Item| &self.grammar.rules[item.rule].rhs[..item.dot as usize];
        let candidates = reached.iter().filter(|((goto, _), _)| {
            let (from, nonterminal, _) = self.gotos.list[*goto];
            nonterminal == self.grammar.rules[item.rule].lhs
                && walk(self.automaton, from, seen(item)).nth(item.dot as usize) == Some(goal)
        });
        let (&last, _) = candidates.min_by_key(|((_, follows), (length, ..))| (!follows, *length))?;
        let places = std::iter::successors(Some(last), |place| Some((reached[place].1?, reached[place].2)));
        let mut pieces: Vec<_> = [seen(item)].into_iter().chain(places.map(|place| seen(reached[&place].3))).collect();
        pieces.reverse();
        Some(walk(self.automaton, StateId::START, &pieces.concat()).collect())
    }

    /// A derivation from `$accept` with `item` at the end of `path`, and then `token` if one is given.
    pub fn derive(&self, path: &[StateId], item: Item, token: Option<TokenId>) -> Option<Derivation> {
        let (grammar, states) = (self.grammar, &self.automaton.states);
        let mut closures = HashMap::new();
        // Each entry is an item, where in the path its rule starts, whether the token is still wanted, and the entry below.
        let mut entries = vec![(
            item,
            path.len() - 1 - item.dot as usize,
            token.filter(|_| item.rest(grammar).is_empty()),
            None::<usize>,
        )];
        let mut seen = HashSet::new();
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
        let spine: Vec<_> =
            std::iter::successors(entries.last(), |entry| entries.get(entry.3?)).map(|entry| entry.0).collect();
        let (mut derivation, mut after) = Derivation::new(grammar, item);
        spine.iter().rev().skip(1).for_each(|&parent| after.extend(derivation.ascend(grammar, parent)));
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
