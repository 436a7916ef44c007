//! Names the sets of tokens that rules start with.

use super::spelling::{Spelling, Spellings};
use crate::base::{BitSet, IndexVec, Order, digraph};
use crate::grammar::{Grammar, NonterminalId, Origin, Sets, Symbol, TokenId, TokenSet};

/// Bounds the tables, and the time that a message takes.
const MOST_PHRASES: usize = 200;
const FEWEST_TOKENS: usize = 3;
/// With so many keywords beside a named token, a rule is a name that they may serve as.
const KEYWORDS_OF_A_NAME: usize = 6;
/// Most of so many keywords are likely to be names too, so a rule's own name does not hide the token for names.
const MANY_KEYWORDS: usize = 40;
const LONGEST_RULE_NAME: usize = 60;

const ABBREVIATIONS: [(&str, &str); 12] = [
    ("arg", "argument"),
    ("decl", "declaration"),
    ("def", "definition"),
    ("el", "element"),
    ("elem", "element"),
    ("exp", "expression"),
    ("expr", "expression"),
    ("op", "operator"),
    ("param", "parameter"),
    ("ref", "reference"),
    ("stat", "statement"),
    ("stmt", "statement"),
];

pub struct Phrase {
    pub text: String,
    pub tokens: TokenSet,
    /// Whether it is used even where a list of its tokens would be short.
    pub is_firm: bool,
}

/// The rules that always match one token.
pub fn token_classes(grammar: &Grammar) -> BitSet<NonterminalId> {
    let count = grammar.nonterminals.len();
    let (mut users, mut longer) = (digraph::Edges::filled(Vec::new(), count), Vec::new());
    for rule in grammar.rules.iter() {
        match rule.rhs[..] {
            [Symbol::Token(_)] => {}
            [Symbol::Nonterminal(inner)] => users[inner].push(rule.lhs),
            _ => longer.push(rule.lhs),
        }
    }
    let others = digraph::reachable(count, longer, |id| users[id].iter().copied());
    let mut classes = BitSet::of(count, grammar.nonterminal_ids());
    classes.subtract(&others);
    classes
}

/// In the order in which a message tries them: the firm ones first, and the larger before the smaller.
pub fn find(
    grammar: &Grammar,
    sets: &Sets,
    spellings: &Spellings,
    classes: &BitSet<NonterminalId>,
    descriptions: &[(NonterminalId, &str)],
    operators: &TokenSet,
) -> Vec<Phrase> {
    let first = |id: NonterminalId| {
        let mut tokens = sets.first[id].clone();
        tokens.remove(TokenId::ERROR);
        tokens
    };
    let mut phrases = Vec::new();
    for &(id, text) in descriptions {
        phrases.push(Phrase { text: text.to_owned(), tokens: first(id), is_firm: true });
    }
    let keywords = keywords(grammar, spellings, classes);
    for id in by_use(grammar) {
        let (mut tokens, nonterminal) = (first(id), &grammar.nonterminals[id]);
        let mut reserved = tokens.intersection(&keywords);
        let named = tokens.iter().find(|&token| !keywords.contains(token) && spellings[token] == Spelling::Named);
        if let Some(name) = named.filter(|_| !classes.contains(id) && reserved.len() >= MANY_KEYWORDS) {
            tokens.remove(name);
        }
        let is_new = |tokens: &TokenSet| !phrases.iter().any(|phrase| phrase.tokens == *tokens);
        if phrases.len() >= descriptions.len() + MOST_PHRASES || tokens.len() < FEWEST_TOKENS || !is_new(&tokens) {
            continue;
        }
        if let Some(name) = named
            && classes.contains(id)
            && reserved.len() >= KEYWORDS_OF_A_NAME
        {
            reserved.insert(name);
            let text = grammar.tokens[name].display_name();
            if is_new(&reserved) && text.len() <= LONGEST_RULE_NAME {
                phrases.push(Phrase { text, tokens: reserved, is_firm: true });
            }
        } else if nonterminal.origin == Origin::Written
            && !sets.nullable.contains(id)
            && tokens.intersection(operators) != tokens
        {
            let text = in_words(&nonterminal.name);
            // "expression or `*`" says more than "element".
            let is_nearly = |known: &Phrase| {
                let shared = known.tokens.intersection(&tokens).len();
                shared == known.tokens.len() && tokens.len() < shared + FEWEST_TOKENS && shared > FEWEST_TOKENS
            };
            if (1..=LONGEST_RULE_NAME).contains(&text.len()) && !phrases.iter().any(is_nearly) {
                phrases.push(Phrase { text, tokens, is_firm: false });
            }
        }
    }
    phrases.order_by(|phrase| {
        usize::from(!phrase.is_firm) * (grammar.tokens.len() + 1) + grammar.tokens.len() - phrase.tokens.len()
    });
    phrases
}

/// With another lexer a keyword can have a value and no text. It then shows by standing in a long list of tokens.
fn keywords(grammar: &Grammar, spellings: &Spellings, classes: &BitSet<NonterminalId>) -> TokenSet {
    const LONG_LIST: usize = 16;
    let mut keywords = grammar.no_tokens();
    for (token, &spelling) in spellings.entries() {
        keywords.extend((spelling == Spelling::Keyword).then_some(token));
    }
    for id in classes.iter().filter(|&id| grammar.nonterminals[id].rules.len() >= LONG_LIST) {
        for &rule in &grammar.nonterminals[id].rules {
            let token = grammar.rules[rule].rhs[0].token();
            keywords.extend(token.filter(|&it| grammar.tokens[it].label.is_none() && !grammar.tokens[it].has_pattern));
        }
    }
    keywords
}

/// Of rules that start alike, such as `expr`, `exprs` and `term`, the one that most others use names them all.
fn by_use(grammar: &Grammar) -> Vec<NonterminalId> {
    let count = grammar.nonterminals.len();
    let mut users = IndexVec::<NonterminalId, usize>::filled(0, count);
    let mut last_user = IndexVec::filled(NonterminalId::ACCEPT, count);
    let mut is_whole = IndexVec::<NonterminalId, bool>::filled(false, count);
    let mut ids = Vec::new();
    for entry in &grammar.entries {
        let repeats =
            |symbol: &Symbol| symbol.nonterminal().is_some_and(|id| grammar.nonterminals[id].origin != Origin::Written);
        let rules = &grammar.nonterminals[entry.symbol].rules;
        is_whole[entry.symbol] = rules.iter().all(|&rule| grammar.rules[rule].rhs.first().is_some_and(repeats));
    }
    for id in grammar.nonterminal_ids().skip(1) {
        for &rule in &grammar.nonterminals[id].rules {
            for used in grammar.rules[rule].rhs.iter().filter_map(|symbol| symbol.nonterminal()) {
                users[used] += usize::from(used != id && std::mem::replace(&mut last_user[used], id) != id);
            }
        }
        ids.push(id);
    }
    // A list starts as its item does, and that is the better word. So does a start symbol like `script : stat+`.
    let is_list = |id: NonterminalId| {
        let name = &grammar.nonterminals[id].name;
        name.ends_with('s') || name.ends_with("list") || name.ends_with("List") || is_whole[id]
    };
    ids.order_by(|&id| (is_list(id), count - users[id], grammar.nonterminals[id].span.start));
    ids
}

/// `a_expr` is "expression", and `TypeDecl` is "type declaration". A single letter says nothing.
fn in_words(name: &str) -> String {
    let (mut spaced, mut follows_lower_case) = (String::new(), false);
    for character in name.chars() {
        if character.is_uppercase() && follows_lower_case {
            spaced.push(' ');
        }
        follows_lower_case = character.is_lowercase();
        spaced.push(if character.is_alphabetic() { character.to_ascii_lowercase() } else { ' ' });
    }
    let mut text = String::new();
    for word in spaced.split(' ').filter(|word| word.len() > 1 && *word != "opt") {
        text.push_str(if text.is_empty() { "" } else { " " });
        text.push_str(ABBREVIATIONS.iter().find(|(short, _)| *short == word).map_or(word, |(_, long)| long));
    }
    text
}
