//! The LL(1) table of a form.

use super::form::{Form, FormSets, Item, ProcedureId};
use super::verdicts::{Outcome, Verdicts};
use crate::base::IndexVec;
use crate::grammar::{Grammar, RuleId, Sets, TokenId};
use crate::lr::Verdict;

/// Which alternative a procedure takes. `None` is a syntax error.
#[derive(Clone, Debug)]
pub struct Choices {
    /// The tokens that do not lead to the default, in order.
    pub listed: Vec<(TokenId, Option<usize>)>,
    /// The alternative that can be empty, or the only one. A wrong token is then noticed further on.
    pub default: Option<usize>,
}

impl Choices {
    pub fn is_blind(&self) -> bool {
        self.listed.is_empty() && self.default.is_some()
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
}

impl Table {
    pub fn new(grammar: &Grammar, sets: &Sets, verdicts: &Verdicts, form: Form) -> Self {
        let tokens = FormSets::of_tokens(grammar, &form);
        let chooser =
            std::cell::LazyCell::new(|| Chooser { grammar, sets, verdicts, moves: FormSets::of_moves(grammar, &form) });
        let (mut choices, mut conflicts) = (IndexVec::default(), Vec::new());
        for (id, procedure) in form.procedures.entries() {
            let alternatives = &procedure.alternatives;
            let default = alternatives.iter().position(|items| alternatives.len() == 1 || tokens.is_nullable(items));
            let mut predicted: Vec<(TokenId, usize)> = Vec::new();
            for (index, items) in alternatives.iter().enumerate().filter(|_| alternatives.len() > 1) {
                predicted.extend(tokens.predict(id, items).iter().map(|token| (token, index)));
            }
            predicted.sort_unstable();
            let mut listed = Vec::new();
            for run in predicted.chunk_by(|left, right| left.0 == right.0) {
                let (token, mut choice) = (run[0].0, Some(run[0].1));
                if run.len() > 1 {
                    let rivals = run.iter().map(|&(_, index)| index).collect();
                    let conflict =
                        Conflict { procedure: id, token, alternatives: rivals, rules: Vec::new(), shift_wins: false };
                    choice = chooser.choose(alternatives, conflict, &mut conflicts);
                }
                listed.extend((choice != default).then_some((token, choice)));
            }
            choices.push(Choices { listed, default });
        }
        Self { form, choices, conflicts }
    }

    /// The conflicts that nothing can cover.
    pub fn unclear(&self) -> impl Iterator<Item = &Conflict> {
        self.conflicts.iter().filter(|conflict| !conflict.shift_wins)
    }
}

impl Chooser<'_> {
    /// Precedence can choose if one alternative takes the token at once, and the others reduce first.
    fn choose(
        &self,
        alternatives: &[Vec<Item>],
        mut conflict: Conflict,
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
        for &index in &reducing {
            conflict.rules.extend(rules_of(index));
            // A loop that ends does whatever its callers do next, and must suit them all.
            if self.moves.is_nullable(&alternatives[index]) {
                conflict.rules.extend(self.moves.markers(follow));
                is_shift_reduce &= !follow.contains(token);
            }
        }
        let outcome = |rule: RuleId| self.verdicts.outcome(rule, token).unwrap_or(Outcome::Varies);
        let agreed = conflict.rules.iter().filter(|_| is_shift_reduce).map(|&rule| outcome(rule)).reduce(Outcome::and);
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
