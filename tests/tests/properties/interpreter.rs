//! The interpreter against compiled parsers, and both against Earley's parser.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::ops::Range;

use fastrand::Rng;
use grmgen::ParserKind;
use grmgen::grammar::{Matcher, Symbol, TokenId};
use grmgen::pipeline::Analysis;
use grmgen_cli::run::lexer::Lexer;
use grmgen_cli::run::trace::Tracer;
use grmgen_cli::run::{Refusal, backtrack, earley, recorder, tables::load, trees};
use grmgen_cli::sentences::Sentences;
use grmgen_runtime::{Error, Node, ParsedTree, v1 as rt};

use crate::{lr_family, random, rewriting, tables};

/// Each node's depth and span, and a rule's name; then the errors.
type Outline = (Vec<(usize, Range<usize>, String)>, Vec<(Range<usize>, String)>);

/// Checks that the tree loses no text and that its spans nest.
fn outline<K: Copy, E: Debug>(text: &str, parsed: &ParsedTree<K, E>, name: impl Fn(Node<K>) -> String) -> Outline {
    let nodes = || parsed.tree.root().descendants();
    assert_eq!(nodes().filter(|node| node.is_leaf()).map(|node| node.text()).collect::<String>(), text);
    assert!(
        nodes()
            .all(|node| node.is_leaf() || node.children().map(|child| child.text()).collect::<String>() == node.text()),
        "{text}"
    );
    let name = |node: Node<K>| if node.is_leaf() { String::new() } else { name(node).to_lowercase().replace('_', "") };
    let errors = parsed.errors.iter().map(|error| (error.span(), format!("{error:?}")));
    (nodes().map(|node| (node.depth(), node.span(), name(node))).collect(), errors.collect())
}

pub fn damaged(random: &mut Rng, text: &str) -> String {
    let mut characters: Vec<_> = text.chars().collect();
    for _ in 0..random.usize(1..4) {
        let (at, from) = (random.usize(..=characters.len()), random.usize(..=characters.len()));
        let inserted = random.bool().then(|| characters.get(from).copied().unwrap_or('#'));
        characters.splice(at..(at + random.usize(..3)).min(characters.len()), inserted);
    }
    characters.into_iter().collect()
}

/// The corpus is the grammar's random sentences, whole and damaged.
fn run_corpus(grammar: &str, entry: usize, kind: ParserKind, compiled: impl Fn(&str) -> Outline) {
    let [analysis, reference] = [kind, ParserKind::Lalr].map(|kind| random::analyse(grammar, kind).unwrap());
    let interpreter = |analysis: &Analysis| {
        (load(analysis, &|_| false).unwrap(), trees::shapes(&analysis.grammar, analysis.top_down()))
    };
    let (lexer, interpreters) =
        (Lexer::of_patterns(&analysis.grammar).unwrap(), [interpreter(&analysis), interpreter(&reference)]);
    let interpret = |which: usize, text: &str| {
        let (grammar, (loaded, shapes)) = ([&analysis.grammar, &reference.grammar][which], &interpreters[which]);
        let parsed = rt::parse_tree(loaded.spec, shapes, loaded.starts[entry], text, lexer.input(text));
        outline(text, &parsed, |node| trees::name(grammar, node).to_owned())
    };
    let mut random = Rng::with_seed(17);
    let mut broken = 0;
    for sentence in Sentences::new(&reference, true, entry, 1).take(60) {
        let tree = compiled(&sentence);
        assert!(tree.1.is_empty(), "{sentence}");
        assert_eq!([interpret(0, &sentence), interpret(1, &sentence)], [tree.clone(), tree], "{sentence}");

        let text = damaged(&mut random, &sentence);
        assert_eq!(interpret(0, &text), compiled(&text), "{text}");
        // Another kind of parser has other tables, and agrees only on where the first error is.
        let first_errors =
            [interpret(0, &text), interpret(1, &text)].map(|(_, errors)| errors.first().map(|(span, _)| span.clone()));
        let plain = recorder::parse(&analysis.grammar, &interpreters[0].0, entry, lexer.input(&text))
            .err()
            .map(|error| error.span());
        assert_eq!(first_errors, [plain.clone(), plain.clone()], "{text}");
        broken += usize::from(plain.is_some());
    }
    assert!(broken > 15, "{broken}");
}

macro_rules! corpus {
    ($($test:ident: $path:literal at $entry:literal as $module:ident::$parser:ident under $($kind:ident = $variant:ident),*;)*) => {$(
        #[test]
        fn $test() {$(
            run_corpus(include_str!($path), $entry, ParserKind::$variant, |text| {
                outline(text, &grmgen_tests::$kind::$module::$parser::new().parse_tree(text), |node| format!("{:?}", node.kind()))
            });
        )*}
    )*};
}

corpus! {
    the_example_language: "../../../examples/lang/src/lang.grm" at 0 as lang_tree::ProgramParser under lalr = Lalr, ll1 = Ll1, descent = Descent;
    groups: "../../grammars/ebnf.grm" at 1 as ebnf_tree::GroupsParser under lalr = Lalr, ll1 = Ll1, descent = Descent;
    inline_rules: "../../grammars/ebnf.grm" at 5 as ebnf_tree::RankedParser under lalr = Lalr, ll1 = Ll1, descent = Descent;
    mid_rule_actions: "../../grammars/context.grm" at 0 as context_tree::ScopedParser under lalr = Lalr, ll1 = Ll1, descent = Descent;
    panic_mode: "../../grammars/panicked.grm" at 0 as panicked_tree::ProgramParser under lalr = Lalr, ll1 = Ll1, descent = Descent;
    error_rules: "../../grammars/error_rules.grm" at 0 as error_rules_tree::StatementsParser under lalr = Lalr;
}

#[test]
fn random_grammars_agree_with_earley() {
    let mut random = Rng::with_seed(18);
    let (mut deterministic, mut ambiguous, mut backtracked) = (0, 0, 0);
    for _ in 0..700 {
        let text = random::grammar(&mut random, false);
        let Some(analysis) = random::analyse(&text, ParserKind::Ielr) else { continue };
        let (grammar, loaded) = (&analysis.grammar, load(&analysis, &|_| false).unwrap());
        for _ in 0..10 {
            let tokens = random::input(&mut random, grammar, 5);
            let ended = [&tokens[..], &[TokenId::END]].concat();
            let parsed = earley::Chart::new(grammar).parse(0, &ended);
            let found: Vec<_> = parsed.iter().flatten().cloned().map(tables::rules).collect();
            // Trying every split leaves out trees that go round a cycle, which Earley's second may be.
            let every =
                rewriting::trees(grammar, &[Symbol::Nonterminal(grammar.entries[0].symbol)], &tokens, &mut Vec::new());
            assert!(found.len() >= every.len().min(2) && found.is_empty() == every.is_empty(), "{text}on {tokens:?}");
            assert!(
                found.first().is_none_or(|first| every.contains(first) && found.get(1) != Some(first)),
                "{text}on {tokens:?}"
            );
            ambiguous += usize::from(found.len() > 1);

            if lr_family::table(&analysis).conflicts.is_empty() {
                let position = |refusal: &Refusal| {
                    if let Refusal::Syntax { position, .. } = refusal { *position } else { usize::MAX }
                };
                let by_tables =
                    tables::run(grammar, &loaded, &tokens).map(|rules| vec![rules]).map_err(|error| error.span().start);
                assert_eq!(by_tables, parsed.as_ref().map(|_| found.clone()).map_err(position), "{text}on {tokens:?}");
                deterministic += 1;
            }
            if backtrack::left_recursion(grammar, &analysis.sets).is_none() {
                match backtrack::parse(grammar, 0, &ended, &mut Tracer::default()) {
                    Ok(events) => assert!(every.contains(&tables::rules(events)), "{text}on {tokens:?}"),
                    Err(refusal) => assert_eq!(Err(refusal), parsed, "{text}on {tokens:?}"),
                }
                backtracked += 1;
            }
        }
    }
    assert!(
        deterministic > 2_000 && ambiguous > 200 && backtracked > 2_000,
        "{deterministic} {ambiguous} {backtracked}"
    );
}

/// `tokenize` gives each token's span and variant, or an error.
fn compare_lexers(
    grammar: &str,
    pieces: &[&str],
    tokenize: impl Fn(&str) -> Vec<Result<(Range<usize>, String), Error>>,
) {
    let grammar = random::analyse(grammar, ParserKind::Lalr).unwrap().grammar;
    let (lexer, mut random, mut variants) =
        (Lexer::of_patterns(&grammar).unwrap(), Rng::with_seed(19), BTreeMap::new());
    for _ in 0..3_000 {
        let text: String = (0..random.usize(..12)).map(|_| random::pick(&mut random, pieces)).collect();
        let (compiled, mut interpreted) = (tokenize(&text), lexer.lexemes(&text));
        interpreted.pop();
        assert_eq!(compiled.len(), interpreted.len(), "{text:?}");
        for (theirs, ours) in compiled.into_iter().zip(interpreted) {
            let (span, variant) = theirs.unwrap_or_else(|error| (error.span(), "invalid".to_owned()));
            let variant = variant.split('(').next().unwrap().to_owned();
            assert_eq!(
                (span, *variants.entry(variant).or_insert(ours.token)),
                (ours.span.range(), ours.token),
                "{text:?}"
            );
        }
    }
    assert!(
        variants.len() > 7 && variants.len() == variants.values().collect::<std::collections::BTreeSet<_>>().len(),
        "{variants:?}"
    );
}

macro_rules! tokenizer {
    ($($module:ident)::+) => {
        |text| $($module)::+::tokenize(text).map(|item| item.map(|(start, token, end)| (start..end, format!("{token:?}")))).collect()
    };
}

const AWKWARD: [&str; 24] = [
    "1", "20", ".", "..", "e", "E", "-", ">", "/", "*", "/*", "*/", "\"", "\\", "\n", " ", "\u{a0}", "é", "tÉ", "t",
    "日", "月", "≠", "≡",
];

#[test]
fn the_two_lexers_agree_on_random_text() {
    compare_lexers(include_str!("../../grammars/lexing.grm"), &AWKWARD, tokenizer!(grmgen_tests::lalr::lexing));
    let modal = ["\"", "${", "$", "}", "{", "\\", "n", "if", "/*", "*/", "//", "\n", " ", "=", "&", "|", "7", "é"];
    compare_lexers(include_str!("../../../examples/lang/src/lang.grm"), &modal, tokenizer!(grmgen_tests::lalr::lang));
}

#[test]
fn a_token_is_the_longest_match_of_the_regex_crate() {
    let grammar = random::analyse(include_str!("../../grammars/lexing.grm"), ParserKind::Lalr).unwrap().grammar;
    let whole = |matcher: &Matcher| regex::Regex::new(&format!(r"\A(?:{})\z", matcher.regex())).unwrap();
    let rules: Vec<_> = grammar.lexicon.rules.iter().map(|rule| (whole(&rule.matcher), rule.token)).collect();
    let (lexer, mut random) = (Lexer::of_patterns(&grammar).unwrap(), Rng::with_seed(20));
    for _ in 0..1_000 {
        let text: String = (0..6).map(|_| random::pick(&mut random, &AWKWARD)).collect();
        let mut prefixes = (1..=text.len()).rev().filter_map(|end| text.get(..end));
        let longest = prefixes.find_map(|prefix| {
            rules.iter().find(|(regex, _)| regex.is_match(prefix)).map(|&(_, token)| (token, prefix.len()))
        });
        let first = lexer.lexemes(&text)[0];
        match longest {
            Some((Some(token), length)) => {
                assert_eq!((first.token, first.span.range()), (token, 0..length), "{text:?}")
            }
            Some((None, length)) => {
                assert!(first.token == TokenId::END || first.span.range().start >= length, "{text:?}")
            }
            None => assert_eq!(first.token, TokenId::UNDEFINED, "{text:?}"),
        }
    }
}
