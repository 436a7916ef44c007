//! All derivations since a split, with what they have in common shared.

use alloc::vec::Vec;
use core::ops::Range;

use super::graph::Label;
use super::level::Derivations;
use crate::tables::GlrTables;

/// A nonterminal over some leaves.
pub(crate) struct Symbol {
    /// The state that it leads to.
    pub state: u32,
    /// Its last derivation.
    newest: u32,
    pub leaves: Range<u32>,
}

#[derive(Clone, Copy)]
pub(crate) struct Derivation {
    pub rule: u32,
    /// Where its part of `children` starts.
    children: u32,
    /// The one before it of the same symbol, or itself.
    older: u32,
}

#[derive(Default)]
pub(crate) struct Forest {
    pub symbols: Vec<Symbol>,
    derivations: Vec<Derivation>,
    /// Those of each derivation, in reverse.
    children: Vec<Label>,
    /// The position of the first token since the split, and that of the next.
    pub tokens: Range<usize>,
}

impl Forest {
    /// Starts afresh, above a stack of that many states.
    pub fn reset(&mut self, base: usize) {
        self.symbols.clear();
        self.derivations.clear();
        self.children.clear();
        self.tokens = base..base;
    }

    /// Whether any symbol has several derivations.
    pub fn has_choices(&self) -> bool {
        self.derivations.len() > self.symbols.len()
    }

    /// From the last to the first.
    pub fn derivations(&self, symbol: usize) -> impl Iterator<Item = Derivation> + Clone {
        let older = |&at: &u32| Some(self.derivations[at as usize].older).filter(|&older| older != at);
        core::iter::successors(Some(self.symbols[symbol].newest), older).map(|at| self.derivations[at as usize])
    }

    /// Those that `%dprec` leaves. One without a `%dprec` neither wins nor loses.
    pub fn best(&self, tables: &GlrTables, symbol: usize) -> impl Iterator<Item = Derivation> + Clone {
        let rank = |derivation: &Derivation| tables.ranks.get(derivation.rule as usize);
        let highest = self.derivations(symbol).map(|derivation| rank(&derivation)).max().unwrap_or(0);
        self.derivations(symbol).filter(move |derivation| [0, highest].contains(&rank(derivation)))
    }

    /// In reverse.
    pub fn children(&self, tables: &GlrTables, derivation: Derivation) -> &[Label] {
        &self.children[derivation.children as usize..][..tables.lr.lengths.get(derivation.rule as usize)]
    }

    fn add(&mut self, rule: usize, children: &[Label], older: Option<u32>) -> u32 {
        let number = self.derivations.len() as u32;
        let derivation =
            Derivation { rule: rule as u32, children: self.children.len() as u32, older: older.unwrap_or(number) };
        self.derivations.push(derivation);
        self.children.extend_from_slice(children);
        number
    }
}

impl Derivations for Forest {
    fn token(&mut self) -> Label {
        self.tokens.end += 1;
        Label::leaf(self.tokens.end - 1)
    }

    fn derive(&mut self, state: usize, rule: usize, children: &[Label]) -> Label {
        let start = match children.last().map(|first| first.split()) {
            Some(Ok(symbol)) => self.symbols[symbol].leaves.start,
            Some(Err(position)) => position as u32,
            None => self.tokens.end as u32,
        };
        let newest = self.add(rule, children, None);
        self.symbols.push(Symbol { state: state as u32, newest, leaves: start..self.tokens.end as u32 });
        Label::node(self.symbols.len() - 1)
    }

    fn derive_again(&mut self, symbol: Label, rule: usize, children: &[Label]) {
        if let Ok(symbol) = symbol.split() {
            self.symbols[symbol].newest = self.add(rule, children, Some(self.symbols[symbol].newest));
        }
    }
}
