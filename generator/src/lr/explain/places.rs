//! Finds where in the user's rules a move of the parser is. One helper serves every use of an EBNF
//! form, so the automaton has to tell which use is meant.

use super::predecessors::Predecessors;
use crate::grammar::{Grammar, Origin, RuleId, Sets, Symbol, TokenId};
use crate::lr::{Automaton, Item, StateId};
use crate::source::{Source, Span};

/// A written alternative, or an EBNF form in one.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub span: Span,
    /// As a message names it.
    pub quoted: String,
}

pub struct Places<'a> {
    pub source: &'a Source,
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    pub automaton: &'a Automaton,
    pub predecessors: &'a Predecessors,
}

impl Places<'_> {
    /// For an item of `state`. If the item is complete, `token` is what follows it.
    pub fn of(&self, state: StateId, item: Item, token: TokenId) -> Place {
        let production = self.grammar.production(item.rule);
        let wanted = Some(token).filter(|_| item.rest(self.grammar).is_empty());
        let found = (production.origin == Origin::Helper)
            .then(|| self.use_of(state, item, wanted).or_else(|| self.use_of(state, item, None)));
        match found.flatten() {
            Some(span) => Place { span, quoted: self.source.quote(span) },
            None => Place { span: production.span, quoted: production.quoted() },
        }
    }

    /// Climbs through the items that predict a helper, up to one of a written rule that `wanted` can follow.
    fn use_of(&self, state: StateId, item: Item, wanted: Option<TokenId>) -> Option<Span> {
        let Self { grammar, sets, .. } = *self;
        let lhs = |rule: RuleId| grammar.rules[rule].lhs;
        let (mut pending, mut at) = (vec![(state, item, wanted)], 0);
        while let Some(&(state, item, wanted)) = pending.get(at) {
            at += 1;
            for origin in self.predecessors.before(state, item.dot as usize) {
                let predicts = |parent: &Item| parent.next(grammar) == Some(Symbol::Nonterminal(lhs(item.rule)));
                for parent in self.automaton.states[origin].closure(grammar).into_iter().filter(predicts) {
                    let (rest, mut first) = (&parent.rest(grammar)[1..], grammar.no_tokens());
                    sets.add_first(rest, &mut first);
                    let wanted = wanted.filter(|&token| !first.contains(token));
                    if wanted
                        .is_some_and(|token| !sets.all_nullable(rest) || !sets.follow[lhs(parent.rule)].contains(token))
                    {
                        continue;
                    }
                    if grammar.production(parent.rule).origin != Origin::Helper {
                        return Some(grammar.rules[parent.rule].spans[parent.dot as usize]);
                    }
                    if !pending.contains(&(origin, parent, wanted)) {
                        pending.push((origin, parent, wanted));
                    }
                }
            }
        }
        None
    }
}
