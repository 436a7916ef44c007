//! What a GLR parser has to answer, found without an automaton. Earley's recognizer finds syntax errors, and the trees
//! come from trying every way to divide the tokens among the symbols of a rule.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use grmgen::grammar::TokenId;

use super::value::{Trees, join, leaf, node};
use crate::lexer_model::earley::{Earley, Production, Symbol};

/// What a rule has beside its symbols.
pub struct Notes {
    pub rank: u8,
    pub merges: bool,
    /// The spans that its action reads: 0 for its own, and else a symbol's position.
    pub spans: Vec<usize>,
    /// The positions of the values that its action reads.
    pub values: Vec<usize>,
}

/// A symbol over the tokens from one position to another.
type Part = (Symbol, usize, usize);

/// A rule, and the parts of its symbols.
type Derivation = (usize, Vec<Part>);

/// By nonterminal: the length of its shortest sentence.
pub fn shortest(rules: &[Production]) -> Vec<usize> {
    let mut lengths = vec![usize::from(u16::MAX); rules.len()];
    for rule in rules.iter().cycle().take(rules.len() * rules.len()) {
        lengths[rule.head] = lengths[rule.head].min(least(&lengths, &rule.body));
    }
    lengths
}

pub fn least(shortest: &[usize], symbols: &[Symbol]) -> usize {
    symbols.iter().map(|&symbol| if let Symbol::Nonterminal(id) = symbol { shortest[id] } else { 1 }).sum()
}

/// Each token is one character, with a space before the next.
pub fn span(from: usize, to: usize) -> Range<usize> {
    let end = (2 * to).saturating_sub(1);
    end.min(2 * from)..end
}

/// The position of the first token that does not fit, and those of the `alphabet` that would.
pub fn syntax_error(rules: &[Production], alphabet: &[TokenId], tokens: &[TokenId]) -> Option<(usize, Vec<TokenId>)> {
    let mut earley = Earley::new(rules);
    for (position, &token) in tokens.iter().chain([&TokenId::END]).enumerate() {
        let fits = |&it: &TokenId| if it == TokenId::END { earley.can_end() } else { earley.can_take(it.0 as usize) };
        if !fits(&token) {
            return Some((position, alphabet.iter().copied().filter(fits).collect()));
        }
        earley.take(token.0 as usize);
    }
    None
}

/// The derivations of a sentence of a grammar without cycles.
pub struct Chart<'a> {
    rules: &'a [Production],
    notes: &'a [Notes],
    tokens: &'a [TokenId],
    shortest: Vec<usize>,
    derivations: HashMap<[usize; 3], Vec<Derivation>>,
    values: HashMap<[usize; 3], Trees>,
    /// Whether `%dprec` has ruled out a derivation, and whether `%merge` has joined two.
    pub has_ranked: bool,
    pub has_merged: bool,
}

impl<'a> Chart<'a> {
    pub fn new(rules: &'a [Production], notes: &'a [Notes], tokens: &'a [TokenId]) -> Self {
        let (derivations, values) = Default::default();
        Self {
            rules,
            notes,
            tokens,
            shortest: shortest(rules),
            derivations,
            values,
            has_ranked: false,
            has_merged: false,
        }
    }

    pub fn root(&self) -> Part {
        (Symbol::Nonterminal(0), 0, self.tokens.len())
    }

    fn derives(&mut self, (symbol, from, to): Part) -> bool {
        let head = match symbol {
            Symbol::Token(token) => return to == from + 1 && self.tokens[from].0 as usize == token,
            Symbol::Nonterminal(head) => head,
        };
        if !self.derivations.contains_key(&[head, from, to]) {
            let mut all = Vec::new();
            for (number, rule) in self.rules.iter().enumerate().filter(|(_, rule)| rule.head == head) {
                all.extend(self.divisions(&rule.body, from, to).into_iter().map(|parts| (number, parts)));
            }
            self.derivations.insert([head, from, to], all);
        }
        !self.derivations[&[head, from, to]].is_empty()
    }

    /// Leaving room for the rest is what ends a left recursion.
    fn divisions(&mut self, symbols: &[Symbol], from: usize, to: usize) -> Vec<Vec<Part>> {
        let [first, rest @ ..] = symbols else { return vec![Vec::new(); usize::from(from == to)] };
        let mut all = Vec::new();
        for middle in from + least(&self.shortest, &[*first])..(to + 1).saturating_sub(least(&self.shortest, rest)) {
            let part = (*first, from, middle);
            if self.derives(part) {
                all.extend(self.divisions(rest, middle, to).into_iter().map(|rest| [vec![part], rest].concat()));
            }
        }
        all
    }

    /// The derivations that `%dprec` leaves. A token has none.
    fn best(&mut self, part: Part) -> Vec<Derivation> {
        assert!(self.derives(part), "the chart lacks what Earley's recognizer accepts");
        let (Symbol::Nonterminal(head), from, to) = part else { return Vec::new() };
        let all = &self.derivations[&[head, from, to]];
        let highest = all.iter().map(|(rule, _)| self.notes[*rule].rank).max().unwrap();
        let best: Vec<_> = all.iter().filter(|it| [0, highest].contains(&self.notes[it.0].rank)).cloned().collect();
        self.has_ranked |= best.len() < all.len();
        best
    }

    /// The span and the rules of each part that has several derivations, and nothing to join them.
    pub fn ambiguities(&mut self) -> Vec<(Range<usize>, Vec<usize>)> {
        let (mut pending, mut seen, mut found) = (vec![self.root()], HashSet::new(), Vec::new());
        while let Some(part) = pending.pop() {
            let (Symbol::Nonterminal(head), from, to) = part else { continue };
            if !seen.insert([head, from, to]) {
                continue;
            }
            let (mut rules, parts): (Vec<_>, Vec<_>) = self.best(part).into_iter().unzip();
            let joins = |&rule: &usize| self.notes[rule].merges && self.notes[rule].rank == self.notes[rules[0]].rank;
            if rules.len() > 1 && !rules.iter().all(joins) {
                rules.dedup();
                found.push((span(from, to), rules));
            }
            pending.extend(parts.concat());
        }
        found
    }

    /// `log` is right only if nothing was merged.
    pub fn value(&mut self, part: Part, log: &mut Vec<u64>) -> Trees {
        let (Symbol::Nonterminal(head), from, to) = part else { return leaf(part.1 as u64 % 10) };
        if let Some(&known) = self.values.get(&[head, from, to]).filter(|_| self.has_merged) {
            return known;
        }
        let best = self.best(part);
        self.has_merged |= best.len() > 1;
        let values = best.into_iter().map(|(rule, parts)| {
            let all: Vec<_> = parts.iter().map(|&part| self.value(part, log)).collect();
            let (notes, parts) = (&self.notes[rule], [vec![part], parts].concat());
            let spans: Vec<_> = notes.spans.iter().map(|&at| span(parts[at].1, parts[at].2)).collect();
            node(log, rule, &spans, &notes.values.iter().map(|&at| all[at - 1]).collect::<Vec<_>>())
        });
        let value = values.reduce(join).unwrap();
        self.values.insert([head, from, to], value);
        value
    }

    /// The depth and the nonterminal of each node of the only tree, parents first.
    pub fn outline(&mut self, part: Part, depth: usize) -> Vec<(usize, usize)> {
        let Some((rule, parts)) = self.best(part).pop() else { return Vec::new() };
        let head = (depth, self.rules[rule].head);
        [head].into_iter().chain(parts.into_iter().flat_map(|part| self.outline(part, depth + 1))).collect()
    }
}
