//! Random grammars, and random input for any grammar.

use fastrand::Rng;
use grmgen::ParserKind;
use grmgen::expand::Overrides;
use grmgen::grammar::{Grammar, Symbol, TokenId};
use grmgen::lr::termination::cut_loops;
use grmgen::pipeline::{self, Analysis};
use grmgen::source::{Diagnostics, Source};

const TOKENS: [&str; 4] = ["'a'", "'b'", "'c'", "'d'"];
const NONTERMINALS: [&str; 4] = ["s", "x", "y", "z"];
const RANKS: [&str; 4] = ["%left", "%right", "%nonassoc", "%precedence"];

pub fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

/// A few short rules over a few tokens, which often have conflicts and often have none.
pub fn grammar(random: &mut Rng, has_precedence: bool) -> String {
    let mut text = String::new();
    let mut ranked = TOKENS;
    random.shuffle(&mut ranked);
    for token in ranked.iter().take(if has_precedence { random.usize(2..=4) } else { 0 }) {
        let is_same_level = !text.is_empty() && random.u8(..4) == 0;
        text += &if is_same_level { format!(" {token}") } else { format!("\n{} {token}", pick(random, &RANKS)) };
    }
    text += "\n%%\n";
    let nonterminals = &NONTERMINALS[..random.usize(1..=4)];
    for name in nonterminals {
        for _ in 0..random.usize(1..=3) {
            text += &format!("{name} :");
            for _ in 0..pick(random, &[0, 1, 1, 1, 2, 2, 2, 3, 3, 4]) {
                let choices = if random.u8(..5) < 2 { nonterminals } else { &TOKENS };
                text += &format!(" {}", pick(random, choices));
            }
            if has_precedence && random.u8(..4) == 0 {
                text += &format!(" %prec {}", pick(random, &TOKENS));
            }
            text += " ;\n";
        }
    }
    text
}

/// `None` if the grammar has errors other than conflicts, or its table could loop.
pub fn analyse(text: &str, kind: ParserKind) -> Option<Analysis> {
    let mut diagnostics = Diagnostics::default();
    let overrides = Overrides { parser: Some(kind), ..Overrides::default() };
    let analysis = pipeline::build_tables(&Source::new("random.grm", text), &overrides, &mut diagnostics)?;
    analysis.check_runnable(&mut diagnostics);
    let can_loop = analysis.bottom_up().is_some_and(|table| cut_loops(&analysis.grammar, table).is_some());
    (!diagnostics.has_errors() && !can_loop).then_some(analysis)
}

/// A sentence of the rules, whatever precedence says of it. It is cut short if it grows past `longest`.
pub fn sentence(random: &mut Rng, grammar: &Grammar, longest: usize) -> Vec<TokenId> {
    let mut pending = vec![Symbol::Nonterminal(grammar.entries[0].symbol)];
    let mut tokens = Vec::new();
    for _ in 0..longest * 8 {
        match pending.pop() {
            Some(Symbol::Token(token)) => tokens.push(token),
            Some(Symbol::Nonterminal(id)) => {
                let usable = grammar.nonterminals[id].rules.iter().map(|&rule| &grammar.rules[rule].rhs);
                let usable: Vec<_> = usable.filter(|rhs| !rhs.contains(&Symbol::Token(TokenId::ERROR))).collect();
                let tries = if tokens.len() + pending.len() > longest / 2 { 6 } else { 1 };
                pending.extend(
                    (0..tries).map(|_| pick(random, &usable)).min_by_key(|rhs| rhs.len()).unwrap().iter().rev(),
                );
            }
            None => break,
        }
    }
    tokens.truncate(longest);
    tokens
}

/// A sentence, with up to two edits in half of the cases.
pub fn input(random: &mut Rng, grammar: &Grammar, longest: usize) -> Vec<TokenId> {
    let mut tokens = sentence(random, grammar, longest);
    let alphabet: Vec<_> = grammar.used_tokens().iter().filter(|&token| token > TokenId::UNDEFINED).collect();
    for _ in 0..pick(random, &[0, 0, 1, 2]) {
        let at = random.usize(..=tokens.len());
        let removed = random.usize(..2).min(tokens.len() - at);
        let inserted = (!alphabet.is_empty() && random.u8(..3) > 0).then(|| pick(random, &alphabet));
        tokens.splice(at..at + removed, inserted);
    }
    tokens
}
