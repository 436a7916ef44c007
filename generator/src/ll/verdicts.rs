//! What LALR(1) does when it could either reduce by a rule or shift a token. A top-down parser
//! that is to give the same trees has to do the same.

use std::cell::OnceCell;

use crate::base::{BitSet, ConcatMap, IndexVec};
use crate::grammar::{ConflictKind, Grammar, ParserKind, RuleId, Sets, TokenId, TokenSet};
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

/// The outcomes of several places, by token: for each of `KINDS`, the tokens that have it in some place.
#[derive(Clone)]
pub struct Outcomes([TokenSet; KINDS.len()]);

const KINDS: [Outcome; 5] = [
    Outcome::SHIFT,
    Outcome::Settled(Verdict::Reduce),
    Outcome::Settled(Verdict::Error),
    Outcome::Unsettled,
    Outcome::Varies,
];

impl Outcomes {
    fn none(grammar: &Grammar) -> Self {
        Self(KINDS.map(|_| grammar.no_tokens()))
    }

    fn tokens_with(&mut self, outcome: Outcome) -> &mut TokenSet {
        &mut self.0[KINDS.iter().position(|&kind| kind == outcome).expect("every outcome is listed")]
    }

    fn by_kind(&self) -> impl Iterator<Item = (Outcome, &TokenSet)> {
        KINDS.into_iter().zip(&self.0)
    }

    /// `None` if no place has that choice.
    pub fn on(&self, token: TokenId) -> Option<Outcome> {
        self.by_kind().filter(|(_, tokens)| tokens.contains(token)).map(|(kind, _)| kind).reduce(Outcome::and)
    }
}

/// The automaton is built only if something is asked, which an LL(1) grammar never needs.
pub struct Verdicts<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    given: Option<&'a lr::Automaton>,
    built: OnceCell<Option<lr::Automaton>>,
    /// `None` for a rule that is never reduced beside a shift.
    outcomes: OnceCell<IndexVec<RuleId, Option<Outcomes>>>,
    table: OnceCell<Option<lr::Table>>,
}

impl<'a> Verdicts<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets) -> Self {
        Self { grammar, sets, given: None, built: OnceCell::new(), outcomes: OnceCell::new(), table: OnceCell::new() }
    }

    /// For a caller that has the LALR(1) automaton, with every conflict still in it.
    pub fn of_automaton(grammar: &'a Grammar, sets: &'a Sets, automaton: &'a lr::Automaton) -> Self {
        Self { given: Some(automaton), ..Self::new(grammar, sets) }
    }

    fn automaton(&self) -> Option<&lr::Automaton> {
        let build = || lr::construct(self.grammar, self.sets, ParserKind::Lalr).ok();
        self.given.or_else(|| self.built.get_or_init(build).as_ref())
    }

    fn of_rule(&self, rule: RuleId) -> Option<&Outcomes> {
        let outcomes = self.outcomes.get_or_init(|| {
            let mut outcomes = IndexVec::filled(None, self.grammar.useful_rules);
            for state in self.automaton().iter().concat_map(|automaton| automaton.states.iter()) {
                for reduction in state.reductions.iter().filter(|_| !state.shifts.is_empty()) {
                    let known = outcomes[reduction.rule].get_or_insert_with(|| Outcomes::none(self.grammar));
                    for &(token, _) in &state.shifts {
                        let by_precedence = lr::verdict(self.grammar, reduction.rule, token)
                            .map_or(Outcome::Unsettled, Outcome::Settled);
                        let outcome = if reduction.lookahead.contains(token) { by_precedence } else { Outcome::SHIFT };
                        known.tokens_with(outcome).insert(token);
                    }
                }
            }
            outcomes
        });
        outcomes[rule].as_ref()
    }

    /// `None` if no state has that choice.
    pub fn outcome(&self, rule: RuleId, token: TokenId) -> Option<Outcome> {
        self.of_rule(rule)?.on(token)
    }

    /// The outcomes of rules that have to act as one. They vary where one of them has no such choice.
    pub fn joint_outcomes(&self, rules: &[RuleId]) -> Outcomes {
        let all = BitSet::of(self.grammar.tokens.len(), self.grammar.tokens.ids());
        let mut joint = Outcomes::none(self.grammar);
        for &rule in rules {
            let mut unknown = all.clone();
            for (kind, tokens) in self.of_rule(rule).into_iter().concat_map(Outcomes::by_kind) {
                joint.tokens_with(kind).union_with(tokens);
                unknown.subtract(tokens);
            }
            joint.tokens_with(Outcome::Varies).union_with(&unknown);
        }
        joint
    }

    /// The tokens that are not shifted when one of `rules` could be reduced: these end its last operand.
    pub fn terminators(&self, rules: &[RuleId]) -> TokenSet {
        let ranked = rules.iter().filter(|&&rule| self.grammar.rule_precedence(rule).is_some());
        let mut terminators = self.grammar.no_tokens();
        for (kind, tokens) in ranked.filter_map(|&rule| self.of_rule(rule)).concat_map(Outcomes::by_kind) {
            if !matches!(kind, Outcome::SHIFT | Outcome::Unsettled) {
                terminators.union_with(tokens);
            }
        }
        terminators
    }

    /// `None` if it would be too large.
    pub fn lalr_table(&self) -> Option<&lr::Table> {
        self.table.get_or_init(|| Some(lr::Table::resolve(self.grammar, self.automaton()?.clone()))).as_ref()
    }

    pub fn lalr_count(&self, kind: ConflictKind) -> Option<usize> {
        self.lalr_table().map(|table| table.count(kind))
    }
}
