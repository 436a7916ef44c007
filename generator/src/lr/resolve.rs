//! Applies precedence and picks default reductions, exactly as Bison does.

use std::cmp::Ordering;

use super::automaton::{Automaton, State, StateId};
use crate::base::{BitSet, CollectVec, ConcatMap, IndexVec, Order, PushAll};
use crate::grammar::{Associativity, ConflictKind, DefaultReductions, Grammar, RuleId, TokenId};

/// What precedence makes of a choice between shifting a token and reducing by a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Verdict {
    Shift,
    Reduce,
    Error,
}

/// `None` if precedence does not decide.
pub fn verdict(grammar: &Grammar, rule: RuleId, token: TokenId) -> Option<Verdict> {
    let (of_rule, of_token) = (grammar.rule_precedence(rule)?, grammar.tokens[token].precedence?);
    match (of_token.level.cmp(&of_rule.level), of_token.associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => Some(Verdict::Shift),
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => Some(Verdict::Reduce),
        (Ordering::Equal, Associativity::Forbidden) => Some(Verdict::Error),
        (Ordering::Equal, Associativity::Unspecified) => None,
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Resolution {
    pub rule: RuleId,
    pub token: TokenId,
    pub verdict: Verdict,
}

/// What was decided in one state.
#[derive(Clone, Debug, Default)]
pub struct Decisions {
    pub resolutions: Vec<Resolution>,
    /// Tokens that `%nonassoc` forbids.
    pub errors: Vec<TokenId>,
    pub default: Option<RuleId>,
    /// False if the state reduces without looking at its lookahead sets.
    pub uses_lookahead: bool,
}

/// A state and token with more than one action left.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub state: StateId,
    pub token: TokenId,
    pub shifts: bool,
    pub rules: Vec<RuleId>,
}

impl Conflict {
    pub fn kind(&self) -> ConflictKind {
        if self.shifts { ConflictKind::ShiftReduce } else { ConflictKind::ReduceReduce }
    }

    /// How many of that kind Bison counts for it.
    pub fn count(&self, kind: ConflictKind) -> usize {
        match kind {
            ConflictKind::ShiftReduce => usize::from(self.shifts),
            ConflictKind::ReduceReduce => self.rules.len() - 1,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(StateId),
    /// By a rule of `$accept`, this accepts.
    Reduce(RuleId),
    Error,
}

/// An automaton less the shifts and lookaheads that lost by precedence.
#[derive(Clone, Debug)]
pub struct Table {
    pub automaton: Automaton,
    pub decisions: IndexVec<StateId, Decisions>,
    pub conflicts: Vec<Conflict>,
}

impl Table {
    pub fn resolve(grammar: &Grammar, mut automaton: Automaton) -> Self {
        let decisions = automaton.states.iter_mut().map(|state| decide(grammar, state)).collect();
        let mut table = Self { automaton, decisions, conflicts: Vec::new() };
        let lost_shifts = table
            .decisions
            .iter()
            .concat_map(|decisions| &decisions.resolutions)
            .any(|resolution| resolution.verdict != Verdict::Shift);
        if lost_shifts && !grammar.settings.keep_unreachable_states {
            let kept = table.automaton.remove_unreachable_states();
            table.decisions = kept.iter().map(|old| std::mem::take(&mut table.decisions[old])).collect();
        }
        for (id, state) in table.automaton.states.entries().filter(|(id, _)| table.decisions[*id].uses_lookahead) {
            for token in state.contested_tokens(grammar).iter() {
                let rules = state
                    .reductions
                    .iter()
                    .filter(|reduction| reduction.lookahead.contains(token))
                    .map(|reduction| reduction.rule);
                table.conflicts.push(Conflict {
                    state: id,
                    token,
                    shifts: state.shift(token).is_some(),
                    rules: rules.collect_vec(),
                });
            }
        }
        table
    }

    pub fn count(&self, kind: ConflictKind) -> usize {
        self.conflicts.iter().map(|conflict| conflict.count(kind)).sum()
    }

    pub fn default_action(&self, state: StateId) -> Action {
        self.decisions[state].default.map_or(Action::Error, Action::Reduce)
    }

    /// In a conflict a shift wins, and then the earlier rule.
    pub fn action(&self, id: StateId, token: TokenId) -> Action {
        let (state, decisions) = (&self.automaton.states[id], &self.decisions[id]);
        if decisions.errors.contains(&token) {
            return Action::Error;
        }
        let reduction = || {
            state.reductions.iter().find(|reduction| decisions.uses_lookahead && reduction.lookahead.contains(token))
        };
        (state.shift(token).map(Action::Shift))
            .or_else(|| reduction().map(|reduction| Action::Reduce(reduction.rule)))
            .unwrap_or(self.default_action(id))
    }

    /// The actions that differ from the default one, by token.
    pub fn listed_actions(&self, id: StateId) -> Vec<(TokenId, Action)> {
        let (state, decisions) = (&self.automaton.states[id], &self.decisions[id]);
        let mut listed = state.shifts.iter().map(|&(token, target)| (token, Action::Shift(target))).collect_vec();
        let others = state
            .reductions
            .iter()
            .filter(|reduction| decisions.uses_lookahead && Some(reduction.rule) != decisions.default);
        let tokens = others.concat_map(|reduction| reduction.lookahead.iter()).chain(decisions.errors.iter().copied());
        listed.push_all(
            tokens
                .map(|token| (token, self.action(id, token)))
                .filter(|&(_, action)| action != self.default_action(id)),
        );
        if listed.len() > state.shifts.len() {
            listed.order_by(|&(token, _)| token);
            listed.dedup();
        }
        listed
    }
}

fn decide(grammar: &Grammar, state: &mut State) -> Decisions {
    let policy = grammar.settings.default_reductions;
    let Some(first_rule) = state.reductions.first().map(|reduction| reduction.rule) else {
        return Decisions::default();
    };
    let has_no_choice = state.reductions.len() == 1 && state.shifts.is_empty();
    if has_no_choice && (policy != DefaultReductions::Accepting || grammar.is_accept_rule(first_rule)) {
        return Decisions { default: Some(first_rule), ..Decisions::default() };
    }

    // Rule by rule, and each sees only the shifts that the earlier ones left.
    let mut decisions = Decisions { uses_lookahead: true, ..Decisions::default() };
    for reduction in state.reductions.iter_mut().filter(|reduction| grammar.rule_precedence(reduction.rule).is_some()) {
        state.shifts.retain(|&(token, _)| {
            let Some(verdict) = verdict(grammar, reduction.rule, token).filter(|_| reduction.lookahead.contains(token))
            else {
                return true;
            };
            decisions.resolutions.push(Resolution { rule: reduction.rule, token, verdict });
            if verdict != Verdict::Reduce {
                reduction.lookahead.remove(token);
            }
            decisions.errors.push_all((verdict == Verdict::Error).then_some(token));
            verdict == Verdict::Shift
        });
    }

    // With a default reduction, a state that shifts `error` would be left before it could recover.
    if policy == DefaultReductions::Most && state.shift(TokenId::ERROR).is_none() {
        let mut taken = BitSet::of(
            grammar.tokens.len(),
            state.shifts.iter().map(|&(token, _)| token).chain(decisions.errors.iter().copied()),
        );
        let mut most = 0;
        for reduction in &state.reductions {
            let before = taken.len();
            taken.union_with(&reduction.lookahead);
            if taken.len() - before > most {
                (most, decisions.default) = (taken.len() - before, Some(reduction.rule));
            }
        }
    }
    decisions
}
