//! Warnings about patterns, and the patterns that messages propose.

use grmgen::Config;
use regex::Regex;

fn messages(name: &str, grammar: &str) -> String {
    Config::new().generate(name, grammar).map_or_else(|error| error.to_string(), |parser| parser.warnings().to_owned())
}

fn proposed(messages: &str) -> Option<&str> {
    messages.lines().find_map(|line| line.split_once("write /")?.1.strip_suffix('/'))
}

/// Every text of up to six of these characters.
fn texts(characters: &str) -> Vec<String> {
    let longer = |texts: &Vec<String>| {
        Some(texts.iter().flat_map(|text| characters.chars().map(move |last| format!("{text}{last}"))).collect())
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(7).flatten().collect()
}

#[test]
fn the_pattern_for_a_lazy_one_matches_what_that_would() {
    let cases = [
        (r#""([^\\]|\\.)*?""#, "\"\\a\n"),
        (r#""(\\.|.)*?""#, "\"\\a\n"),
        (r"\/\*.*?\*\/", "/*a\n"),
        (r"(?s)\/\*.*?\*\/", "/*a\n"),
        (r"<[\s\S]*?-->", "<->a"),
        ("'.+?'", "'a\n"),
        ("a[ab]*?c", "abcd"),
        ("<.*?ab>", "<ab>"),
    ];
    let mut advised = Vec::new();
    for (lazy, characters) in cases {
        let found = messages("g.grm", &format!("%token T /{lazy}/ %% s : T ;"));
        assert!(found.contains("a lazy repetition"), "{found}");
        advised.push(proposed(&found).is_some());
        let Some(pattern) = proposed(&found) else { continue };
        assert_eq!(messages("g.grm", &format!("%token T /{pattern}/ %% s : T ;")), "");
        let [old, new] = [lazy, pattern].map(|pattern| Regex::new(&format!("^(?:{pattern})$")).unwrap());
        for text in texts(characters) {
            let is_shortest = old.is_match(&text) && !(0..text.len()).any(|end| old.is_match(&text[..end]));
            assert_eq!(new.is_match(&text), is_shortest, "{pattern} for {lazy} on {text:?}");
        }
    }
    assert_eq!(advised, [true, false, true, true, true, false, true, false]);
}

#[test]
fn the_pattern_for_one_that_matches_the_empty_string() {
    for (pattern, expected) in [("[ab]*", Some("[ab]+")), ("x?", Some("x")), ("(ab*)*", Some("(ab*)+")), ("a*b*", None)]
    {
        assert_eq!(proposed(&messages("g.grm", &format!("%token T /{pattern}/ %% s : T ;"))), expected);
    }
}

#[test]
fn a_skip_that_swallows_a_token() {
    let cases = [
        (r"\s+", r"'\n'", Some(r"[^\S\n]+")),
        (r"[ \t\n]+", r"'\n'", Some(r"[ \t]+")),
        (r"[[:space:]]+", r"'\n'", Some(r"[[[:space:]]--\n]+")),
        (r"[ ,]+", "','", Some("[ ]+")),
        (r"[_;]+", "';'", Some("[_]+")),
        (r"\n+", r"'\n'", None),
        (r"#[^\n]*\n", r"'\n'", Some(r"#[^\n]*")),
        (r"--.*\n?", r"'\n'", Some("--.*")),
        (r" |;[^\r\n]*\r?\n", r"'\n'", None),
        (r"\/\/[^\r\n]*\r?\n", r"'\n'", Some(r"\/\/[^\r\n]*")),
    ];
    for (skip, token, expected) in cases {
        let grammar = |skip: &str| format!("%skip /{skip}/ %token N /[0-9]+/ %% s : (N {token})* ;");
        let found = messages("g.grm", &grammar(skip));
        assert!(found.contains(&format!("can swallow the token `{token}`")), "{skip}: {found}");
        assert_eq!(proposed(&found), expected);
        expected.inspect(|pattern| assert_eq!(messages("g.grm", &grammar(pattern)), ""));
    }
}

#[test]
fn comments_hold_tokens_on_purpose() {
    let grammar = r##"%skip /[ \t]+/ %token DOC /\/\/\/[^\n]*/ %skip /(\/\/|#)[^\n]*/ %skip /\/\*([^*]|\*+[^*\/])*\*+\//
        %skip /\\\n/ %token ID /[a-z]+/ %% s : ID '/' '*' "*/" '\n' DOC ;"##;
    assert_eq!(messages("g.grm", grammar), "");
    assert_eq!(messages("g.grm", r##"%skip /#.*/ %skip /\s/ %% s : '#' "#end" '\n' ;"##), "");
    assert_eq!(messages("g.grm", r"%skip /__END__(?s:.*)/ %skip /\\[ \t]*\n/ %% s : 'a' '\n' ;"), "");
}

#[test]
fn aliases_in_a_grammar_for_bison_are_no_lexer() {
    let grammar = "%token OPEN \"(\"\n%%\ns: OPEN | '#' '(' ;";
    assert!(!messages("g.y", grammar).contains("warning"));
    assert!(messages("g.grm", grammar).contains("can never win"));
}
