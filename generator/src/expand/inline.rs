//! Substitutes `%inline` rules where they are used.

use super::Draft;
use crate::base::digraph::{self, Edges};
use crate::base::{BitSet, CollectVec, IndexVec, PushAll};
use crate::grammar::{Grammar, NonterminalId, Operand, Origin, Recipe, Rule, Symbol};
use crate::limits;
use crate::source::Diagnostics;

/// From each inlined nonterminal to the inlined ones that it uses.
fn uses(grammar: &Grammar, is_inlined: impl Fn(NonterminalId) -> bool) -> Edges<NonterminalId> {
    let mut edges = Edges::filled(Vec::new(), grammar.nonterminals.len());
    for rule in grammar.rules.iter().filter(|rule| is_inlined(rule.lhs)) {
        edges[rule.lhs]
            .push_all(rule.rhs.iter().filter_map(|symbol| symbol.nonterminal()).filter(|&used| is_inlined(used)));
    }
    edges
}

pub fn check(draft: &Draft, diagnostics: &mut Diagnostics) {
    for cycle in digraph::cycles(&uses(&draft.grammar, |id| draft.marks[id].is_inline)) {
        let first = &draft.grammar.nonterminals[cycle[0]];
        let error = diagnostics.error(first.span, format!("`{}` is `%inline`, so it cannot use itself", first.name));
        for &other in cycle[1..].iter().take(4) {
            error.related(draft.grammar.nonterminals[other].span, "through this");
        }
    }
}

/// The helpers that lead back to an `%inline` rule which uses them. Written out, they would make it recursive.
pub fn helpers_in_cycles(draft: &Draft) -> Vec<NonterminalId> {
    let is_inline = |id: NonterminalId| draft.marks[id].is_inline;
    let edges = uses(&draft.grammar, |id| is_inline(id) || draft.grammar.nonterminals[id].origin == Origin::Helper);
    let cycles = digraph::cycles(&edges).into_iter().filter(|members| members.iter().any(|&id| is_inline(id)));
    cycles.flatten().filter(|&id| !is_inline(id)).collect_vec()
}

/// Afterwards no rule mentions an inlined nonterminal, and every rule has its precedence.
pub fn substitute(grammar: &mut Grammar, inlined: &BitSet<NonterminalId>, diagnostics: &mut Diagnostics) -> Option<()> {
    let mut inliner = Inliner {
        grammar,
        inlined,
        flat: IndexVec::filled(Vec::new(), grammar.nonterminals.len()),
        rules: 0,
        symbols: 0,
        diagnostics,
    };
    for id in digraph::components(&uses(grammar, |id| inlined.contains(id))).concat() {
        for &rule in grammar.nonterminals[id].rules.iter().filter(|_| inlined.contains(id)) {
            let flat = inliner.flatten(&grammar.rules[rule])?;
            inliner.flat[id].push_all(flat);
        }
    }
    let mut rules = Vec::new();
    for rule in grammar.rules.iter().filter(|rule| !inlined.contains(rule.lhs)) {
        rules.push_all(inliner.flatten(rule)?);
    }
    let by_default = grammar.settings.default_precedence;
    for rule in rules.iter_mut().filter(|rule| by_default && !rule.has_explicit_precedence) {
        // A suffix with no token keeps that of the part before it.
        rule.precedence = rule.rhs.iter().rev().find_map(|symbol| symbol.token()).or(rule.precedence);
    }
    grammar.rules = rules.into();
    Some(())
}

struct Inliner<'a> {
    grammar: &'a Grammar,
    inlined: &'a BitSet<NonterminalId>,
    /// The rules of each inlined nonterminal, themselves free of such.
    flat: IndexVec<NonterminalId, Vec<Rule>>,
    /// What was made so far.
    rules: usize,
    symbols: usize,
    diagnostics: &'a mut Diagnostics,
}

/// The operands in a recipe, and how deep it nests.
fn measure(recipe: &Recipe) -> (usize, usize) {
    recipe.operands.iter().fold((0, 1), |(size, depth), operand| match operand {
        Operand::Symbol | Operand::Carried(_) | Operand::Suffix => (size + 1, depth),
        Operand::Inlined(inner) => {
            let (inner_size, inner_depth) = measure(inner);
            (size + 1 + inner_size, depth.max(inner_depth + 1))
        }
    })
}

/// The operands that stand for the rule's symbols, in order.
fn symbol_operands<'a>(recipe: &'a mut Recipe, found: &mut Vec<&'a mut Operand>) {
    for operand in &mut recipe.operands {
        match operand {
            Operand::Symbol | Operand::Suffix => found.push(operand),
            Operand::Inlined(inner) => symbol_operands(inner, found),
            Operand::Carried(_) => {}
        }
    }
}

impl Inliner<'_> {
    /// One rule for each way to choose among the rules of the inlined symbols.
    fn flatten(&mut self, host: &Rule) -> Option<Vec<Rule>> {
        let choices_at =
            |symbol: &Symbol| symbol.nonterminal().filter(|&id| self.inlined.contains(id)).map(|id| &self.flat[id]);
        let combinations = host
            .rhs
            .iter()
            .filter_map(choices_at)
            .fold(1usize, |product, choices| product.saturating_mul(choices.len()));
        let span = self.grammar.productions[host.recipe.production].span;
        self.rules = self.rules.saturating_add(combinations);
        if self.rules > limits::RULES {
            self.diagnostics.error(span, format!("with this the grammar expands to more than {} rules", limits::RULES));
            return None;
        }
        let mut flat = Vec::new();
        for combination in 0..combinations {
            let mut rule = host.clone();
            let mut stride = combinations;
            rule.rhs.clear();
            rule.spans.clear();
            let mut operands = Vec::new();
            symbol_operands(&mut rule.recipe, &mut operands);
            for ((symbol, &written_at), operand) in host.rhs.iter().zip(&host.spans).zip(operands) {
                let Some(choices) = choices_at(symbol) else {
                    rule.rhs.push(*symbol);
                    rule.spans.push(written_at);
                    self.symbols += 1;
                    continue;
                };
                stride /= choices.len();
                let choice = &choices[combination / stride % choices.len()];
                let (size, depth) = measure(&choice.recipe);
                self.symbols += size + 1;
                if depth >= limits::NESTING {
                    self.diagnostics
                        .error(span, format!("inline rules are nested more than {} deep here", limits::NESTING));
                    return None;
                }
                if self.symbols > limits::RULE_SYMBOLS {
                    break;
                }
                rule.rhs.extend(&choice.rhs);
                rule.spans.extend(&choice.spans);
                *operand = Operand::Inlined(choice.recipe.clone());
                if choice.has_explicit_precedence && !host.has_explicit_precedence {
                    (rule.precedence, rule.has_explicit_precedence) = (choice.precedence, true);
                }
            }
            if self.symbols > limits::RULE_SYMBOLS {
                self.diagnostics
                    .error(span, format!("with this the rules hold more than {} symbols", limits::RULE_SYMBOLS));
                return None;
            }
            flat.push(rule);
        }
        Some(flat)
    }
}
