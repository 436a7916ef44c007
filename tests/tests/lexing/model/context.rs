//! Random grammars whose tokens overlap, with some or all of them `%contextual`. Many have conflicts.

use fastrand::Rng;

use super::earley::{Earley, Production, Symbol};
use super::lexer::{Case, Effect, Follower, Rule};
use super::matcher::Matcher;

const LITERALS: [&str; 8] = [">", ">>", ">>=", "=", "/", "if", "a", "aa"];
/// Each with its look-ahead, and a text that it takes.
const PATTERNS: [(&str, Option<&str>, &str); 8] = [
    ("[a-z]+", None, "if"),
    ("[a-z]+", None, "a"),
    ("/[^/]*/", None, "/a>/"),
    (r"\n", None, "\n"),
    ("[a>]+", None, "a>"),
    ("[^ ]+=", None, "a="),
    ("[a-z]", Some("[^=]*="), "a"),
    ("[>a]", None, ">"),
];
const NONTERMINALS: usize = 4;

/// The start symbol is a list of the next. The first rule of each other has no recursion, so all are productive,
/// and names the one after it, so all are used.
fn productions(random: &mut Rng, tokens: usize) -> Vec<Production> {
    let list = vec![Symbol::Nonterminal(0), Symbol::Nonterminal(1)];
    let mut productions = vec![Production { head: 0, body: Vec::new() }, Production { head: 0, body: list }];
    for head in 1..NONTERMINALS {
        for alternative in 0..random.usize(1..=3) {
            let inner = if alternative == 0 { head + 1 } else { 1 }..NONTERMINALS;
            let length = random.usize(usize::from(head == 1)..=3);
            let symbol = |at| match random.choice(inner.clone()) {
                Some(inner) if random.u8(..if at == 0 { 6 } else { 2 }) == 0 => Symbol::Nonterminal(inner),
                _ => Symbol::Token(random.usize(..tokens)),
            };
            let mut body: Vec<_> = (0..length).map(symbol).collect();
            if alternative == 0 && head + 1 < NONTERMINALS {
                body.insert(random.usize(..=length), Symbol::Nonterminal(head + 1));
            }
            productions.push(Production { head, body });
        }
    }
    productions
}

/// Mostly tokens that fit, often with nothing between them.
fn text(random: &mut Rng, productions: &[Production], samples: &[&str]) -> Vec<u8> {
    let (mut text, mut parser) = (String::new(), Earley::new(productions));
    let (length, gaps) = random.choice([(4, 2), (12, 2), (12, 1), (12, 4), (100, 1000)]).unwrap();
    for made in 0..2 * length {
        let fitting: Vec<_> = (0..samples.len()).filter(|&token| parser.can_take(token)).collect();
        let Some(token) = random.choice(fitting).filter(|_| made < length || !parser.can_end()) else { break };
        parser.take(token);
        text += if random.usize(..8 * length) == 0 { random.choice(samples).unwrap() } else { samples[token] };
        text.extend((random.usize(..gaps) == 0).then(|| random.choice([" ", " ", "\n"]).unwrap()));
    }
    text.into()
}

pub fn random_case(random: &mut Rng, texts: usize) -> Case {
    let (mut literals, mut patterns) = (LITERALS, PATTERNS);
    random.shuffle(&mut literals);
    random.shuffle(&mut patterns);
    let (mut grammar, mut rules, mut samples) = (String::new(), Vec::new(), Vec::new());
    let literals = literals[..4].iter().map(|&text| (format!("{text:?}"), text, None, text));
    let patterns = patterns[..3].iter().map(|&(pattern, ahead, sample)| {
        let after = ahead.map_or(String::new(), |ahead| format!("(?={ahead})"));
        (format!("/{}{after}/", pattern.replace('/', r"\/")), pattern, ahead, sample)
    });
    let (names_none, mut contextual) = (random.bool(), String::new());
    for (token, (written, pattern, ahead, sample)) in literals.chain(patterns).enumerate() {
        let is_contextual = names_none || token == 0 || random.u8(..3) > 0;
        let follower = ahead.map(|ahead| Follower::Required(Matcher::new(ahead, true)));
        rules.push(Rule { is_contextual, follower, ..Rule::new(Effect::Token(token), Matcher::new(pattern, true)) });
        grammar += &format!("%token T{token} {written}\n");
        contextual.extend((is_contextual && !names_none).then(|| format!(" T{token}")));
        samples.push(sample);
    }
    rules.push(Rule::new(Effect::Skip, Matcher::new(r"[ \n]", true)));
    grammar += &format!("%skip /[ \\n]/\n%contextual{contextual}\n%%\n");
    let productions = productions(random, samples.len());
    for Production { head, body } in &productions {
        let written = |symbol: &Symbol| match symbol {
            Symbol::Token(token) => format!(" T{token}"),
            Symbol::Nonterminal(inner) => format!(" n{inner}"),
        };
        grammar += &format!("n{head} :{} ;\n", body.iter().map(written).collect::<String>());
    }
    let texts = (0..texts).map(|_| text(random, &productions, &samples)).collect();
    Case { grammar, rules, productions: Some(productions), is_text: true, texts }
}
