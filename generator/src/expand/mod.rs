//! From the syntax tree to the core grammar.
//!
//! After [`expand`] there are no names, repetitions, groups, parameters or mid-rule actions.
//! After [`Draft::finish`] there are no `%inline` rules either, and useless rules are set aside.

mod actions;
mod descriptions;
mod draft;
mod helpers;
mod inline;
mod lexicon;
mod patterns;
mod prune;
mod rules;
mod rust_code;
mod settings;
mod symbols;
mod write_out;

pub use actions::{Target, target};
pub use draft::Draft;
pub use patterns::Loser;
pub use rules::instantiate;
pub use settings::{Define, Overrides, collect as collect_settings};
pub use symbols::collect as collect_symbols;

use self::draft::Marks;
use crate::base::{BitSet, CollectVec, Order};
use crate::grammar::{Grammar, NonterminalId, Origin, Settings, Symbol};
use crate::source::{Diagnostics, Source};
use crate::syntax::File;

/// Reports every fault that it can find. There is a draft unless one is fatal. After any other error,
/// the draft is good only for finding conflicts.
pub fn expand(source: &Source, file: &File, overrides: &Overrides, diagnostics: &mut Diagnostics) -> Option<Draft> {
    let settings = settings::collect(source, file, overrides, diagnostics);
    let symbols = symbols::collect(source, file, diagnostics);
    let mut draft = rules::instantiate(source, file, settings, &symbols, diagnostics)?;
    diagnostics.recovering(|diagnostics| {
        draft.losers = lexicon::attach(source, file, &symbols, &mut draft.grammar, diagnostics);
        rust_code::complete(source, file, &symbols, &mut draft.grammar, diagnostics);
    });
    inline::check(&draft, diagnostics);
    for helper in inline::helpers_in_cycles(&draft) {
        draft.helpers.remove(&draft.grammar.nonterminals[helper].name);
    }
    if file.skipped.is_empty() {
        prune::report(&draft.grammar, diagnostics);
    }
    if !diagnostics.has_fatal_errors() {
        diagnostics.recovering(|diagnostics| descriptions::attach(file, &symbols, &mut draft.grammar, diagnostics));
    }
    (!diagnostics.has_fatal_errors()).then_some(draft)
}

impl Draft {
    pub fn settings(&self) -> &Settings {
        &self.grammar.settings
    }

    /// Those that can be written out.
    pub fn helpers(&self) -> impl Iterator<Item = NonterminalId> {
        self.helpers.values().copied()
    }

    pub fn helper(&self, name: &str) -> Option<NonterminalId> {
        self.helpers.get(name).copied()
    }

    pub fn no_helpers(&self) -> BitSet<NonterminalId> {
        BitSet::new(self.marks.len())
    }

    /// Whether the helper repeats itself.
    pub fn is_list(&self, helper: NonterminalId) -> bool {
        let mut rules = self.grammar.nonterminals[helper].rules.iter().map(|&rule| &self.grammar.rules[rule]);
        rules.any(|rule| rule.rhs.first() == Some(&Symbol::Nonterminal(helper)))
    }

    /// Writes these helpers out, and substitutes `%inline` rules.
    pub fn finish(&self, helpers: &BitSet<NonterminalId>, diagnostics: &mut Diagnostics) -> Option<Grammar> {
        let mut grammar = self.grammar.clone();
        let unused =
            if helpers.is_empty() { Vec::new() } else { write_out::write_out(&mut grammar, &self.marks, helpers) };
        let mut gone = BitSet::of(grammar.nonterminals.len(), self.marks.ids().filter(|&id| self.marks[id].is_inline));
        inline::substitute(&mut grammar, &gone, diagnostics)?;
        gone.extend(unused);
        let mut order = grammar.nonterminals.ids().filter(|&id| !gone.contains(id)).collect_vec();
        order.order_by(|&id| {
            let nonterminal = &grammar.nonterminals[id];
            (matches!(nonterminal.origin, Origin::Instance | Origin::Helper | Origin::Suffix), nonterminal.span.start)
        });
        prune::set_aside(&mut grammar, &order);
        Some(grammar)
    }
}
