//! Finds useless symbols and rules: those that are unproductive or unreachable.

use crate::base::{BitSet, CollectVec, Index, IndexVec, PushAll, digraph};
use crate::grammar::{Dialect, Grammar, NonterminalId, Origin, Rule, Symbol};
use crate::source::{Diagnostics, Severity, Warning};

struct Usefulness {
    /// Nonterminals that derive some string of tokens.
    productive: BitSet<NonterminalId>,
    /// Those that a start symbol leads to, through rules that are productive.
    reachable: BitSet<NonterminalId>,
}

fn nonterminals_in(rule: &Rule) -> impl Iterator<Item = NonterminalId> {
    rule.rhs.iter().filter_map(|symbol| symbol.nonterminal())
}

impl Usefulness {
    fn of(grammar: &Grammar) -> Self {
        let count = grammar.nonterminals.len();
        let clauses = grammar.rules.iter().map(|rule| (rule.lhs, nonterminals_in(rule).collect_vec())).collect_vec();
        let productive = digraph::satisfiable(count, &clauses);
        let mut uses = IndexVec::<NonterminalId, Vec<NonterminalId>>::filled(Vec::new(), count);
        for (lhs, used) in clauses.into_iter().filter(|(_, used)| used.iter().all(|&id| productive.contains(id))) {
            uses[lhs].push_all(used);
        }
        let reachable = digraph::reachable(count, [NonterminalId::ACCEPT], |id| uses[id].iter().copied());
        Self { productive, reachable }
    }

    fn has_rule(&self, rule: &Rule) -> bool {
        self.reachable.contains(rule.lhs) && nonterminals_in(rule).all(|id| self.productive.contains(id))
    }
}

pub fn report(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let usefulness = Usefulness::of(grammar);
    let has_start = grammar.entries.iter().any(|entry| usefulness.productive.contains(entry.symbol));
    for (id, nonterminal) in grammar.nonterminals.entries() {
        let (name, span) = (&nonterminal.name, nonterminal.span);
        if !matches!(nonterminal.origin, Origin::Written | Origin::Instance) {
            continue;
        }
        if !usefulness.productive.contains(id) {
            let is_start = grammar.entries.iter().any(|entry| entry.symbol == id);
            let severity = if is_start { Severity::Error } else { Severity::Warning(Warning::Other) };
            if nonterminal.rules.is_empty() {
                let defined = grammar.nonterminals.iter().filter(|other| !other.rules.is_empty());
                let defined = defined.take(diagnostics.advice_budget()).map(|other| other.name.as_str());
                diagnostics
                    .add(severity, span, format!("`{name}` is declared, but has no rules"))
                    .suggest(name, defined);
            } else {
                diagnostics
                    .add(severity, span, format!("`{name}` is unproductive: no input matches it"))
                    .label("none of its rules can ever be finished");
            }
        } else if has_start && !usefulness.reachable.contains(id) && nonterminal.origin == Origin::Written {
            diagnostics.warning(span, format!("`{name}` is unreachable: no start symbol leads to it"));
        }
    }
    // Bison says nothing of unused tokens, and `.y` files keep many for their scanners.
    if grammar.settings.dialect == Dialect::Grm {
        let mut used = grammar.used_tokens();
        used.extend(grammar.rules.iter().filter_map(|rule| rule.precedence));
        for (id, token) in grammar.tokens.entries().skip(3) {
            // Only the root file's declarations count. A token that first appears in a rule is unused only
            // after an error there, and an included file may declare tokens for several grammars.
            if !used.contains(id) && !token.is_selector && token.span < grammar.settings.span {
                diagnostics.warning(token.span, format!("the token `{}` is never used", token.written()));
            }
        }
    }
}

/// Numbers nonterminals as in `order` and rules as they stand, with the useless ones last.
pub fn set_aside(grammar: &mut Grammar, order: &[NonterminalId]) {
    let usefulness = Usefulness::of(grammar);
    let (mut order, useless): (Vec<_>, Vec<_>) = order.iter().partition(|&&id| usefulness.reachable.contains(id));
    grammar.useful_nonterminals = order.len();
    order.push_all(useless);
    let mut numbers = IndexVec::filled(NonterminalId::ACCEPT, grammar.nonterminals.len());
    for (new, &old) in order.iter().enumerate() {
        numbers[old] = NonterminalId::new(new);
    }
    grammar.nonterminals = order.iter().map(|&old| grammar.nonterminals[old].clone()).collect();
    grammar.nonterminals.iter_mut().for_each(|nonterminal| nonterminal.rules.clear());
    grammar.entries.iter_mut().for_each(|entry| entry.symbol = numbers[entry.symbol]);

    let accept_rules = grammar.entries.len();
    grammar.rules.iter_mut().skip(accept_rules).zip(1..).for_each(|(rule, number)| rule.number = number);
    let (useful, useless): (Vec<_>, Vec<_>) =
        std::mem::take(&mut grammar.rules).into_iter().partition(|rule| usefulness.has_rule(rule));
    grammar.useful_rules = useful.len();
    for mut rule in useful.into_iter().chain(useless) {
        rule.lhs = numbers[rule.lhs];
        for symbol in rule.rhs.iter_mut().chain(&mut rule.context) {
            if let Symbol::Nonterminal(id) = symbol {
                *id = numbers[*id];
            }
        }
        let lhs = rule.lhs;
        let id = grammar.rules.push(rule);
        if id.index() < grammar.useful_rules {
            grammar.nonterminals[lhs].rules.push(id);
        }
    }
}
