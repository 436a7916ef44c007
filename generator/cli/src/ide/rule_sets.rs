//! FIRST and FOLLOW of a rule as it is written, for a grammar that may have faults.

use grmgen::base::BitSet;
use grmgen::expand::{self, Overrides};
use grmgen::grammar::{Grammar, NonterminalId, Origin, Sets, TokenId, TokenSet};
use grmgen::source::{Diagnostics, Source};
use grmgen::syntax::File;

pub struct RuleSets {
    /// With any arguments.
    pub name: String,
    pub is_nullable: bool,
    pub first: Vec<String>,
    /// `None` if no start symbol leads to the rule.
    pub follow: Option<Vec<String>>,
}

/// Those of the rule `name`, or of each of its instances.
pub fn of(source: &Source, file: &File, name: &str) -> Vec<RuleSets> {
    let Some(grammar) = plain_rules(source, file) else { return Vec::new() };
    let reached = reachable(&grammar);
    // A rule that is never used adds nothing to what can follow the others.
    let used = grammar.rules.iter().filter(|rule| reached.contains(rule.lhs));
    let used: Vec<_> = used.map(|rule| (rule.lhs, rule.rhs.as_slice())).collect();
    let (all, used) = (Sets::of(&grammar), Sets::of_rules(grammar.tokens.len(), grammar.nonterminals.len(), &used));
    let names = |set: &TokenSet| {
        let tokens = set.iter().filter(|&token| token != TokenId::UNDEFINED).map(|token| &grammar.tokens[token]);
        tokens.map(|token| if token.has_pattern { token.written() } else { &token.name }.to_owned()).collect()
    };
    let wanted = grammar.nonterminals.entries().filter(|(_, rule)| {
        matches!(rule.origin, Origin::Written | Origin::Instance) && rule.name.split('<').next() == Some(name)
    });
    let sets = wanted.map(|(id, rule)| RuleSets {
        name: rule.name.clone(),
        is_nullable: all.nullable.contains(id),
        first: names(&all.first[id]),
        follow: reached.contains(id).then(|| names(&used.follow[id])),
    });
    sets.collect()
}

/// The first steps of expansion, which keep `%inline` and useless rules, and go on after any error.
fn plain_rules(source: &Source, file: &File) -> Option<Grammar> {
    let diagnostics = &mut Diagnostics::default();
    let settings = expand::collect_settings(source, file, &Overrides::default(), diagnostics);
    let symbols = expand::collect_symbols(source, file, diagnostics);
    Some(expand::instantiate(source, file, settings, &symbols, diagnostics)?.grammar)
}

fn reachable(grammar: &Grammar) -> BitSet<NonterminalId> {
    let mut pending = vec![NonterminalId::ACCEPT];
    let mut reached = BitSet::new(grammar.nonterminals.len());
    while let Some(id) = pending.pop() {
        if reached.insert(id) {
            let symbols = grammar.nonterminals[id].rules.iter().flat_map(|&rule| &grammar.rules[rule].rhs);
            pending.extend(symbols.filter_map(|symbol| symbol.nonterminal()));
        }
    }
    reached
}
