//! Plays the steps of the stack that has survived a split, in the order of an LR parser.
//!
//! Under a `%merge`, each derivation is played in turn and their values are joined. What several of them share is
//! played once and then copied, which keeps the time within the size of the forest.

use alloc::vec::Vec;
use core::ops::Range;

use super::forest::{Derivation, Forest};
use super::graph::Label;
use crate::order::sort_few;
use crate::tables::GlrTables;

/// Where the value and the span of a symbol were put.
pub(crate) type Shelved = [usize; 2];

/// Is played the steps. Leaves are named by their positions.
pub(crate) trait Player {
    /// Why a step can fail.
    type Error;

    /// Whether it joins values. If not, it is played only one derivation of a symbol, and no step below `reduce`.
    const MERGES: bool;

    fn shift(&mut self, leaf: usize) -> Result<(), Self::Error>;

    /// `end` is the position after the rule's last leaf.
    fn reduce(&mut self, rule: usize, end: usize) -> Result<(), Self::Error>;

    /// Joins the last two values by the rule's function.
    fn merge(&mut self, _rule: usize) {}

    /// The state that a leaf leads to.
    fn state_of(&self, _leaf: usize) -> usize {
        0
    }

    /// Sets the last symbol aside. It leads to that state.
    fn put(&mut self, _state: usize) -> Shelved {
        [0; 2]
    }

    fn fetch(&mut self, _state: usize, _shelved: Shelved, _is_last: bool) {}
}

/// A symbol with several derivations that nothing chooses among.
pub(crate) struct Ambiguity {
    pub leaves: Range<usize>,
    /// In order, and each once.
    pub rules: Vec<usize>,
}

/// What is known of a symbol or a leaf while there is a `%merge` to play.
#[derive(Clone, Copy, Default)]
struct Sharing {
    uses_left: usize,
    shelved: Option<Shelved>,
}

enum Task {
    Play(Label),
    Derive(Derivation, usize),
    Reduce(usize, usize),
    Merge(usize),
    Shelve(Label, usize),
}

/// Kept from split to split for its allocations.
#[derive(Default)]
pub(crate) struct Replay {
    tasks: Vec<Task>,
    /// By symbol, and by leaf from the lowest that any symbol has. Both are empty if there is no choice.
    symbols: Vec<Sharing>,
    leaves: Vec<Sharing>,
    lowest_leaf: usize,
}

impl Replay {
    /// Has to come before [`play`](Self::play). `roots` are the labels of the stack, from its top down. Gives the first
    /// of the outermost ambiguities.
    pub fn prepare(&mut self, tables: &GlrTables, forest: &Forest, roots: &[Label]) -> Option<Ambiguity> {
        self.symbols.clear();
        self.leaves.clear();
        if !forest.has_choices() {
            return None;
        }
        self.lowest_leaf =
            forest.symbols.iter().map(|it| it.leaves.start as usize).fold(forest.tokens.start, usize::min);
        self.symbols.resize(forest.symbols.len(), Sharing::default());
        self.leaves.resize(forest.tokens.end - self.lowest_leaf, Sharing::default());
        let (mut pending, mut first) = (roots.to_vec(), None);
        while let Some(label) = pending.pop() {
            let Some(sharing) = self.sharing(label) else { continue };
            sharing.uses_left += 1;
            let (1, Ok(symbol)) = (sharing.uses_left, label.split()) else { continue };
            let best = forest.best(tables, symbol);
            let traits =
                |derivation: Derivation| [tables.mergers, tables.ranks].map(|it| it.get(derivation.rule as usize));
            let mut all = best.clone().map(traits).peekable();
            let [merger, rank] = all.next().unwrap_or_default();
            if first.is_none() && all.peek().is_some() && (merger == 0 || all.any(|other| other != [merger, rank])) {
                let mut rules: Vec<_> = best.clone().map(|derivation| derivation.rule as usize).collect();
                sort_few(&mut rules);
                rules.dedup();
                let Range { start, end } = forest.symbols[symbol].leaves;
                first = Some(Ambiguity { leaves: start as usize..end as usize, rules });
            }
            best.for_each(|derivation| pending.extend(forest.children(tables, derivation)));
        }
        first
    }

    fn sharing(&mut self, label: Label) -> Option<&mut Sharing> {
        match label.split() {
            Ok(symbol) => self.symbols.get_mut(symbol),
            Err(position) => self.leaves.get_mut(position.checked_sub(self.lowest_leaf)?),
        }
    }

    /// A player that merges must not be given an ambiguity.
    pub fn play<P: Player>(
        &mut self,
        tables: &GlrTables,
        forest: &Forest,
        roots: &[Label],
        player: &mut P,
    ) -> Result<(), P::Error> {
        self.tasks.clear();
        self.tasks.extend(roots.iter().copied().map(Task::Play));
        // The leaves from before the split that are still on the player's stacks end here.
        let mut stacked = forest.tokens.start;
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Play(label) if P::MERGES && self.fetch(forest, label, player) => {}
                Task::Play(label) => match label.split() {
                    Err(leaf) if leaf < forest.tokens.start => {}
                    Err(leaf) => player.shift(leaf)?,
                    Ok(symbol) => self.plan(tables, forest, symbol, &mut stacked, player),
                },
                Task::Derive(derivation, end) => self.derive(tables, forest, derivation, end),
                Task::Reduce(rule, end) => player.reduce(rule, end)?,
                Task::Merge(rule) => player.merge(rule),
                Task::Shelve(label, state) => {
                    let shelved = player.put(state);
                    self.sharing(label).into_iter().for_each(|sharing| sharing.shelved = Some(shelved));
                    self.fetch(forest, label, player);
                }
            }
        }
        Ok(())
    }

    /// Gives the player a copy of what it has made before, and tells whether there was one. If there will be more uses
    /// of it, arranges for that.
    #[inline]
    fn fetch(&mut self, forest: &Forest, label: Label, player: &mut impl Player) -> bool {
        let Some(sharing) = self.sharing(label) else { return false };
        let state = match label.split() {
            // One tree can have the same empty symbol twice, and its value need not be `Clone`.
            Ok(symbol) if forest.symbols[symbol].leaves.is_empty() => return false,
            Ok(symbol) => forest.symbols[symbol].state as usize,
            Err(leaf) => player.state_of(leaf),
        };
        let Some(shelved) = sharing.shelved else {
            if sharing.uses_left > 1 {
                self.tasks.push(Task::Shelve(label, state));
            }
            return false;
        };
        sharing.uses_left -= 1;
        player.fetch(state, shelved, sharing.uses_left == 0);
        true
    }

    #[inline]
    fn derive(&mut self, tables: &GlrTables, forest: &Forest, derivation: Derivation, end: usize) {
        self.tasks.push(Task::Reduce(derivation.rule as usize, end));
        self.tasks.extend(forest.children(tables, derivation).iter().copied().map(Task::Play));
    }

    #[inline]
    fn plan<P: Player>(
        &mut self,
        tables: &GlrTables,
        forest: &Forest,
        symbol: usize,
        stacked: &mut usize,
        player: &mut P,
    ) {
        let Range { start, end } = forest.symbols[symbol].leaves;
        if self.symbols.is_empty() {
            return forest.derivations(symbol).for_each(|only| self.derive(tables, forest, only, end as usize));
        }
        let mut best: Vec<_> = forest.best(tables, symbol).collect();
        // The order must not depend on how the stacks were explored: by rule, and then the longest first part.
        let starts = |derivation| {
            let start_of =
                |label: &Label| label.split().map_or_else(|leaf| leaf as u32, |it| forest.symbols[it].leaves.start);
            forest.children(tables, derivation).iter().rev().skip(1).map(start_of)
        };
        best.sort_by(|&one, &other| one.rule.cmp(&other.rule).then_with(|| starts(other).cmp(starts(one))));
        best.truncate(if P::MERGES { best.len() } else { 1 });
        // Each derivation needs its own copy of the leaves that were on the stacks before the split.
        while best.len() > 1 && *stacked > start as usize {
            *stacked -= 1;
            let shelved = player.put(player.state_of(*stacked));
            self.leaves[*stacked - self.lowest_leaf].shelved = Some(shelved);
        }
        for &derivation in best[1..].iter().rev() {
            self.tasks.extend([Task::Merge(derivation.rule as usize), Task::Derive(derivation, end as usize)]);
        }
        self.derive(tables, forest, best[0], end as usize);
    }
}
