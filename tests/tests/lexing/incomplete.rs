//! `is_incomplete()` against trying continuations.

use fastrand::Rng;
use grmgen::ParserKind;
use grmgen_cli::run::lexer::Lexer;
use grmgen_cli::run::{recorder, tables};
use grmgen_runtime::Error;
use grmgen_tests::{descent, lalr, ll1};

use crate::analyse;

/// Each way to finish one of `spellings`, and then one of `sentences`.
fn continuations(spellings: &[&str], sentences: &[Vec<&str>]) -> Vec<String> {
    let mut tails: Vec<_> = spellings.iter().flat_map(|text| (0..=text.len()).map(|at| &text[at..])).collect();
    let mut rests: Vec<_> =
        sentences.iter().flat_map(|words| (0..=words.len()).map(|at| words[at..].join(" "))).collect();
    tails.sort_unstable();
    tails.dedup();
    rests.sort_unstable();
    rests.dedup();
    tails.iter().flat_map(|tail| rests.iter().map(move |rest| format!("{tail} {rest}"))).collect()
}

/// The start of a sentence in which some words may be wrong, cut anywhere.
fn cut_text(random: &mut Rng, spellings: &[&str], sentences: &[Vec<&str>]) -> String {
    let mut text = String::new();
    for &word in random.choice(sentences).unwrap() {
        text += if random.u8(..4) == 0 { random.choice(spellings).unwrap() } else { word };
        text += random.choice(["", " ", " "]).unwrap();
    }
    text[..random.usize(1..=text.len())].to_owned()
}

/// Counts the texts with an error before their end that are incomplete, and that are not.
#[derive(Debug, Default)]
struct Coverage {
    mendable: usize,
    hopeless: usize,
}

impl Coverage {
    fn count(&mut self, error: &Error) {
        if error.kind() != grmgen_runtime::ErrorKind::UnexpectedEnd {
            *(if error.is_incomplete() { &mut self.mendable } else { &mut self.hopeless }) += 1;
        }
    }
}

/// A token's name in rules, its declaration, and a text whose ends finish any start of it.
const TOKENS: [(&str, &str, &str); 10] = [
    ("NAME", "%token NAME /[a-z]+/", "x"),
    ("FLOAT", r"%token FLOAT /[0-9]+\.[0-9]+/", "1.5"),
    ("INTEGER", "%token INTEGER /[0-9]+/", "1"),
    ("STRING", "%token STRING /'[^']*'/", "'x'"),
    ("\"end\"", "", "end"),
    ("\"ends\"", "", "ends"),
    ("'.'", "", "."),
    ("\"...\"", "", "..."),
    ("\".5x\"", "", ".5x"),
    ("'/'", "", "/"),
];

#[test]
fn in_random_grammars() {
    let (mut random, mut coverage) = (Rng::with_seed(33), Coverage::default());
    for round in 0..120 {
        let pick =
            |random: &mut Rng| (0..random.usize(1..4)).map(|_| random.choice(TOKENS).unwrap()).collect::<Vec<_>>();
        let mut rules: Vec<_> = (0..3).map(|_| pick(&mut random)).collect();
        rules.sort_unstable();
        rules.dedup();
        let comment = if random.bool() { r"%skip /\/\*([^*]|\*+[^*\/])*\*+\//" } else { "" };
        let declarations = TOKENS.map(|token| token.1).join("\n");
        let written = |rule: &Vec<(&str, _, _)>| rule.iter().map(|token| token.0).collect::<Vec<_>>().join(" ");
        let alternatives = rules.iter().map(written).collect::<Vec<_>>().join(" | ");
        let source = format!("%skip / +/ {comment}\n{declarations}\n%%\ns : {alternatives} ;");

        let analysis = analyse(&source, [ParserKind::Lalr, ParserKind::Ll1][round % 2]);
        let (lexer, loaded) =
            (Lexer::of_patterns(&analysis.grammar).unwrap(), tables::load(&analysis, &|_| false).unwrap());
        let parse = |text: &str| recorder::parse(&analysis.grammar, &loaded, 0, lexer.input(text));
        let sentences: Vec<Vec<_>> = rules.iter().map(|rule| rule.iter().map(|token| token.2).collect()).collect();
        let spellings: Vec<_> = TOKENS.iter().map(|token| token.2).chain(["/* */"]).collect();
        let continuations = continuations(&spellings, &sentences);
        for _ in 0..8 {
            let text = cut_text(&mut random, &spellings, &sentences);
            let Err(error) = parse(&text) else { continue };
            let mended = continuations.iter().find(|more| parse(&format!("{text}{more}")).is_ok());
            assert_eq!(error.is_incomplete(), mended.is_some(), "{text:?} and {mended:?} under\n{source}");
            coverage.count(&error);
        }
    }
    assert!(coverage.mendable > 100 && coverage.hopeless > 100, "{coverage:?}");
}

/// The errors of each way to parse, under each kind of parser.
fn all_errors(text: &str) -> Vec<Error> {
    macro_rules! errors {
        ($($kind:ident),*) => {[$({
            let parser = $kind::open_ended::ItemsParser::new();
            [Vec::from_iter(parser.parse(text).err()), parser.parse_recovering(text).errors, parser.parse_tree(text).errors]
        }),*]};
    }
    errors!(lalr, ll1, descent).into_iter().flatten().flatten().collect()
}

#[test]
fn in_every_way_to_parse_under_every_kind_of_parser() {
    let sentences = ["a / * b ;", "let 1.5 end", "< 1", "= 'a''b'", "# <b>"].map(|text| text.split(' ').collect());
    let spellings = ["let", "end", "1.5", "'a'", "<b>", "/* */", "/*", "1", "x", ";"];
    let continuations = continuations(&spellings, &sentences);
    let (mut random, mut coverage) = (Rng::with_seed(34), Coverage::default());
    for _ in 0..300 {
        let text = cut_text(&mut random, &spellings, &sentences);
        let errors = all_errors(&text);
        let Some(first) = errors.first() else { continue };
        let mended = continuations.iter().find(|more| lalr::open_ended::parse(&format!("{text}{more}")).is_ok());
        assert!(errors.len() >= 9, "{text:?}");
        assert!(errors.iter().all(|error| error.is_incomplete() == mended.is_some()), "{text:?} and {mended:?}");
        coverage.count(first);
    }
    assert!(coverage.mendable > 30 && coverage.hopeless > 30, "{coverage:?}");
}

#[test]
fn known_cases() {
    let incomplete = ["a /* b", "a /* b c d", "let 1.", "let 1", "let 1.5 en", "= 'a", "let /", "# < 1"];
    let wrong = ["let 'a", "let 1. ", "let 1.5 ex", "< 1.", "; /* b", "; let"];
    for (texts, expected) in [(&incomplete[..], true), (&wrong[..], false)] {
        for text in texts {
            let errors = all_errors(text);
            assert!(!errors.is_empty() && errors.iter().all(|error| error.is_incomplete() == expected), "{text:?}");
        }
    }
}

#[test]
fn with_modes_and_error_rules() {
    for (text, expected) in
        [("0xab", true), ("[a--", true), ("[0xab", true), ("[-", false), ("[a->-", false), ("; 0x", false)]
    {
        let recovered = lalr::wide_patterns::ItemsParser::new().parse_recovering(text);
        let errors = [&lalr::wide_patterns::parse(text).unwrap_err(), &recovered.errors[0]];
        assert_eq!(errors.map(Error::is_incomplete), [expected; 2], "{text:?}");
    }
}

#[test]
fn a_token_cannot_grow_into_text_that_an_earlier_one_would_take() {
    for (long, expected) in [("1ab", false), ("1ac", true)] {
        let analysis = analyse(&format!("%% s : '1' \"ab\" | '+' \"{long}\" ;"), ParserKind::Lalr);
        let (lexer, loaded) =
            (Lexer::of_patterns(&analysis.grammar).unwrap(), tables::load(&analysis, &|_| false).unwrap());
        let error = recorder::parse(&analysis.grammar, &loaded, 0, lexer.input("1a")).unwrap_err();
        assert_eq!(error.is_incomplete(), expected, "{long}");
    }
}

#[test]
fn the_lexer_must_be_able_to_give_what_comes_next() {
    let lines = r"%skip / +/ %skip /#.*/ %token N /[0-9]+/ %% s : N '+' N '\n' ;";
    let words = "%token W /[a-z]+/ %% s : W W | '-' W ';' ;";
    let modes = "%token '[' %push inner %token A /a/ %in inner %token ']' %in inner %pop
        %% s : '[' A ']' 'b' | '-' '[' A 'b' ;";
    let cases = [
        (lines, "1 + 2 # c", true),
        (lines, "1 + # c", false),
        (lines, "1 + ", true),
        (words, "ab", false),
        (words, "-ab", true),
        (modes, "[a", true),
        (modes, "[a]", true),
        (modes, "-[a", false),
    ];
    for (grammar, text, expected) in cases {
        let analysis = analyse(grammar, ParserKind::Lalr);
        let (lexer, loaded) =
            (Lexer::of_patterns(&analysis.grammar).unwrap(), tables::load(&analysis, &|_| false).unwrap());
        let error = recorder::parse(&analysis.grammar, &loaded, 0, lexer.input(text)).unwrap_err();
        assert_eq!(error.is_incomplete(), expected, "{text:?}");
    }
}

#[test]
fn a_name_can_grow_into_a_keyword_of_its_mode() {
    let any_case = r#"%case-insensitive %token W /[a-zA-Zé]+/ %% s : '-' "while" | '+' W ;"#;
    let shadowed = r#"%token W /a[bc]/ %token V /xy/ %% s : '-' W | '+' V | "ab" | "xy" ;"#;
    let modes = r#"%token W /[a-z]+/ %in initial inner %token '[' %push inner %token "end" %in inner
        %% s : '[' "end" | '-' "end" | W ;"#;
    let cases = [
        (any_case, "-WHi", true),
        (any_case, "-whx", false),
        (any_case, "-whé", false),
        (any_case, "+While", true),
        (shadowed, "-a", true),
        (shadowed, "+x", false),
        (shadowed, "+", false),
        (modes, "[en", true),
        (modes, "-en", false),
    ];
    for (grammar, text, expected) in cases {
        let analysis = analyse(grammar, ParserKind::Lalr);
        let (lexer, loaded) =
            (Lexer::of_patterns(&analysis.grammar).unwrap(), tables::load(&analysis, &|_| false).unwrap());
        let error = recorder::parse(&analysis.grammar, &loaded, 0, lexer.input(text)).unwrap_err();
        assert_eq!(error.is_incomplete(), expected, "{text:?}");
    }
}
