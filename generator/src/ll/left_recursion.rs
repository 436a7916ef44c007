//! Turns left recursion into loops, by the left-corner transform (Rosenkrantz and Lewis, 1970)
//! within each group of nonterminals that start with each other.
//!
//! With `#1` and `#2` as the markers of its rules, `sum : sum '+' N | N` becomes
//!
//! ```text
//! sum      : N #2 sum_tail ;
//! sum_tail : '+' N #1 sum_tail | %empty ;
//! ```
//!
//! On `1 + 2 + 3` the actions run in the order 2, 1, 1, as they do bottom-up.
//!
//! An operand that precedence cuts short, like the right one of `*`, gets its own copy of the loop.
//! The table then leaves that copy at the operators that bind less tightly: precedence climbing.

use super::Failure;
use super::form::{Form, FormSets, Item, Procedure, ProcedureId, Role};
use super::verdicts::{Outcome, Verdicts};
use crate::base::digraph::{self, Edges};
use crate::base::{CollectVec, ConcatMap, HashMap, HashSet, Order, PushAll};
use crate::base::{Index, IndexVec};
use crate::grammar::{Grammar, NonterminalId, Origin, RuleId, Sets, Symbol, TokenId};
use crate::limits;

/// The tokens that end an operand. Rules that are reduced on the same tokens share a copy of the loop, so
/// the first of them stands for the set. `None` if no token ends the operand.
type Terminators = Option<RuleId>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Whole(NonterminalId, Terminators),
    Head(NonterminalId),
    /// The rest of `goal`, once `corner` was parsed.
    Tail {
        goal: NonterminalId,
        corner: NonterminalId,
        terminators: Terminators,
    },
}

struct Builder<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    verdicts: &'a Verdicts<'a>,
    groups: Vec<Vec<NonterminalId>>,
    group_of: IndexVec<NonterminalId, Option<usize>>,
    /// The rules of its own group that start with each nonterminal.
    continuations: IndexVec<NonterminalId, Vec<RuleId>>,
    /// The earliest rule with each precedence-bearing right-hand side.
    ranked: HashMap<(NonterminalId, &'a [Symbol]), RuleId>,
    /// The lengths of those, which spare hashing every prefix of a long rule.
    ranked_lengths: HashSet<usize>,
    terminators: HashMap<RuleId, Terminators>,
    first_with_outcomes: HashMap<Vec<(TokenId, Option<Outcome>)>, RuleId>,
    keys: IndexVec<ProcedureId, Key>,
    known: HashMap<Key, ProcedureId>,
}

pub fn remove(grammar: &Grammar, sets: &Sets, verdicts: &Verdicts) -> Result<Form, Failure> {
    let starts_with: Edges<NonterminalId> = grammar
        .nonterminal_ids()
        .map(|id| {
            grammar.nonterminals[id]
                .rules
                .iter()
                .filter_map(|&rule| grammar.rules[rule].rhs.first()?.nonterminal())
                .collect_vec()
        })
        .collect();
    let groups = digraph::cycles(&starts_with);
    let mut group_of = IndexVec::filled(None, starts_with.len());
    groups
        .iter()
        .enumerate()
        .for_each(|(group, members)| members.iter().for_each(|&member| group_of[member] = Some(group)));
    let ranked = grammar.rule_ids().rev().filter(|&rule| grammar.rule_precedence(rule).is_some());
    let mut builder = Builder {
        grammar,
        sets,
        verdicts,
        groups,
        group_of,
        continuations: IndexVec::filled(Vec::new(), starts_with.len()),
        ranked_lengths: ranked.clone().map(|rule| grammar.rules[rule].rhs.len()).collect(),
        ranked: ranked.map(|rule| ((grammar.rules[rule].lhs, grammar.rules[rule].rhs.as_slice()), rule)).collect(),
        terminators: HashMap::new(),
        first_with_outcomes: HashMap::new(),
        keys: IndexVec::default(),
        known: HashMap::new(),
    };
    for &rule in grammar.nonterminal_ids().concat_map(|id| &grammar.nonterminals[id].rules) {
        builder.corner(rule).into_iter().for_each(|corner| builder.continuations[corner].push(rule));
    }

    let mut form = Form {
        entries: grammar.entries.iter().map(|entry| builder.id(Key::Whole(entry.symbol, None))).collect_vec(),
        ..Form::default()
    };
    let mut size = 0;
    while let Some(key) = builder.keys.get(form.procedures.len()).copied() {
        let procedure = builder.procedure(&key, ProcedureId::new(form.procedures.len()));
        size += procedure.alternatives.iter().map(|items| items.len() + 1).sum::<usize>();
        form.procedures.push(procedure);
        if size > limits::RULE_SYMBOLS
            || !limits::sets_fit(form.procedures.len(), grammar.tokens.len() + grammar.useful_rules)
        {
            return Err(Failure::TooLarge);
        }
    }

    let form_sets = FormSets::of_tokens(grammar, &form);
    let leads_to: Edges<ProcedureId> = form
        .procedures
        .iter()
        .map(|procedure| procedure.alternatives.iter().concat_map(|items| form_sets.leading_calls(items)).collect_vec())
        .collect();
    match digraph::cycles(&leads_to).first() {
        Some(cycle) => {
            let mut members = cycle
                .iter()
                .concat_map(|&id| &form.procedures[id].inputs)
                .filter_map(|corner| corner.nonterminal())
                .collect_vec();
            members.push_all(cycle.iter().map(|&id| form.procedures[id].output));
            members.order();
            members.dedup();
            Err(Failure::Recursion(members))
        }
        None => Ok(form),
    }
}

impl Builder<'_> {
    fn id(&mut self, key: Key) -> ProcedureId {
        *self.known.entry(key).or_insert_with_key(|&key| self.keys.push(key))
    }

    fn group(&self, member: NonterminalId) -> Vec<NonterminalId> {
        self.group_of[member].map_or(Vec::new(), |group| self.groups[group].clone())
    }

    /// The member of its own group that a rule starts with, if any.
    fn corner(&self, rule: RuleId) -> Option<NonterminalId> {
        let rule = &self.grammar.rules[rule];
        rule.rhs
            .first()?
            .nonterminal()
            .filter(|&first| self.group_of[first].is_some() && self.group_of[first] == self.group_of[rule.lhs])
    }

    fn head_rules(&self, nonterminal: NonterminalId) -> Vec<RuleId> {
        self.grammar.nonterminals[nonterminal]
            .rules
            .iter()
            .copied()
            .filter(|&rule| self.corner(rule).is_none())
            .collect_vec()
    }

    fn procedure(&mut self, key: &Key, origin: ProcedureId) -> Procedure {
        let mut alternatives = Vec::new();
        let (inputs, output, role) = match *key {
            Key::Whole(goal, terminators) if self.group_of[goal].is_some() => {
                for corner in self.group(goal) {
                    let mut items = match self.head_rules(corner)[..] {
                        [] => continue,
                        [only] => self.items(only, 0),
                        _ => vec![Item::Call(self.id(Key::Head(corner)))],
                    };
                    items.push(Item::Call(self.id(Key::Tail { goal, corner, terminators })));
                    alternatives.push(items);
                }
                (Vec::new(), goal, Role::Whole)
            }
            Key::Whole(nonterminal, _) | Key::Head(nonterminal) => {
                alternatives.push_all(self.head_rules(nonterminal).into_iter().map(|rule| self.items(rule, 0)));
                (Vec::new(), nonterminal, if matches!(key, Key::Head(_)) { Role::Head } else { Role::Whole })
            }
            Key::Tail { goal, corner, terminators } => {
                for rule in self.continuations[corner].clone() {
                    let mut items = self.items(rule, 1);
                    items.push(Item::Call(self.id(Key::Tail {
                        goal,
                        corner: self.grammar.rules[rule].lhs,
                        terminators,
                    })));
                    alternatives.push(items);
                }
                alternatives.push_all((corner == goal).then(Vec::new));
                (vec![Symbol::Nonterminal(corner)], goal, Role::Tail)
            }
        };
        Procedure { inputs, output, role, alternatives, origin, generation: 0 }
    }

    /// A rule from that position on, with its marker.
    fn items(&mut self, rule: RuleId, from: usize) -> Vec<Item> {
        let grammar = self.grammar;
        let item = |(position, &symbol): (usize, &Symbol)| match symbol {
            Symbol::Token(token) => Item::Token(token),
            // A mid-rule action runs in the procedure of its rule, which has the values that it reads.
            Symbol::Nonterminal(id) if grammar.nonterminals[id].origin == Origin::MidRule => {
                Item::Reduce(grammar.nonterminals[id].rules[0])
            }
            Symbol::Nonterminal(id) => {
                let waiting = self.group_of[id].and_then(|_| self.waiting_rule(rule, position));
                let terminators = waiting.and_then(|waiting| self.terminators(waiting));
                Item::Call(self.id(Key::Whole(id, terminators)))
            }
        };
        grammar.rules[rule].rhs.iter().enumerate().skip(from).map(item).chain([Item::Reduce(rule)]).collect_vec()
    }

    fn terminators(&mut self, rule: RuleId) -> Terminators {
        *self.terminators.entry(rule).or_insert_with(|| {
            let tokens = self.verdicts.terminators(&[rule]);
            let outcomes = tokens.iter().map(|token| (token, self.verdicts.outcome(rule, token))).collect_vec();
            (!tokens.is_empty()).then(|| *self.first_with_outcomes.entry(outcomes).or_insert(rule))
        })
    }

    /// The rule that could be reduced right after the symbol at `position`: one that ends there, as
    /// `if e then e` does inside `if e then e else e`, or an empty rule of the next symbol.
    fn waiting_rule(&self, rule: RuleId, position: usize) -> Option<RuleId> {
        let (grammar, rhs) = (self.grammar, &self.grammar.rules[rule].rhs);
        let prefix = Some(&rhs[..=position]).filter(|prefix| self.ranked_lengths.contains(&prefix.len()));
        prefix.and_then(|prefix| self.ranked.get(&(grammar.rules[rule].lhs, prefix)).copied()).or_else(|| {
            let next = rhs.get(position + 1)?.nonterminal().filter(|&next| self.sets.nullable.contains(next))?;
            self.ranked.get(&(next, &[][..])).copied()
        })
    }
}
