//! Settles choices by more than one token: LL(k).
//!
//! The alternatives of a choice are followed side by side, and further only by the tokens that they agree on. Take
//!
//! ```text
//! s : 'a' x 'a' 'a' | 'b' x 'b' 'a' ;    x : 'b' | %empty ;
//! ```
//!
//! On `'b'`, `x` has a choice. If any caller may go on after `x`, then `'b' 'b'` takes the first alternative, but both
//! can go on with `'b' 'a'`. A search up through the callers shows that they never do at the same call. So the
//! agreement is only *apparent*, and `contexts` gives each of the two calls its own `x`, in which two tokens tell.

use super::contexts::{self, Question};
use super::decision::{Decision, Obstacle};
use super::table::{Conflict, Table};
use super::threads::{Exhausted, Place, Thread, Walker};
use crate::base::{CollectVec, HashSet, Order, PushAll};
use crate::grammar::{Grammar, TokenId};
use crate::limits;

/// How far the note on a conflict looks, at least.
pub const MOST_TOKENS: usize = 3;
const STEPS_FOR_A_NOTE: usize = 200_000;

/// For a first glance at one choice, and at all, in search of one that no lookahead settles.
const STEPS_FOR_A_GLANCE: usize = 20_000;
const STEPS_FOR_ALL_GLANCES: usize = 100_000;

/// What is wanted of a table that keeps unclear choices.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// Just those choices, each with its obstacle.
    Obstacles,
    /// Only to know that it does.
    Verdict,
}

impl From<Exhausted> for Obstacle {
    fn from(_: Exhausted) -> Self {
        Self::TooMuchWork
    }
}

/// The search for one conflict's decision, within so many tokens.
struct Search<'a, 'b> {
    walker: &'b mut Walker<'a>,
    grammar: &'b Grammar,
    conflict: &'b Conflict,
    most_tokens: usize,
    /// The strings on which alternatives agree only if their callers are confused.
    apparent: Vec<Vec<TokenId>>,
}

/// The table with a decision in place of each of the open conflicts that `most_tokens` settle. The others remain,
/// each with its obstacle.
pub fn deepen(
    grammar: &Grammar,
    table: &Table,
    most_tokens: usize,
    is_open: &dyn Fn(&Conflict) -> bool,
    wanted: Wanted,
) -> Table {
    let (mut walker, mut result) = (Walker::new(table, is_open), table.clone());
    // A conflict that the token wins is closed when its search fails, and that can end an agreement elsewhere.
    let stays_open = |conflict: &Conflict| !(conflict.shift_wins && is_open(conflict));
    if wanted == Wanted::Verdict
        && table.conflicts.iter().all(stays_open)
        && is_plainly_hopeless(&mut walker, grammar, most_tokens)
    {
        return result;
    }
    let all_steps = limits::lookahead_steps(grammar.size());
    let (mut steps, mut questions) = (all_steps, Vec::new());
    let mut settled = Vec::new();
    for (index, conflict) in table.conflicts.iter().enumerate().filter(|(_, conflict)| is_open(conflict)) {
        // One hopeless choice must not use up the steps of all.
        let allowed = steps.min(all_steps / 4);
        walker.steps = allowed;
        match decide(&mut walker, grammar, conflict, most_tokens) {
            Ok((decision, apparent)) => {
                settled.push((index, decision, apparent.is_empty()));
                questions.push_all(apparent.into_iter().map(|tokens| Question { conflict, tokens }));
            }
            Err(_) if wanted == Wanted::Verdict && !conflict.shift_wins => return result,
            Err(obstacle) => {
                if conflict.shift_wins {
                    walker.open.remove(&(conflict.procedure, conflict.token));
                }
                result.conflicts[index].obstacle = Some(obstacle);
            }
        }
        steps -= allowed - walker.steps;
    }
    let is_hopeless = result.unclear().any(|conflict| conflict.obstacle.is_some());
    if !questions.is_empty() && !is_hopeless {
        walker.steps = steps;
        let is_settled = |conflict: &Conflict| is_open(conflict) && conflict.obstacle.is_none();
        let copied = contexts::copy(&mut walker, &result, &questions).ok();
        if let Some(done) = copied.and_then(|it| decide_all(grammar, &it, most_tokens, &is_settled, walker.steps)) {
            return done;
        }
        for (index, ..) in settled.extract_if(.., |&mut (_, _, is_final)| !is_final) {
            result.conflicts[index].obstacle = Some(Obstacle::TooMuchWork);
        }
    }
    result.settle(settled.into_iter().map(|(index, decision, _)| (index, decision)).collect_vec());
    result
}

/// Whether a short search finds alternatives that agree on all of `most_tokens`. One such choice is enough, and the
/// choices before it could take far longer.
fn is_plainly_hopeless(walker: &mut Walker, grammar: &Grammar, most_tokens: usize) -> bool {
    let (table, mut steps, mut last) = (walker.table, STEPS_FOR_ALL_GLANCES, None);
    for conflict in table.unclear() {
        if last.replace(conflict.procedure) == Some(conflict.procedure) {
            continue;
        }
        let allowed = steps.min(STEPS_FOR_A_GLANCE);
        walker.steps = allowed;
        let mut search = Search { walker, grammar, conflict, most_tokens, apparent: Vec::new() };
        if let Err(Obstacle::Agreement(_)) = search.after(&rivals(conflict), &mut vec![conflict.token]) {
            return true;
        }
        steps -= allowed - walker.steps;
    }
    false
}

fn rivals(conflict: &Conflict) -> Vec<(usize, Vec<Thread>)> {
    conflict
        .alternatives
        .iter()
        .map(|&index| (index, vec![vec![Place::start(conflict.procedure, index)]]))
        .collect_vec()
}

/// For a table whose copies tell the callers apart. `None` if the steps run out.
fn decide_all(
    grammar: &Grammar,
    table: &Table,
    most_tokens: usize,
    is_open: &dyn Fn(&Conflict) -> bool,
    steps: usize,
) -> Option<Table> {
    let (mut walker, mut settled) = (Walker { steps, ..Walker::new(table, is_open) }, Vec::new());
    for (index, conflict) in table.conflicts.iter().enumerate().filter(|(_, conflict)| is_open(conflict)) {
        let (decision, apparent) = decide(&mut walker, grammar, conflict, most_tokens).ok()?;
        settled.push(apparent.is_empty().then_some((index, decision))?);
    }
    let mut result = table.clone();
    result.settle(settled);
    Some(result)
}

/// How many tokens would settle these conflicts, if `most_tokens` do.
pub fn needed(grammar: &Grammar, table: &Table, group: &[&Conflict], most_tokens: usize) -> Result<usize, Obstacle> {
    let mut walker = Walker { steps: STEPS_FOR_A_NOTE, ..Walker::new(table, &|_| true) };
    group
        .iter()
        .try_fold(2, |most, conflict| Ok(most.max(1 + decide(&mut walker, grammar, conflict, most_tokens)?.0.depth())))
}

/// The decision with the fewest tokens, and the apparent agreements at which it may choose wrongly.
fn decide(
    walker: &mut Walker,
    grammar: &Grammar,
    conflict: &Conflict,
    most_tokens: usize,
) -> Result<(Decision, Vec<Vec<TokenId>>), Obstacle> {
    let rivals = rivals(conflict);
    let mut search = Search { walker, grammar, conflict, most_tokens: 2, apparent: Vec::new() };
    loop {
        match search.after(&rivals, &mut vec![conflict.token]) {
            Err(Obstacle::Agreement(_)) if search.most_tokens < most_tokens => {
                search.most_tokens += 1;
                search.apparent.clear();
            }
            outcome => return Ok((outcome?.unwrap_or(Decision::Take(conflict.alternatives[0])), search.apparent)),
        }
    }
}

impl Search<'_, '_> {
    /// `rivals` have taken all of `tokens` but the last. `None` if none of them takes that.
    fn after(
        &mut self,
        rivals: &[(usize, Vec<Thread>)],
        tokens: &mut Vec<TokenId>,
    ) -> Result<Option<Decision>, Obstacle> {
        let (last, mut left) = (tokens[tokens.len() - 1], Vec::new());
        for (alternative, threads) in rivals {
            let threads = self.walker.take(threads, last)?;
            left.push_all((!threads.is_empty()).then_some((*alternative, threads)));
        }
        let alternatives = left.iter().map(|&(alternative, _)| alternative).collect_vec();
        if alternatives.len() > 1 && last != TokenId::END && tokens.len() < self.most_tokens {
            let mut branches = Vec::new();
            for token in self.grammar.tokens.ids() {
                tokens.push(token);
                branches.push_all(self.after(&left, tokens)?.map(|decision| (token, decision)));
                tokens.pop();
            }
            return Ok(Some(Decision::Look { alternatives, branches }));
        }
        if alternatives.len() > 1 {
            if self.agree_at_one_call(&alternatives, tokens)? {
                return Err(Obstacle::Agreement(tokens.clone()));
            }
            self.apparent.push(tokens.clone());
        }
        Ok(alternatives.first().map(|&only| Decision::Take(only)))
    }

    /// Goes up through the callers. A state is a procedure that has ended, and for each alternative the numbers of
    /// tokens that it may have taken by then.
    fn agree_at_one_call(&mut self, alternatives: &[usize], tokens: &[TokenId]) -> Result<bool, Exhausted> {
        let (procedure, mut first) = (self.conflict.procedure, Vec::new());
        for &alternative in alternatives {
            first.push(self.counts_after(Place::start(procedure, alternative), &[0], tokens)?);
        }
        let (mut pending, mut seen) = (vec![(procedure, first)], HashSet::default());
        while let Some((procedure, counts)) = pending.pop() {
            let is_entry = self.walker.table.form.entries.contains(&procedure);
            let is_through = |&count: &usize| tokens.get(count).is_none_or(|&next| is_entry && next == TokenId::END);
            if counts.iter().filter(|counts| counts.iter().any(is_through)).count() > 1 {
                return Ok(true);
            }
            for place in self.walker.returns[procedure].clone() {
                let mut next = Vec::new();
                for counts in &counts {
                    next.push_all(Some(self.counts_after(place, counts, tokens)?).filter(|next| !next.is_empty()));
                }
                if next.len() > 1 && seen.insert((place.procedure, next.clone())) {
                    pending.push((place.procedure, next));
                }
            }
        }
        Ok(false)
    }

    /// How many of the tokens can be taken by the end of an alternative, if one of `counts` are at that place in it.
    fn counts_after(&mut self, place: Place, counts: &[usize], tokens: &[TokenId]) -> Result<Vec<usize>, Exhausted> {
        let mut after = Vec::new();
        for &count in counts {
            let reach = self.walker.reach(place, &tokens[count..])?;
            if reach.takes_all {
                return Ok(vec![tokens.len()]);
            }
            after.push_all(reach.ends.iter().map(|taken| count + taken));
        }
        after.order();
        after.dedup();
        Ok(after)
    }
}
