//! Finds the tokens that merely continue an expression.
//!
//! ```text
//! sum     : sum '+' product | product ;
//! product : product '*' atom | atom ;
//! atom    : NAME | atom '.' NAME | '(' sum ')' ;
//! ```
//!
//! A `sum` can be just a `product`, that an `atom`, and that a `sum` in parentheses. Rules on such a circle are
//! expressions, and so is one with the form `e : e … e`. What follows an operand at the start of their alternatives is
//! an operator: `+`, `*` and `.`.

use super::spelling::{Spelling, Spellings};
use crate::base::digraph::{self, Edges};
use crate::base::{BitSet, IndexVec, PushAll};
use crate::grammar::{Associativity, Grammar, NonterminalId, Sets, Symbol, TokenSet};

/// Bounds the tables, and the time that a message takes.
const MOST_SETS: usize = 200;

/// Sets of operators that fit together or not at all. `classes` are the rules that match one token.
pub fn find(grammar: &Grammar, sets: &Sets, spellings: &Spellings, classes: &BitSet<NonterminalId>) -> Vec<TokenSet> {
    let count = grammar.nonterminals.len();
    let mut can_be = Edges::filled(Vec::new(), count);
    let mut nestings = Vec::new();
    for rule in grammar.rules.iter() {
        for (at, &symbol) in sets.leading(&rule.rhs).iter().enumerate() {
            can_be[rule.lhs].push_all(symbol.nonterminal().filter(|_| sets.all_nullable(&rule.rhs[at + 1..])));
        }
        match rule.rhs[..] {
            [Symbol::Token(open), Symbol::Nonterminal(inner), Symbol::Token(_)]
                if spellings[open] == Spelling::Punctuation("(") =>
            {
                can_be[rule.lhs].push(inner);
                nestings.push((rule.lhs, inner));
            }
            [left, _, .., right] if left == right && left == Symbol::Nonterminal(rule.lhs) => {
                nestings.push((rule.lhs, rule.lhs));
            }
            _ => {}
        }
    }
    let mut circle = IndexVec::<NonterminalId, usize>::filled(0, count);
    for (number, members) in digraph::components(&can_be).iter().enumerate() {
        members.iter().for_each(|&member| circle[member] = number);
    }

    // By rule: those after any operand, and those after some only, as `(` after a name.
    let mut operators = IndexVec::<NonterminalId, _>::filled([grammar.no_tokens(), grammar.no_tokens()], count);
    let (mut nests, mut has_signs) = (vec![false; count], vec![false; count]);
    nestings.iter().for_each(|&(outer, inner)| nests[circle[outer]] |= circle[outer] == circle[inner]);
    for rule in grammar.rules.iter().filter(|rule| nests[circle[rule.lhs]]) {
        let is_operand = |symbol: Symbol| symbol.nonterminal().is_some_and(|id| circle[id] == circle[rule.lhs]);
        let [first, rest @ ..] = &rule.rhs[..] else { continue };
        let starts_with_operand = match *first {
            Symbol::Token(token) => spellings[token] == Spelling::Named,
            Symbol::Nonterminal(id) => is_operand(*first) || can_be[rule.lhs].contains(&id),
        };
        // One operand after another is a list.
        if starts_with_operand && !sets.is_nullable(*first) && !rest.first().is_some_and(|&next| is_operand(next)) {
            sets.add_first(rest, &mut operators[rule.lhs][usize::from(!is_operand(*first))]);
        }
    }
    let is_sign = |token| matches!(spellings[token], Spelling::Punctuation(_));
    let (mut others, mut unchained) = (grammar.no_tokens(), grammar.no_tokens());
    for (token, &spelling) in spellings.entries() {
        others.extend((spelling.is_separator() || spelling == Spelling::Unwritten).then_some(token));
        let associativity = grammar.tokens[token].precedence.map(|precedence| precedence.associativity);
        unchained.extend((associativity == Some(Associativity::Forbidden)).then_some(token));
    }
    for id in grammar.nonterminal_ids() {
        for tokens in &mut operators[id] {
            tokens.subtract(&others);
            // Queries nest in parentheses too, but `order` and `join` are no operators.
            has_signs[circle[id]] |= tokens.iter().any(|token| is_sign(token) || grammar.tokens[token].label.is_none());
        }
    }
    let mut found = Vec::new();
    let mut add = |tokens: TokenSet| {
        if !tokens.is_empty() && found.len() < MOST_SETS && !found.contains(&tokens) {
            found.push(tokens);
        }
    };
    for id in grammar.nonterminal_ids() {
        let first = &sets.first[id];
        // Such as `+=`, `-=` and their kin.
        if classes.contains(id) && first.len() >= 4 && first.iter().all(is_sign) && !first.intersects(&others) {
            add(first.clone());
        }
        for tokens in operators[id].iter_mut().filter(|_| has_signs[circle[id]]) {
            // After `a < b`, `%nonassoc` rules `<` out and leaves the others.
            add(tokens.intersection(&unchained));
            tokens.subtract(&unchained);
            add(tokens.clone());
        }
    }
    found
}
