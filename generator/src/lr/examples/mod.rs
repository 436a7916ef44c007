//! Examples of conflicts, after Isradisaikul and Myers, "Finding Counterexamples from Parsing
//! Conflicts" (2015). Every search is bounded by steps, so its result is the same on every run.

mod ambiguity;
mod derivation;
mod paths;
mod reading;
mod remainder;
mod state_sets;
mod strings;

pub use derivation::{Derivation, Node};
pub use reading::Reading;

use super::{Conflict, Item, Table};
use crate::base::{CollectVec, Order, SortedMap};
use crate::grammar::{Grammar, Sets, Symbol};

/// For one search, and for all of one grammar together.
const STEPS_EACH: usize = 40_000;
const STEPS_IN_ALL: usize = 600_000;
/// Most ambiguities take no more than this, which a search gets even when the rest is used up.
const STEPS_AT_LEAST: usize = 2_000;

/// How many conflicts are searched when only their ambiguities matter.
const MOST_SEARCHED: usize = 200;

pub struct Example {
    /// The shortest symbols that lead from the start state to the conflict.
    pub prefix: Vec<Symbol>,
    pub readings: [Reading; 2],
    /// Whether both derive the same symbols from the same nonterminal.
    pub is_ambiguous: bool,
}

pub struct Finder<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    paths: paths::Paths<'a>,
    search: ambiguity::Search<'a>,
    steps_left: usize,
}

impl<'a> Finder<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, table: &'a Table) -> Self {
        Self {
            grammar,
            table,
            paths: paths::Paths::new(grammar, sets, &table.automaton),
            search: ambiguity::Search::new(grammar, sets, &table.automaton),
            steps_left: STEPS_IN_ALL,
        }
    }

    /// One for each of the table's conflicts. They are found token by token, which spreads the steps over the states.
    pub fn all_examples(mut self) -> Vec<Option<Example>> {
        let mut by_token = self.table.conflicts.iter().enumerate().collect_vec();
        by_token.order_by(|(_, conflict)| conflict.token);
        let mut examples = by_token.into_iter().map(|(index, conflict)| (index, self.example(conflict))).collect_vec();
        examples.order_by(|&(index, _)| index);
        examples.into_iter().map(|(_, example)| example).collect_vec()
    }

    /// The ambiguities that can be shown. Conflicts between the same rules are mostly alike, so one of each such
    /// group is searched before any second.
    pub fn ambiguities(mut self, conflicts: Vec<&'a Conflict>) -> impl Iterator<Item = Example> {
        let mut counts = SortedMap::<_, usize>::default();
        let turn = |conflict: &'a Conflict| {
            let count = counts.get_or_default((conflict.shifts, &conflict.rules));
            *count += 1;
            (*count, conflict)
        };
        let mut turns = conflicts.into_iter().map(turn).collect_vec();
        turns.order_by(|&(turn, _)| turn);
        let examples = turns.into_iter().take(MOST_SEARCHED).filter_map(move |(_, conflict)| self.example(conflict));
        examples.filter(|example| example.is_ambiguous)
    }

    /// `None` for a state that no input reaches, which only `lr.keep-unreachable-state` leaves.
    pub fn example(&mut self, conflict: &Conflict) -> Option<Example> {
        let (grammar, states) = (self.grammar, &self.table.automaton.states);
        let complete = |&rule| Item { rule, dot: grammar.rules[rule].rhs.len() as u32 };
        let first = complete(&conflict.rules[0]);
        let rivals: Vec<Item> = match states[conflict.state].shift(conflict.token) {
            Some(target) => states[target].kernel.iter().map(|item| Item { dot: item.dot - 1, ..*item }).collect_vec(),
            None => conflict.rules[1..].iter().map(complete).collect_vec(),
        };

        let path = self.paths.shortest(conflict.state, first, conflict.token)?;
        let prefix = path.iter().filter_map(|&state| states[state].symbol(grammar)).collect_vec();
        let allowed = self.steps_left.clamp(STEPS_AT_LEAST, STEPS_EACH);
        let mut steps = allowed;
        let ambiguous = self.search.run(conflict, first, &rivals, &mut steps);
        self.steps_left = self.steps_left.saturating_sub(allowed - steps);
        if let Some(readings) = ambiguous {
            return Some(Example { prefix, readings, is_ambiguous: true });
        }

        // Where merged states made the conflict up, each reading needs a path of its own.
        let reading = |item: Item| {
            let derivation = self.paths.derive(&path, item, Some(conflict.token)).or_else(|| {
                let own_path = self.paths.shortest(conflict.state, item, conflict.token)?;
                self.paths
                    .derive(&own_path, item, Some(conflict.token))
                    .or_else(|| self.paths.derive(&own_path, item, None))
            });
            Some(Reading { item, derivation: derivation? })
        };
        let mut readings = [reading(first)?, reading(rivals[0])?];
        let [first, second] = &mut readings;
        derivation::drop_shared_context(&mut first.derivation, &mut second.derivation);
        Some(Example { prefix, readings, is_ambiguous: false })
    }
}
