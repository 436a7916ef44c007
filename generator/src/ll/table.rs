//! The LL(1) table of a form.
//!
//! A token predicts an alternative if it can start it, or can follow it where it is empty. If it predicts
//! several, the table does what LALR(1) would. Take `e : e '+' e | e '*' e | N`, where `'*'` binds more
//! tightly and both are `%left`. The right operand of `'+'` ends in a loop of its own:
//!
//! ```text
//! tail : '+' sum_operand #1 tail | '*' product_operand #2 tail | %empty ;
//! ```
//!
//! Either operator can also follow this loop, so each predicts its own alternative and the empty one.
//! To leave the loop is to reduce `e '+' e` next. LALR(1) does that on `'+'`, and shifts `'*'`. So `'*'`
//! chooses the second alternative, and `'+'` the empty one.

use std::cell::OnceCell;

use super::decision::{Decision, Obstacle};
use super::form::{Form, FormSets, Item, ProcedureId};
use super::verdicts::{Outcome, Outcomes, Verdicts};
use crate::base::{BitSet, CollectVec, IndexVec, Order, PushAll, digraph};
use crate::grammar::{Grammar, RuleId, Sets, TokenId};
use crate::lr::{Resolution, Verdict};

/// Which alternative a procedure takes. `None` is a syntax error.
#[derive(Clone, Debug)]
pub struct Choices {
    /// The tokens that do not lead to the default, in order.
    pub listed: Vec<(TokenId, Option<usize>)>,
    /// The alternative that can be empty, or the only one. A wrong token is then noticed further on.
    pub default: Option<usize>,
    /// The choices between a token and a rule that were settled as LALR(1) settles them.
    pub settled: Vec<Resolution>,
    /// The tokens after which it looks further, in order. These are not listed.
    pub deep: Vec<(TokenId, Decision)>,
}

impl Choices {
    pub fn on(&self, token: TokenId) -> Option<usize> {
        self.listed.binary_search_by_key(&token, |&(listed, _)| listed).map_or(self.default, |at| self.listed[at].1)
    }

    /// The alternative for the tokens ahead, and how many of them it took to tell.
    pub fn on_all(&self, tokens: &[TokenId]) -> Option<(usize, usize)> {
        match self.deep.iter().find(|&&(token, _)| token == tokens[0]) {
            Some((_, decision)) => Some(decision.on(&tokens[1..])).map(|(chosen, seen)| (chosen, seen + 1)),
            None => Some((self.on(tokens[0])?, 1)),
        }
    }

    /// How many tokens it looks at, at most.
    pub fn lookahead(&self) -> usize {
        let further = self.deep.iter().map(|(_, decision)| decision.depth()).max();
        usize::from(!self.is_defaulted()) + further.unwrap_or(0)
    }

    /// Whether any tokens lead to that alternative.
    pub fn can_choose(&self, alternative: usize) -> bool {
        let is_left =
            |it: &Decision| matches!(it, Decision::Look { alternatives, .. } if alternatives.contains(&alternative));
        self.default == Some(alternative)
            || self.listed.iter().any(|&(_, chosen)| chosen == Some(alternative))
            || self.deep.iter().any(|(_, decision)| is_left(decision))
    }

    /// Whether `%nonassoc` makes some token an error.
    pub fn forbids_a_token(&self) -> bool {
        self.listed.iter().any(|(_, chosen)| chosen.is_none())
    }

    /// Whether every token leads to the default, so that no lookahead is needed.
    pub fn is_defaulted(&self) -> bool {
        self.listed.is_empty() && self.deep.is_empty() && self.default.is_some()
    }

    /// The alternative, if it is taken without a look at the next token.
    pub(crate) fn only(&self) -> Option<usize> {
        self.default.filter(|_| self.is_defaulted())
    }
}

/// A token that predicts several alternatives, where precedence does not choose.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub procedure: ProcedureId,
    pub token: TokenId,
    pub alternatives: Vec<usize>,
    /// The rules that one of them would reduce before taking the token.
    pub rules: Vec<RuleId>,
    /// Whether it is a shift/reduce conflict of LALR(1) too, so that `%expect` can cover it.
    pub shift_wins: bool,
    /// If more lookahead was tried.
    pub obstacle: Option<Obstacle>,
}

#[derive(Clone, Debug)]
pub struct Table {
    pub form: Form,
    pub choices: IndexVec<ProcedureId, Choices>,
    pub conflicts: Vec<Conflict>,
}

struct Chooser<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    verdicts: &'a Verdicts<'a>,
    moves: FormSets,
    /// The procedures after which, in some place, no rule can be reduced before the next token.
    unopposed: BitSet<ProcedureId>,
    followers: IndexVec<ProcedureId, OnceCell<Followers>>,
}

/// The rules that can be reduced right after a procedure, and their joint outcomes.
#[derive(Clone)]
struct Followers {
    rules: Vec<RuleId>,
    joint: Outcomes,
}

impl Table {
    pub fn new(grammar: &Grammar, sets: &Sets, verdicts: &Verdicts, form: Form) -> Self {
        let tokens = FormSets::of_tokens(grammar, &form);
        let chooser = std::cell::LazyCell::new(|| Chooser::new(grammar, sets, verdicts, &form));
        let has_precedence = grammar.tokens.iter().any(|token| token.precedence.is_some());
        let (mut choices, mut conflicts) = (IndexVec::default(), Vec::new());
        for (id, procedure) in form.procedures.entries() {
            let alternatives = &procedure.alternatives;
            let default = alternatives.iter().position(|items| alternatives.len() == 1 || tokens.is_nullable(items));
            let mut predicted: Vec<(TokenId, usize)> = Vec::new();
            for (index, items) in alternatives.iter().enumerate().filter(|_| alternatives.len() > 1) {
                predicted.push_all(tokens.predict(id, items).iter().map(|token| (token, index)));
            }
            if has_precedence && alternatives.len() > 1 {
                predicted.push_all(chooser.forced_reductions(id, alternatives));
            }
            predicted.order();
            predicted.dedup();
            let (mut listed, mut settled) = (Vec::new(), Vec::new());
            for run in predicted.chunk_by(|left, right| left.0 == right.0) {
                let (token, mut choice) = (run[0].0, Some(run[0].1));
                if run.len() > 1 {
                    let rivals = run.iter().map(|&(_, index)| index).collect_vec();
                    let conflict = Conflict {
                        procedure: id,
                        token,
                        alternatives: rivals,
                        rules: Vec::new(),
                        shift_wins: false,
                        obstacle: None,
                    };
                    choice = chooser.choose(alternatives, conflict, &mut settled, &mut conflicts);
                }
                listed.push_all((choice != default).then_some((token, choice)));
            }
            choices.push(Choices { listed, default, settled, deep: Vec::new() });
        }
        Self { form, choices, conflicts }
    }

    /// How many tokens its choices look at, at most, and at least 1.
    pub fn lookahead(&self) -> usize {
        self.choices.iter().map(Choices::lookahead).fold(1, usize::max)
    }

    /// Puts decisions in place of the conflicts with these numbers, which are in order.
    pub(super) fn settle(&mut self, decisions: Vec<(usize, Decision)>) {
        let mut decisions = decisions.into_iter().peekable();
        for (index, conflict) in std::mem::take(&mut self.conflicts).into_iter().enumerate() {
            let Some((_, decision)) = decisions.next_if(|&(settled, _)| settled == index) else {
                self.conflicts.push(conflict);
                continue;
            };
            let (choices, token) = (&mut self.choices[conflict.procedure], conflict.token);
            choices.listed.retain(|&(listed, _)| listed != token);
            match decision {
                Decision::Take(only) if Some(only) == choices.default => {}
                Decision::Take(only) => {
                    let at = choices.listed.partition_point(|&(listed, _)| listed < token);
                    choices.listed.insert(at, (token, Some(only)));
                }
                Decision::Look { .. } => choices.deep.push((token, decision)),
            }
        }
    }

    /// The conflicts that `%expect` cannot cover.
    pub fn unclear(&self) -> impl Iterator<Item = &Conflict> {
        self.conflicts.iter().filter(|conflict| !conflict.shift_wins)
    }
}

impl<'a> Chooser<'a> {
    fn new(grammar: &'a Grammar, sets: &'a Sets, verdicts: &'a Verdicts<'a>, form: &Form) -> Self {
        let moves = FormSets::of_tokens_and_markers(grammar, form);
        let (mut roots, mut ends_with) =
            (form.entries.clone(), digraph::Edges::filled(Vec::new(), form.procedures.len()));
        let reduces_first = |&id: &ProcedureId| !moves.markers(&moves.first(&[Item::Call(id)])).is_empty();
        let reducing = BitSet::of(form.procedures.len(), form.procedures.ids().filter(reduces_first));
        for (id, procedure) in form.procedures.entries() {
            for items in &procedure.alternatives {
                // Whether the items after the current one can start with a marker, and whether they can be empty.
                let (mut can_reduce, mut can_end) = (false, true);
                for &item in items.iter().rev() {
                    if let Some(callee) = item.callee().filter(|_| !can_reduce) {
                        if can_end { ends_with[id].push(callee) } else { roots.push(callee) }
                    }
                    let is_nullable = moves.is_nullable(&[item]);
                    let reduces = item.callee().map_or(item.rule().is_some(), |callee| reducing.contains(callee));
                    (can_reduce, can_end) = (reduces || is_nullable && can_reduce, is_nullable && can_end);
                }
            }
        }
        let unopposed = digraph::reachable(ends_with.len(), roots, |id| ends_with[id].iter().copied());
        let followers = IndexVec::filled(OnceCell::new(), form.procedures.len());
        Self { grammar, sets, verdicts, moves, unopposed, followers }
    }

    /// LALR(1) reduces by precedence on any token that can follow the rule somewhere, even one that
    /// cannot here. These tokens and alternatives have to contest the shift too.
    fn forced_reductions(&self, id: ProcedureId, alternatives: &[Vec<Item>]) -> Vec<(TokenId, usize)> {
        let shifted = self.moves.first(&[Item::Call(id)]);
        let mut forced = Vec::new();
        for (index, items) in alternatives.iter().enumerate() {
            let terminators = self.verdicts.terminators(&self.moves.markers(&self.moves.predict(id, items)));
            forced.push_all(terminators.iter().filter(|&token| shifted.contains(token)).map(|token| (token, index)));
        }
        forced
    }

    /// Precedence can choose if one alternative takes the token at once, and the others reduce first.
    fn choose(
        &self,
        alternatives: &[Vec<Item>],
        mut conflict: Conflict,
        settled: &mut Vec<Resolution>,
        conflicts: &mut Vec<Conflict>,
    ) -> Option<usize> {
        let (token, follow) = (conflict.token, self.moves.follow(conflict.procedure));
        let (shifting, reducing): (Vec<usize>, Vec<usize>) =
            conflict.alternatives.iter().partition(|&&index| self.moves.first(&alternatives[index]).contains(token));
        let mut is_shift_reduce = shifting.len() == 1;
        let rules_of = |index: usize| {
            let mut rules = self.moves.markers(&self.moves.first(&alternatives[index]));
            rules.retain(|&rule| self.sets.follow[self.grammar.rules[rule].lhs].contains(token));
            rules
        };
        let outcome = |rule: RuleId| self.verdicts.outcome(rule, token).unwrap_or(Outcome::Varies);
        let mut outcomes = Vec::new();
        for &index in &reducing {
            let own = rules_of(index);
            outcomes.push_all(own.iter().map(|&rule| outcome(rule)));
            conflict.rules.push_all(own);
            // A loop that ends does whatever its callers do next, and must suit them all.
            if self.moves.is_nullable(&alternatives[index]) {
                let Followers { rules, joint } = self.followers[conflict.procedure].get_or_init(|| {
                    let rules = self.moves.markers(follow);
                    let joint = self.verdicts.joint_outcomes(&rules);
                    Followers { rules, joint }
                });
                conflict.rules.extend_from_slice(rules);
                outcomes.push_all(joint.on(token));
                outcomes.push_all(self.unopposed.contains(conflict.procedure).then_some(Outcome::SHIFT));
                is_shift_reduce &= !follow.contains(token);
            }
        }
        // If a rule inside the shifting alternative takes the token away, two reductions are left to compete.
        let keeps_shift = |rule: &RuleId| matches!(outcome(*rule), Outcome::SHIFT | Outcome::Unsettled);
        is_shift_reduce &= shifting.iter().all(|&index| rules_of(index).iter().all(keeps_shift));
        let agreed =
            outcomes.into_iter().reduce(Outcome::and).filter(|_| is_shift_reduce && !conflict.rules.is_empty());
        if let Some(Outcome::Settled(verdict)) = agreed {
            settled.push(Resolution { rule: conflict.rules[0], token, verdict });
        }
        match agreed {
            Some(Outcome::Settled(Verdict::Shift)) => return Some(shifting[0]),
            Some(Outcome::Settled(Verdict::Error)) => return None,
            Some(Outcome::Settled(Verdict::Reduce)) if reducing.len() == 1 && rules_of(shifting[0]).is_empty() => {
                return Some(reducing[0]);
            }
            Some(Outcome::Unsettled) if reducing.len() == 1 => {
                conflict.rules.retain(|&rule| outcome(rule) == Outcome::Unsettled);
                conflict.shift_wins = true;
            }
            _ => {}
        }
        let choice = shifting.first().or(reducing.first()).copied();
        conflicts.push(conflict);
        choice
    }
}
