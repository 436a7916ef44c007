//! Numbers the kinds of node. Tokens have their own numbers; rules, labels and named skips follow, in that order.

use crate::base::{HashMap, Index, IndexVec};
use crate::grammar::{Child, Grammar, Outline, Part, Production, ProductionId};

/// rustc gives up on enums that hold each other more than about a hundred deep.
const DEEPEST_ENUM: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Rule,
    Label,
    Skip,
}

pub struct Kind<'a> {
    pub name: &'a str,
    pub sort: Sort,
    /// The alternatives whose nodes have this kind, but for those that are `passed_to`.
    pub productions: Vec<ProductionId>,
    /// For a rule: the kinds of its alternatives' labels.
    pub labels: Vec<usize>,
    /// For a rule whose view is an enum: the rules that are alone in an alternative, and so are variants.
    pub passed_to: Vec<usize>,
}

impl Kind<'_> {
    pub fn is_enum(&self) -> bool {
        !self.labels.is_empty() || !self.passed_to.is_empty()
    }
}

pub struct Kinds<'a> {
    /// The number of the first of `named`.
    pub first: usize,
    pub named: Vec<Kind<'a>>,
    /// 0 for those that make no node.
    pub of_productions: IndexVec<ProductionId, usize>,
    /// By the lexicon's rule; 0 unless it is a named skip.
    pub of_skips: Vec<usize>,
    by_name: HashMap<&'a str, usize>,
}

pub fn parts(production: &Production) -> &[Part] {
    if let Outline::Parts(parts) = &production.outline { parts } else { &[] }
}

impl<'a> Kinds<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let of_productions = IndexVec::filled(0, grammar.productions.len());
        let (named, of_skips, by_name) = Default::default();
        let mut kinds = Self { first: grammar.tokens.len(), named, of_productions, of_skips, by_name };
        let visible = || grammar.productions.entries().filter(|(_, production)| production.is_visible());
        visible().for_each(|(id, production)| kinds.of_productions[id] = kinds.add(&production.head, Sort::Rule));
        for (id, production) in visible() {
            let rule = kinds.of_productions[id];
            if let Some(label) = &production.label {
                kinds.of_productions[id] = kinds.add(label, Sort::Label);
                add_once(&mut kinds.named[rule - kinds.first].labels, kinds.of_productions[id]);
            }
            kinds.named[kinds.of_productions[id] - kinds.first].productions.push(id);
        }
        // A skip may have the name of a label.
        let rules_and_labels = std::mem::take(&mut kinds.by_name);
        for rule in &grammar.lexicon.rules {
            let kind = rule.skip_name.as_ref().map_or(0, |name| kinds.add(name, Sort::Skip));
            kinds.of_skips.push(kind);
        }
        kinds.by_name = rules_and_labels;
        if grammar.settings.tree.is_some_and(|tree| tree.is_typed) {
            kinds.find_variants(grammar);
        }
        kinds
    }

    fn add(&mut self, name: &'a str, sort: Sort) -> usize {
        *self.by_name.entry(name).or_insert_with(|| {
            self.named.push(Kind { name, sort, productions: Vec::new(), labels: Vec::new(), passed_to: Vec::new() });
            self.first + self.named.len() - 1
        })
    }

    pub fn count(&self) -> usize {
        self.first + self.named.len()
    }

    /// That of a token, or of a rule's alternatives without labels.
    pub fn of(&self, child: &Child) -> usize {
        match child {
            Child::Token(token) => token.index(),
            Child::Rule(name) => self.by_name.get(name.as_str()).copied().unwrap_or(0),
        }
    }

    /// Adds each kind that the child can have.
    pub fn add_all_of(&self, child: &Child, kinds: &mut Vec<usize>) {
        let kind = self.of(child);
        kinds.push(kind);
        kinds.extend_from_slice(kind.checked_sub(self.first).map_or(&[], |rule| &self.named[rule].labels));
    }

    /// The rule that is all that an alternative has.
    pub fn lone_rule(&self, production: &Production) -> Option<usize> {
        let mut parts = parts(production).iter().filter(|part| !part.members.is_empty());
        let only = parts.next().filter(|only| parts.next().is_none() && !only.is_ebnf && only.name.is_none())?;
        Some(self.of(&only.members[0].child)).filter(|&kind| kind >= self.first)
    }

    /// A rule is an enum if it has a label, or if it only chooses among rules. Each round settles those whose
    /// variants are settled, so no enum holds itself.
    fn find_variants(&mut self, grammar: &Grammar) {
        let mut wishes = Vec::new();
        for kind in &self.named {
            let lone_rules = || kind.productions.iter().map(|&id| self.lone_rule(&grammar.productions[id]));
            let mut rules = Vec::new();
            lone_rules().flatten().filter(|_| kind.sort == Sort::Rule).for_each(|rule| add_once(&mut rules, rule));
            if kind.labels.is_empty() && (rules.len() < 2 || lone_rules().any(|rule| rule.is_none())) {
                rules.clear();
            }
            wishes.push(rules);
        }
        for _ in 0..DEEPEST_ENUM {
            let before = wishes.clone();
            for (at, wish) in wishes.iter_mut().enumerate() {
                if !wish.is_empty() && wish.iter().all(|&rule| before[rule - self.first].is_empty()) {
                    let mut productions = std::mem::take(&mut self.named[at].productions);
                    productions.retain(|&id| self.lone_rule(&grammar.productions[id]).is_none());
                    (self.named[at].productions, self.named[at].passed_to) = (productions, std::mem::take(wish));
                }
            }
        }
    }
}

pub fn add_once(list: &mut Vec<usize>, item: usize) {
    if !list.contains(&item) {
        list.push(item);
    }
}
