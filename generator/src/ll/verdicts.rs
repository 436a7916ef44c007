//! What LALR(1) does when it could either reduce by a rule or shift a token. A top-down parser
//! that is to give the same trees has to do the same.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use crate::grammar::{ConflictKind, Grammar, ParserKind, RuleId, Sets, TokenId};
use crate::lr::{self, Verdict};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Outcome {
    /// By precedence, or because the token cannot follow the rule there.
    Settled(Verdict),
    /// A conflict, which the shift wins.
    Unsettled,
    /// It depends on the state.
    Varies,
}

impl Outcome {
    pub const SHIFT: Self = Self::Settled(Verdict::Shift);

    /// The outcome of two places that have to act as one.
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::SHIFT, Self::Unsettled) | (Self::Unsettled, Self::SHIFT) => Self::Unsettled,
            _ => Self::Varies,
        }
    }
}

/// The automaton is built only if something is asked, which an LL(1) grammar never needs.
pub struct Verdicts<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    known: OnceCell<Known>,
}

#[derive(Default)]
struct Known {
    outcomes: BTreeMap<(RuleId, TokenId), Outcome>,
    table: Option<lr::Table>,
}

impl<'a> Verdicts<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets) -> Self {
        Self { grammar, sets, known: OnceCell::new() }
    }

    fn known(&self) -> &Known {
        self.known.get_or_init(|| {
            let Ok(automaton) = lr::construct(self.grammar, self.sets, ParserKind::Lalr) else {
                return Known::default();
            };
            let mut outcomes = BTreeMap::new();
            for state in automaton.states.iter() {
                for reduction in &state.reductions {
                    for &(token, _) in &state.shifts {
                        let by_precedence = lr::verdict(self.grammar, reduction.rule, token)
                            .map_or(Outcome::Unsettled, Outcome::Settled);
                        let outcome = if reduction.lookahead.contains(token) { by_precedence } else { Outcome::SHIFT };
                        outcomes
                            .entry((reduction.rule, token))
                            .and_modify(|known: &mut Outcome| *known = known.and(outcome))
                            .or_insert(outcome);
                    }
                }
            }
            Known { outcomes, table: Some(lr::Table::resolve(self.grammar, automaton)) }
        })
    }

    /// `None` if no state has that choice.
    pub fn outcome(&self, rule: RuleId, token: TokenId) -> Option<Outcome> {
        self.known().outcomes.get(&(rule, token)).copied()
    }

    /// The tokens that are not shifted when `rule` could be reduced: these end its last operand.
    pub fn stoppers(&self, rule: RuleId) -> Vec<(TokenId, Outcome)> {
        if self.grammar.rule_precedence(rule).is_none() {
            return Vec::new();
        }
        let of_rule = self.known().outcomes.range((rule, TokenId(0))..=(rule, TokenId(u32::MAX)));
        of_rule
            .filter(|(_, outcome)| !matches!(**outcome, Outcome::SHIFT | Outcome::Unsettled))
            .map(|(&(_, token), &outcome)| (token, outcome))
            .collect()
    }

    /// `None` if it would be too large.
    pub fn lalr_table(&self) -> Option<&lr::Table> {
        self.known().table.as_ref()
    }

    pub fn lalr_count(&self, kind: ConflictKind) -> Option<usize> {
        self.lalr_table().map(|table| table.count(kind))
    }
}
