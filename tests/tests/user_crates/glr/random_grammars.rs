//! Compiles random grammars with conflicts, and compares values, actions, trees and errors with the oracle's.

use std::collections::BTreeMap;

use fastrand::Rng;
use grmgen::Config;
use grmgen::expand::Overrides;
use grmgen::grammar::{self, Grammar, TokenId};
use grmgen::pipeline;
use grmgen::source::{Diagnostics, Source};

use super::oracle::{self, Chart, Notes};
use crate::lexer_model::earley::{Production, Symbol};
use crate::random::{self, pick};
use crate::user_crate::UserCrate;

const GRAMMARS: usize = 24;
const INPUTS: usize = 60;
const LONGEST_INPUT: usize = 22;
const DECLARATIONS: &str = "%parser glr\n%tree\n%skip / /\n%token <crate::value::Trees> N /[0-9]/ \
                            { crate::value::leaf($text.parse()?) }\n%parse-param { log: &mut Vec<u64> }\n";

/// What the rules of a grammar say about ambiguity.
#[derive(Clone, Copy, PartialEq)]
enum Settling {
    Nothing,
    MergeAll,
    Mixed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Rejected,
    OneTree,
    Ambiguous,
    Ranked,
    Merged,
}

/// What the program has to print for an input.
struct Case {
    text: String,
    outcome: Outcome,
    /// Any one will do.
    answers: Vec<String>,
    log_and_outline: Option<String>,
}

struct Sample {
    grammar: Grammar,
    rules: Vec<Production>,
    notes: Vec<Notes>,
    names: Vec<String>,
    rule_texts: Vec<String>,
    text: String,
}

impl Sample {
    /// `None` if the grammar has no conflict, or has a cycle or a useless rule.
    fn new(random: &mut Rng, settling: Settling) -> Option<Self> {
        let bare = DECLARATIONS.to_owned() + &random::grammar(random, false).replace("'d'", "N");
        let source = Source::new("g.grm", &bare);
        let analysis = pipeline::build_tables(&source, &Overrides::default(), &mut Diagnostics::default())?;
        let (has_conflicts, grammar) = (!analysis.bottom_up()?.conflicts.is_empty(), analysis.grammar);
        if !has_conflicts || grammar.useful_rules < grammar.rules.len() {
            return None;
        }
        let named = |name| grammar.nonterminals.ids().find(|&id| grammar.nonterminals[id].name == name);
        let heads: Vec<_> = ["s", "x", "y", "z"].into_iter().filter_map(named).collect();
        let (mut rules, mut notes, mut rule_texts) = (Vec::new(), Vec::new(), Vec::new());
        let (mut text, span_rarity) = (format!("{DECLARATIONS}%%\n"), pick(random, &[2, 6, 200]));
        for (head, nonterminal) in heads.iter().map(|&id| &grammar.nonterminals[id]).enumerate() {
            for &rule in &nonterminal.rules {
                let symbol = |&symbol| match symbol {
                    grammar::Symbol::Token(id) => (Symbol::Token(id.0 as usize), grammar.tokens[id].name.as_str()),
                    grammar::Symbol::Nonterminal(id) => (
                        Symbol::Nonterminal(heads.iter().position(|&it| it == id).unwrap()),
                        grammar.nonterminals[id].name.as_str(),
                    ),
                };
                let (body, names): (Vec<_>, Vec<_>) = grammar.rules[rule].rhs.iter().map(symbol).unzip();
                let own = Notes {
                    rank: if settling == Settling::Mixed { pick(random, &[0, 1, 1, 2, 2, 3]) } else { 0 },
                    merges: settling == Settling::MergeAll || settling == Settling::Mixed && random.u8(..4) > 0,
                    spans: (0..=body.len()).filter(|_| random.u8(..span_rarity) == 0).collect(),
                    values: (1..=body.len()).filter(|&at| !names[at - 1].starts_with('\'')).collect(),
                };
                text += &format!("{} -> crate::value::Trees : {}", nonterminal.name, names.join(" "));
                text += &ending(rules.len(), &own);
                rules.push(Production { head, body });
                notes.push(own);
                rule_texts.push(grammar.production(rule).text.to_string());
            }
        }
        let names = heads.iter().map(|&id| grammar.nonterminals[id].name.to_uppercase()).collect();
        let sample = Self { grammar, rules, notes, names, rule_texts, text };
        (!sample.recurs(|before, after| before + after == 0, |_| true)).then_some(sample)
    }

    /// Whether a nonterminal derives itself by steps that all `pass`, which is told the least numbers of tokens before
    /// and after a symbol. The first step's position in its rule has to pass `is_first`.
    fn recurs(&self, passes: fn(usize, usize) -> bool, is_first: fn(usize) -> bool) -> bool {
        let shortest = oracle::shortest(&self.rules);
        let mut steps = Vec::new();
        for Production { head, body } in &self.rules {
            for (at, &symbol) in body.iter().enumerate() {
                if let Symbol::Nonterminal(inner) = symbol
                    && passes(oracle::least(&shortest, &body[..at]), oracle::least(&shortest, &body[at + 1..]))
                {
                    steps.push((*head, inner, at));
                }
            }
        }
        steps.iter().filter(|step| is_first(step.2)).any(|&(head, inner, _)| {
            let mut reached = vec![inner];
            for &(from, to, _) in steps.iter().cycle().take(steps.len() * self.names.len()) {
                reached.extend((reached.contains(&from) && !reached.contains(&to)).then_some(to));
            }
            reached.contains(&head)
        })
    }

    fn case(&self, tokens: &[TokenId]) -> Case {
        let word = |(position, &token): (usize, &TokenId)| match self.grammar.tokens[token].name.as_str() {
            "N" => (position % 10).to_string(),
            name => name.strip_prefix('\'').map_or("#", |quoted| &quoted[..1]).to_owned(),
        };
        let text = tokens.iter().enumerate().map(word).collect::<Vec<_>>().join(" ");
        let alphabet: Vec<_> = self.grammar.tokens.ids().collect();
        if let Some((at, fitting)) = oracle::syntax_error(&self.rules, &alphabet, tokens) {
            let mut expected: Vec<_> = fitting.iter().map(|&it| self.grammar.tokens[it].display_name()).collect();
            expected.sort();
            let answers = vec![format!("error at {:?}: {expected:?}", oracle::span(at, tokens.len().min(at + 1)))];
            return Case { text, outcome: Outcome::Rejected, answers, log_and_outline: None };
        }
        let mut chart = Chart::new(&self.rules, &self.notes, tokens);
        let complaint = |(span, rules): (_, Vec<usize>)| {
            format!("ambiguous at {span:?}: {:?}", rules.iter().map(|&it| &self.rule_texts[it]).collect::<Vec<_>>())
        };
        let answers: Vec<_> = chart.ambiguities().into_iter().map(complaint).collect();
        if !answers.is_empty() {
            return Case { text, outcome: Outcome::Ambiguous, answers, log_and_outline: None };
        }
        let (root, mut log) = (chart.root(), Vec::new());
        let answers = vec![format!("{:?}", chart.value(root, &mut log))];
        if chart.has_merged {
            return Case { text, outcome: Outcome::Merged, answers, log_and_outline: None };
        }
        let nodes = chart.outline(root, 0).into_iter().map(|(depth, head)| format!("{depth}{}", self.names[head]));
        let log_and_outline = Some(format!("{log:?}\t{}", nodes.collect::<String>()));
        let outcome = if chart.has_ranked { Outcome::Ranked } else { Outcome::OneTree };
        Case { text, outcome, answers, log_and_outline }
    }

    /// Sentences, whole and damaged, each once. The longest of several is taken, as most are short.
    fn cases(&self, random: &mut Rng) -> Vec<Case> {
        let input = |number: usize| {
            let tries = (0..1 + number % 4 * 3).map(|_| random::input(random, &self.grammar, LONGEST_INPUT));
            let mut tokens = tries.max_by_key(Vec::len).unwrap();
            if random.u8(..20) == 0 {
                tokens.insert(random.usize(..=tokens.len()), TokenId::UNDEFINED);
            }
            tokens
        };
        let mut inputs: Vec<_> = (0..INPUTS).map(input).collect();
        inputs.sort();
        inputs.dedup();
        inputs.iter().map(|tokens| self.case(tokens)).collect()
    }
}

/// The directives and the action of a rule.
fn ending(number: usize, notes: &Notes) -> String {
    let rank = if notes.rank > 0 { format!("%dprec {}", notes.rank) } else { String::new() };
    let merge = if notes.merges { "%merge <crate::value::join>" } else { "" };
    let spans: String = notes.spans.iter().map(|at| format!("@{at}.clone(), ").replace("@0", "@$")).collect();
    let values: String = notes.values.iter().map(|at| format!("${at}, ")).collect();
    format!(" {rank} {merge} {{ crate::value::node(log, {number}, &[{spans}], &[{values}]) }} ;\n")
}

#[test]
fn compiled_parsers_find_the_trees_ambiguities_and_errors_of_the_oracle() {
    let (user, mut random) = (UserCrate::new("glr-random", "2024"), Rng::with_seed(17));
    let (mut modules, mut runs, mut all, mut number) = (String::new(), String::new(), Vec::new(), 0);
    // How many inputs had each outcome, in grammars with hidden left recursion and in the others.
    let mut coverage = BTreeMap::<_, usize>::new();
    while number < GRAMMARS {
        let settling = [Settling::Nothing, Settling::MergeAll, Settling::Mixed][number % 3];
        let Some(sample) = Sample::new(&mut random, settling) else { continue };
        let is_hidden = sample.recurs(|before, _| before == 0, |position| position > 0);
        if is_hidden != (number % 2 == 0) {
            continue;
        }
        let cases = sample.cases(&mut random);
        let wanted = [Outcome::OneTree, Outcome::Merged, Outcome::Ranked][number % 3];
        if cases.iter().filter(|case| case.outcome == wanted).count() < 5 {
            continue;
        }
        cases.iter().for_each(|case| *coverage.entry((is_hidden, case.outcome)).or_default() += 1);
        let parser = Config::new().generate("g.grm", &sample.text).unwrap();
        assert!(parser.code().contains("run_glr"), "{}", sample.text);
        user.write(&format!("src/g{number}.rs"), parser.code());
        user.write(&format!("src/{number}.txt"), &cases.iter().map(|it| format!("{}\n", it.text)).collect::<String>());
        // The grammar is there for whoever looks into a failure.
        user.write(&format!("grammars/{number}.txt"), &sample.text);
        modules += &format!("mod g{number};\n");
        runs += &format!("run!(g{number}, \"{number}.txt\");\n");
        all.extend(cases.into_iter().map(|case| (number, case)));
        number += 1;
    }
    assert!(coverage.len() == 10 && coverage.values().all(|&count| count >= 20), "{coverage:?}");

    let program = format!("{}{modules}fn main() {{\n{runs}}}", include_str!("programs/random.rs"));
    user.write("src/value.rs", include_str!("value.rs"));
    let output = user.write("src/main.rs", &program).compile_and_run().output();
    assert_eq!(output.lines().count(), all.len());
    for (line, (number, Case { text, answers, log_and_outline, .. })) in output.lines().zip(all) {
        let (answer, rest) = line.split_once('\t').unwrap();
        assert!(answers.iter().any(|it| it == answer), "g{number} on `{text}`: {answer}, but not {answers:?}");
        assert_eq!(rest, log_and_outline.as_deref().unwrap_or(rest), "g{number} on `{text}`");
    }
}
