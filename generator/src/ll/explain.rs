//! Explains a top-down conflict in the user's own rules.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::form::{Form, FormSets, Item, ProcedureId, Role};
use crate::base::{CollectVec, ConcatMap, HashMap};
use crate::grammar::{Grammar, Origin, RuleId, Shortest, Symbol, TokenId};
use crate::source::wording::list;
use crate::source::{Diagnostic, Span};

pub struct Explainer<'a> {
    grammar: &'a Grammar,
    form: &'a Form,
    sets: FormSets,
    shortest: Shortest<'a>,
}

/// A call on the way from a start symbol to a choice: these items, and the call at that position.
type Call<'a> = (&'a [Item], usize);

impl<'a> Explainer<'a> {
    pub fn new(grammar: &'a Grammar, form: &'a Form) -> Self {
        Self { grammar, form, sets: FormSets::of_tokens(grammar, form), shortest: Shortest::of(grammar) }
    }

    fn starts_with(&self, items: &[Item], token: TokenId) -> bool {
        self.sets.first(items).contains(token)
    }

    pub fn kind(&self, id: ProcedureId, alternatives: &[usize], token: TokenId) -> &'static str {
        let starting = alternatives
            .iter()
            .filter(|&&index| self.starts_with(&self.form.procedures[id].alternatives[index], token));
        if starting.count() > 1 { "FIRST/FIRST" } else { "FIRST/FOLLOW" }
    }

    /// The written rule that these items are part of. Of several that share them, the first.
    fn rule_of(&self, mut items: &'a [Item]) -> Option<RuleId> {
        loop {
            let is_whole_rule = |rule: &RuleId| self.grammar.production(*rule).origin != Origin::MidRule;
            if let Some(rule) = items.iter().filter_map(|item| item.rule()).find(is_whole_rule) {
                return Some(rule);
            }
            let rest = &self.form.procedures[items.last()?.callee()?];
            items = rest.alternatives.first().filter(|_| rest.role == Role::Rest)?;
        }
    }

    fn quoted(&self, rule: RuleId) -> String {
        self.grammar.production(rule).quoted()
    }

    /// Rules that follow each other can be parts of one that the user wrote.
    fn quoted_list(&self, rules: impl IntoIterator<Item = RuleId>) -> String {
        let mut quoted = rules.into_iter().map(|rule| self.quoted(rule)).collect_vec();
        quoted.dedup();
        list(quoted, "and")
    }

    /// For a choice inside an EBNF form: the rule and the use of that form where the token leaves it unclear.
    pub fn use_of_helper(&self, id: ProcedureId, alternatives: &[usize], token: TokenId) -> Option<(RuleId, Span)> {
        let is_helper =
            |id: ProcedureId| self.grammar.nonterminals[self.form.procedures[id].output].origin == Origin::Helper;
        let path = is_helper(id).then(|| self.path_to_choice(id, alternatives, token))??;
        let callers =
            [self.form.entries[0]].into_iter().chain(path.iter().filter_map(|&(items, at)| items[at].callee()));
        let (&(items, at), _) = path.iter().zip(callers).filter(|&(_, caller)| !is_helper(caller)).last()?;
        let helper = Symbol::Nonterminal(self.form.procedures[items[at].callee()?].output);
        let written = self.rule_of(&items[at..])?;
        let rule = &self.grammar.rules[written];
        let later = items[at + 1..].iter().take_while(|item| item.rule().is_none()).count();
        let mut uses = rule.rhs.iter().zip(&rule.spans).rev().enumerate().filter(|(_, (symbol, _))| **symbol == helper);
        uses.clone()
            .find(|&(from_end, _)| from_end == later)
            .or(uses.next_back())
            .map(|(_, (_, &span))| (written, span))
    }

    fn path_to_choice(&self, id: ProcedureId, alternatives: &[usize], token: TokenId) -> Option<Vec<Call<'a>>> {
        let must_follow =
            alternatives.iter().any(|&index| !self.starts_with(&self.form.procedures[id].alternatives[index], token));
        self.shortest_path(id, token, must_follow)
    }

    /// `form` is the span from [`Self::use_of_helper`].
    pub fn describe(
        &self,
        id: ProcedureId,
        alternatives: &[usize],
        token: TokenId,
        form: Option<Span>,
        diagnostic: &mut Diagnostic,
    ) {
        let procedure = &self.form.procedures[id];
        let (owner, token_name) = (self.grammar.written_name(procedure.output), &self.grammar.tokens[token].name);
        let mut must_follow = false;
        for items in alternatives.iter().take(4).map(|&index| &procedure.alternatives[index]) {
            let (rule, starts) = (self.rule_of(items), self.starts_with(items, token));
            must_follow |= !starts;
            let label = match (starts, procedure.inputs.is_empty()) {
                (true, true) => format!("this can start with {token_name}"),
                (true, false) => {
                    format!("after `{}`, this can go on with {token_name}", self.grammar.shown_names(&procedure.inputs))
                }
                (false, true) => "this can be empty".to_owned(),
                (false, false) => format!("this can end after `{}`", self.grammar.shown_names(&procedure.inputs)),
            };
            match rule {
                Some(rule) => diagnostic.related(form.unwrap_or(self.grammar.production(rule).span), label),
                None => diagnostic.label(label),
            };
            let chain = self.rules_to_first(items, token);
            let is_written = |&rule: &RuleId| self.grammar.production(rule).origin != Origin::Helper;
            if let Some(&first) = chain.first().filter(|_| chain.iter().any(is_written)) {
                let name = self.grammar.written_name(self.grammar.rules[first].lhs);
                diagnostic
                    .note(format!("{token_name} is in FIRST({name}) by {}", self.quoted_list(chain.iter().copied())));
            }
        }
        let Some(path) = self.shortest_path(id, token, must_follow) else { return };
        if must_follow {
            diagnostic.note(format!("{token_name} is in FOLLOW({owner}): {}", self.why_follows(&path, token)));
        }
        diagnostic.note(format!("a shortest input that gets here: {}• {token_name}", self.input(&path)));
    }

    /// The symbols that lead to a choice by the shortest way.
    pub fn example(&self, id: ProcedureId, alternatives: &[usize], token: TokenId) -> Vec<Symbol> {
        self.symbols_before(&self.path_to_choice(id, alternatives, token).unwrap_or_default())
    }

    fn symbols_before(&self, path: &[Call]) -> Vec<Symbol> {
        path.iter().concat_map(|&(items, at)| self.symbols(&items[..at])).collect_vec()
    }

    /// The rules that lead from `items` down to the token at their start.
    fn rules_to_first(&self, items: &'a [Item], token: TokenId) -> Vec<RuleId> {
        let mut pending = VecDeque::from([(items, Vec::new())]);
        let mut seen = crate::base::BitSet::new(self.form.procedures.len());
        while let Some((items, chain)) = pending.pop_front() {
            let first_solid = items.iter().find(|item| !self.sets.is_nullable(std::slice::from_ref(item)));
            if first_solid == Some(&Item::Token(token)) {
                return chain;
            }
            for callee in self.sets.leading_calls(items).into_iter().filter(|&callee| seen.insert(callee)) {
                for inner in
                    self.form.procedures[callee].alternatives.iter().filter(|inner| self.starts_with(inner, token))
                {
                    pending.push_back((inner, chain.iter().copied().chain(self.rule_of(inner)).collect_vec()));
                }
            }
        }
        Vec::new()
    }

    /// The symbols whose shortest inputs make up one for `items`. A call that goes on with values
    /// made before it is left out: it ends its alternative, or can be empty.
    fn symbols(&self, items: &[Item]) -> Vec<Symbol> {
        let symbol = |item: &Item| match *item {
            Item::Token(token) => Some(Symbol::Token(token)),
            Item::Call(callee) => Some(&self.form.procedures[callee])
                .filter(|callee| callee.inputs.is_empty())
                .map(|callee| Symbol::Nonterminal(callee.output)),
            Item::Reduce(_) => None,
        };
        items.iter().filter_map(symbol).collect_vec()
    }

    /// Dijkstra's search over calls. A node is a procedure, and whether the token can follow it there.
    fn shortest_path(&self, goal: ProcedureId, token: TokenId, must_follow: bool) -> Option<Vec<Call<'a>>> {
        let mut reached = HashMap::new();
        let mut pending: BinaryHeap<_> =
            self.form.entries.iter().map(|&entry| Reverse((0usize, (entry, token == TokenId::END), None))).collect();
        while let Some(Reverse((cost, node @ (id, follows), from))) = pending.pop() {
            if reached.contains_key(&node) {
                continue;
            }
            reached.insert(node, from);
            if id == goal && (follows || !must_follow) {
                let mut path =
                    std::iter::successors(from, |(caller, _)| reached[caller]).map(|(_, call)| call).collect_vec();
                path.reverse();
                return Some(path);
            }
            for items in &self.form.procedures[id].alternatives {
                for (at, callee) in items.iter().enumerate().filter_map(|(at, item)| Some((at, item.callee()?))) {
                    let rest = &items[at + 1..];
                    let follows = self.starts_with(rest, token) || follows && self.sets.is_nullable(rest);
                    let cost = cost.saturating_add(self.shortest.cost(&self.symbols(&items[..at])));
                    pending.push(Reverse((cost, (callee, follows), Some((node, (items.as_slice(), at))))));
                }
            }
        }
        None
    }

    fn why_follows(&self, path: &[Call<'a>], token: TokenId) -> String {
        let source = path.iter().rposition(|&(items, at)| self.starts_with(&items[at + 1..], token));
        let ended = path[source.map_or(0, |source| source + 1)..]
            .iter()
            .rev()
            .filter_map(|&(items, _)| self.rule_of(items))
            .collect_vec();
        let comes = match source.map(|source| path[source]) {
            None => "the input can end there".to_owned(),
            Some((items, at)) => {
                // A prefix that rules share belongs to the one that has the token.
                let own = self.rule_of(items).filter(|_| items.iter().any(|item| item.rule().is_some()));
                let rules = own.into_iter().chain(self.rules_to_first(&items[at + 1..], token));
                format!("it comes next by {}", self.quoted_list(rules))
            }
        };
        if ended.is_empty() { comes } else { format!("that can end {}, and {comes}", self.quoted_list(ended)) }
    }

    fn input(&self, path: &[Call]) -> String {
        const MOST_SHOWN: usize = 40;
        let symbols = self.symbols_before(path);
        let mut names = self
            .shortest
            .tokens(&symbols)
            .take(MOST_SHOWN + 1)
            .map(|token| self.grammar.tokens[token].name.as_str())
            .collect_vec();
        names.iter_mut().skip(MOST_SHOWN).for_each(|name| *name = "…");
        names.iter().map(|name| format!("{name} ")).collect()
    }
}
