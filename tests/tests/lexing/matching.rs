//! The tables against the regex crate, and what logos is given.

use fastrand::Rng;
use grmgen::grammar::TokenId;
use grmgen::{Config, ParserKind};
use grmgen_cli::run::lexer::Lexer;
use grmgen_tests::lalr::wide_patterns;
use regex::Regex;

use crate::{analyse, random_pattern};

#[test]
fn random_patterns_give_the_longest_match_on_long_texts() {
    let (mut random, mut tokens_checked) = (Rng::with_seed(31), 0);
    for _ in 0..60 {
        let mut patterns: Vec<_> = (0..3).map(|_| random_pattern(&mut random, 2)).collect();
        // These make scans overrun, so that the memo is at work.
        patterns.extend([format!("({})+;", random_pattern(&mut random, 1)), "a[^;]*;".to_owned(), "[^;]".to_owned()]);
        let declare = |(number, pattern)| format!("%token T{number} /{pattern}/\n");
        let source = patterns.iter().enumerate().map(declare).collect::<String>() + "%% s : T0 ;";
        let grammar = analyse(&source, ParserKind::Lalr).grammar;
        let lexer = Lexer::of_patterns(&grammar).unwrap();
        let wholes: Vec<_> = patterns.iter().map(|pattern| Regex::new(&format!("^(?:{pattern})$")).unwrap()).collect();
        for _ in 0..3 {
            let pieces = ["a", "b", "é", ".", "ab", "aaaaaaaaa", "日"];
            let mut text: String = (0..random.usize(..30)).map(|_| random.choice(pieces).unwrap()).collect();
            text.extend(random.bool().then_some(';'));
            for lexeme in lexer.lexemes(&text).iter().filter(|lexeme| lexeme.token > TokenId::UNDEFINED) {
                let (start, end) = (lexeme.span.range().start, lexeme.span.end);
                let longest = (start + 1..=text.len()).rev().find_map(|end| {
                    let piece = text.get(start..end)?;
                    Some((format!("T{}", wholes.iter().position(|whole| whole.is_match(piece))?), end))
                });
                assert_eq!(Some((grammar.tokens[lexeme.token].name.clone(), end)), longest, "{source}\non {text}");
                tokens_checked += 1;
            }
        }
    }
    assert!(tokens_checked > 500, "{tokens_checked}");
}

#[test]
fn packed_tables_tell_many_keywords_from_names() {
    let mut random = Rng::with_seed(32);
    let mut words: Vec<String> =
        (0..200).map(|_| (0..random.usize(2..8)).map(|_| random.lowercase()).collect()).collect();
    words.sort();
    words.dedup();
    let source = format!("%token NAME /[a-z]+/ %skip / / %% s : NAME \"{}\" \"a-b\" ;", words.join("\" \""));
    let grammar = analyse(&source, ParserKind::Lalr).grammar;
    let lexer = Lexer::of_patterns(&grammar).unwrap();
    let near = |word: &String| [word.clone(), format!("{word}x"), word[..word.len() - 1].to_owned()];
    for text in words.iter().flat_map(near).chain(["a-b".to_owned()]) {
        let first = lexer.lexemes(&format!("{text} z"))[0];
        let keyword = (words.contains(&text) || text == "a-b").then_some(&text);
        assert_eq!((grammar.tokens[first.token].label.as_ref(), first.span.end), (keyword, text.len()));
    }
}

#[test]
fn wide_patterns_match() {
    let (hash, word) = (format!("0x{}", "a1".repeat(40)), "ß".repeat(32));
    let text = format!("größe été étés # note\u{e9} {hash}\n;{hash} [{word}--->] x_1");
    let recovered = wide_patterns::ItemsParser::new().parse_recovering(&text);
    assert_eq!(recovered.value.unwrap(), ["größe", "été", "étés", "error", &hash, &word, "x_1"]);
    assert_eq!(wide_patterns::parse(&format!("[{word}ß]")).unwrap_err().span(), 65..67);
    assert_eq!(wide_patterns::parse("0xab ").unwrap_err().span(), 0..4);
}

/// The patterns in the attributes of a generated lexer.
fn given_to_logos(declarations: &str) -> String {
    let code = Config::new().generate("g.grm", &format!("{declarations}\n%token N /[0-9]+;/ %% s : N ;")).unwrap();
    code.code().lines().filter(|line| line.contains("priority = ")).collect()
}

#[test]
fn logos_gets_the_ordinary_tokens_and_no_others() {
    for dear in [r"\pL{1,10}", r"\p{XID_Start}\p{XID_Continue}*", "x[a-f]{1,500}", "[ab]*a[ab]{9}", "x.{40}", "x|x+y"] {
        let given = given_to_logos(&format!("%token DEAR /{dear}/"));
        assert!(given.contains("[0-9]+;") && given.matches("priority").count() == 1, "{dear}: {given}");
    }
    let given = given_to_logos(r#"%token S /"([^"\\]|\\.)*"/ %token I /[a-z_]+/ %skip /\s+/ %skip /#.*/"#);
    assert_eq!(given.matches("priority").count(), 5, "{given}");
    let literals: String = (0..300).map(|number| format!("%token K{number} \"k{number}word\"\n")).collect();
    assert_eq!(given_to_logos(&literals), "");
}

#[test]
fn a_literal_that_only_names_a_precedence_is_not_lexed() {
    for (declared, name) in [("", "'u'"), ("%token NEG \"u\"", "NEG")] {
        let source = format!(
            "%token ID /[a-z]+/ {declared} %left '-' 'v' %precedence {name} %% e : e '-' e | '-' e %prec {name} | ID ;"
        );
        let grammar = analyse(&source, ParserKind::Lalr).grammar;
        let lexemes = Lexer::of_patterns(&grammar).unwrap().lexemes("u-v");
        let names: Vec<_> = lexemes.iter().map(|lexeme| grammar.tokens[lexeme.token].name.as_str()).collect();
        assert_eq!(names, ["ID", "'-'", "ID", "$end"]);
        assert!(Config::new().generate("g.grm", &source).unwrap().code().contains("\n    V,\n"));
    }
}
