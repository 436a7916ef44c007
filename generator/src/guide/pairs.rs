//! Finds the tokens that open and close constructs, such that the tokens alone tell what is open.
//!
//! ```text
//! statement : "do" block "end" | "while" expr "do" block "end" | "function" NAME body ;
//! body      : '(' names ')' block "end" ;
//! ```
//!
//! Brackets pair by their shape. Keywords pair if they are the first and the last of an alternative, and `body` counts as
//! the `end` that it always ends in. So `do`, `while` and `function` pair with `end`. The `do` of a `while` is a
//! *middle*, and opens nothing.
//!
//! A token may have *plain* uses too, as `if` has in `end if`. If the token before it tells the uses apart, the pair
//! stays. If not, it is given up, and the uses of its other token become plain in turn.

use super::spelling::{Spelling, Spellings};
use crate::base::{CollectVec, IndexVec, PushAll};
use crate::grammar::{Grammar, NonterminalId, Origin, Rule, Sets, Symbol, TokenId, TokenSet};

const BRACKETS: [(char, char); 4] = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')];
/// Bounds the tables, and the rounds of giving up.
const MOST_PAIRS: usize = 200;
const MOST_ROUNDS: usize = 16;

pub struct Pair {
    pub opener: TokenId,
    pub closer: TokenId,
    pub middles: TokenSet,
}

#[derive(Default)]
pub struct Pairs {
    pub pairs: Vec<Pair>,
    /// A token of a pair, and those after which it is plain.
    pub plain_after: Vec<(TokenId, TokenSet)>,
}

/// The keywords that start no rule, and so go on with one: `then`, `else`.
pub fn inner_keywords(grammar: &Grammar, sets: &Sets, spellings: &Spellings) -> TokenSet {
    let mut inner = grammar.no_tokens();
    inner.extend(spellings.ids().filter(|&token| spellings[token] == Spelling::Keyword));
    for id in grammar.nonterminal_ids().filter(|&id| grammar.nonterminals[id].origin == Origin::Written) {
        inner.subtract(&sets.first[id]);
    }
    inner
}

struct Finder<'a> {
    grammar: &'a Grammar,
    spellings: &'a Spellings<'a>,
    /// The keyword that all alternatives of a rule end in, if they have no other.
    endings: IndexVec<NonterminalId, Option<TokenId>>,
    /// Of the rules read backwards: `first` has the last tokens, and `follow` the tokens before.
    backwards: Sets,
    given_up: TokenSet,
}

pub fn find(grammar: &Grammar, spellings: &Spellings) -> Pairs {
    let mut reversed = grammar.rules.iter().map(|rule| rule.rhs.iter().rev().copied().collect_vec()).collect_vec();
    // The end also stands for what comes before the first token.
    reversed.iter_mut().take(grammar.entries.len()).for_each(|rhs| rhs.push(Symbol::Token(TokenId::END)));
    let rules = grammar.rules.iter().zip(&reversed).map(|(rule, rhs)| (rule.lhs, rhs.as_slice())).collect_vec();
    let mut finder = Finder {
        grammar,
        spellings,
        endings: IndexVec::filled(None, grammar.nonterminals.len()),
        backwards: Sets::of_rules(grammar.tokens.len(), grammar.nonterminals.len(), &rules),
        given_up: grammar.no_tokens(),
    };
    for id in grammar.nonterminal_ids().rev() {
        finder.endings[id] = finder.ending(id);
    }
    for _ in 0..MOST_ROUNDS {
        if let Some(found) = finder.round() {
            return found;
        }
    }
    finder.given_up.extend(spellings.ids());
    finder.round().unwrap_or_default()
}

impl Finder<'_> {
    fn keyword(&self, symbol: Symbol) -> Option<TokenId> {
        match symbol {
            Symbol::Token(token) => (self.spellings[token] == Spelling::Keyword).then_some(token),
            Symbol::Nonterminal(id) => self.endings[id],
        }
    }

    fn ending(&self, id: NonterminalId) -> Option<TokenId> {
        let mut ending = None;
        for &rule in &self.grammar.nonterminals[id].rules {
            let (&last, others) = self.grammar.rules[rule].rhs.split_last()?;
            let keyword = self.keyword(last)?;
            let is_alone = others.iter().all(|&other| self.keyword(other).is_none());
            if !is_alone || ending.replace(keyword).is_some_and(|other| other != keyword) {
                return None;
            }
        }
        ending
    }

    fn punctuation(&self, symbol: Symbol) -> &str {
        if let Some(Spelling::Punctuation(text)) = symbol.token().map(|token| self.spellings[token]) {
            text
        } else {
            ""
        }
    }

    /// Brackets pair up in nearly all input, whatever else the grammar does with them.
    fn is_bracket(&self, token: TokenId) -> bool {
        self.punctuation(Symbol::Token(token)).contains(['(', ')', '[', ']', '{', '}'])
    }

    /// The positions of a rule's openers and closers.
    fn places(&self, rhs: &[Symbol]) -> Vec<(usize, usize)> {
        let (mut places, mut open) = (Vec::new(), Vec::<(usize, char)>::new());
        for (at, &symbol) in rhs.iter().enumerate() {
            let text = self.punctuation(symbol);
            // A `<` that is still open inside other brackets is an operator.
            while text.contains([')', ']', '}']) && open.pop_if(|(_, closer)| *closer == '>').is_some() {}
            if let Some((start, _)) = open.pop_if(|(_, closer)| text.contains(*closer)) {
                places.push((start, at));
            } else if let Some(&(_, closer)) = BRACKETS.iter().find(|it| text.contains(it.0) && !text.contains(it.1)) {
                open.push((at, closer));
            }
        }
        // Quotes, or the bars of `|x|`.
        if let [first, _, .., last] = *rhs
            && first == last
            && !self.punctuation(first).is_empty()
        {
            places.push((0, rhs.len() - 1));
        }
        // In `local function` the second word opens, and in `end if` the first closes.
        let is_word = |at: usize| rhs.get(at).is_some_and(|&it| it.token().is_some() && self.keyword(it).is_some());
        let first = (0..rhs.len()).find(|&at| is_word(at) && !is_word(at + 1));
        let starts_run = |at: usize| !is_word(at) || !is_word(at - 1);
        let last = (1..rhs.len()).rfind(|&at| self.keyword(rhs[at]).is_some() && starts_run(at));
        places.push_all(first.zip(last).filter(|(first, last)| first < last));
        places
    }

    fn add_tokens_before(&self, rule: &Rule, at: usize, set: &mut TokenSet) {
        for &symbol in rule.rhs[..at].iter().rev() {
            self.backwards.add_first(&[symbol], set);
            if !self.backwards.is_nullable(symbol) {
                return;
            }
        }
        set.union_with(&self.backwards.follow[rule.lhs]);
    }

    /// `None` if it had to give up more tokens.
    fn round(&mut self) -> Option<Pairs> {
        let grammar = self.grammar;
        let mut found = Pairs::default();
        // Each token of a rule but the middles, and whether it is in a pair there.
        let mut uses = Vec::new();
        let (mut members, mut unclear) = (grammar.no_tokens(), grammar.no_tokens());
        for rule in grammar.rules.iter() {
            let token_at = |at: usize| rule.rhs[at].token().or(self.keyword(rule.rhs[at]));
            let is_kept = |&token: &TokenId| !self.given_up.contains(token) || self.is_bracket(token);
            let (mut is_paired, mut is_middle) = (vec![false; rule.rhs.len()], vec![false; rule.rhs.len()]);
            for (start, end) in self.places(&rule.rhs) {
                let Some((opener, closer)) = token_at(start).filter(is_kept).zip(token_at(end).filter(is_kept)) else {
                    continue;
                };
                let known = found.pairs.iter().position(|pair| (pair.opener, pair.closer) == (opener, closer));
                if known.is_none() && found.pairs.len() < MOST_PAIRS {
                    found.pairs.push(Pair { opener, closer, middles: grammar.no_tokens() });
                } else if known.is_none() {
                    continue;
                }
                let index = known.unwrap_or(found.pairs.len() - 1);
                members.extend([opener, closer]);
                (is_paired[start], is_paired[end]) = (true, true);
                for at in (start + 1..end).filter(|_| self.spellings[opener] == Spelling::Keyword) {
                    found.pairs[index].middles.extend(self.keyword(rule.rhs[at]));
                    is_middle[at] = self.keyword(rule.rhs[at]).is_some();
                }
            }
            if let Some(last) = is_paired.last_mut() {
                *last |= self.endings[rule.lhs].is_some();
            }
            for at in (0..rule.rhs.len()).filter(|&at| !is_middle[at]) {
                match rule.rhs[at] {
                    Symbol::Token(token) => uses.push((token, rule, at, is_paired[at])),
                    Symbol::Nonterminal(id) => unclear.extend(self.endings[id].filter(|_| !is_paired[at])),
                }
            }
        }
        for pair in &found.pairs {
            // A closer that is also a middle of its opener need not close it.
            let is_rival = |other: &Pair| other.opener == pair.opener && other.middles.contains(pair.closer);
            unclear.extend(found.pairs.iter().any(is_rival).then_some(pair.closer));
        }
        let mut is_settled = true;
        for token in members.iter() {
            let (mut paired, mut plain) = (grammar.no_tokens(), grammar.no_tokens());
            for &(_, rule, at, is_paired) in uses.iter().filter(|it| it.0 == token) {
                self.add_tokens_before(rule, at, if is_paired { &mut paired } else { &mut plain });
            }
            if !unclear.contains(token) && !plain.intersects(&paired) {
                found.plain_after.push_all((!plain.is_empty()).then_some((token, plain)));
            } else if !self.is_bracket(token) {
                self.given_up.insert(token);
                is_settled = false;
            }
        }
        is_settled.then_some(found)
    }
}
