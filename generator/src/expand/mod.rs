//! From the syntax tree to the core grammar.
//!
//! After [`expand`] there are no names, repetitions, groups, parameters or mid-rule actions.
//! After [`Draft::finish`] there are no `%inline` rules either, and useless rules are set aside.

mod actions;
mod helpers;
mod inline;
mod lexicon;
mod patterns;
mod prune;
mod rules;
mod settings;
mod symbols;

use std::collections::HashSet;

pub use patterns::lexer_automaton;
pub(crate) use patterns::lexer_nfa;
pub use settings::{Define, Overrides};

use crate::base::{BitSet, IndexVec, Order};
use crate::grammar::{Grammar, NonterminalId, Origin};
use crate::source::{Diagnostics, Source};
use crate::syntax::File;

/// A grammar in which every nonterminal still has its own rules, useful or not.
pub struct Draft {
    grammar: Grammar,
    marks: IndexVec<NonterminalId, Marks>,
}

/// What only expansion needs to know of a nonterminal.
#[derive(Clone, Copy, Default)]
struct Marks {
    /// Where in the file Bison would number it.
    position: usize,
    is_inline: bool,
    /// A helper that is not recursive, and whose value no mid-rule action looks past.
    may_inline: bool,
    /// Whether its value gives way to another when a rule has no action: it holds only literals.
    is_punctuation: bool,
}

/// Reports every fault that it can find. There is a draft only if none is an error.
pub fn expand(source: &Source, file: &File, overrides: &Overrides, diagnostics: &mut Diagnostics) -> Option<Draft> {
    let settings = settings::collect(source, file, overrides, diagnostics);
    let symbols = symbols::collect(source, file, diagnostics);
    let mut draft = rules::instantiate(source, file, settings, &symbols, diagnostics)?;
    lexicon::attach(source, file, &symbols, &mut draft.grammar, diagnostics);
    patterns::check(&draft.grammar, diagnostics);
    inline::check(&draft, diagnostics);
    if file.skipped.is_empty() {
        prune::report(&draft.grammar, diagnostics);
    }
    (!diagnostics.has_errors()).then_some(draft)
}

impl Draft {
    /// Substitutes `%inline` rules, and the helpers with these names too.
    pub fn finish(&self, helpers: &HashSet<String>, diagnostics: &mut Diagnostics) -> Option<Grammar> {
        let inlined = self.marks.entries().filter(|&(id, marks)| {
            marks.is_inline || marks.may_inline && helpers.contains(&self.grammar.nonterminals[id].name)
        });
        let inlined = BitSet::of(self.marks.len(), inlined.map(|(id, _)| id));
        let mut grammar = self.grammar.clone();
        inline::substitute(&mut grammar, &inlined, diagnostics)?;
        let mut order: Vec<_> = self.marks.ids().filter(|&id| !inlined.contains(id)).collect();
        order.order_by(|&id| {
            (matches!(grammar.nonterminals[id].origin, Origin::Instance | Origin::Helper), self.marks[id].position)
        });
        prune::set_aside(&mut grammar, &order);
        Some(grammar)
    }
}
