//! `grmgen parse` and `sentences` with lexers that need a scanner.

use serde_json::{Value, json};

use crate::program::Scratch;

const PARSERS: [&str; 9] = ["lalr", "ielr", "lr1", "slr", "glr", "ll1", "descent", "earley", "backtrack"];
const BLOCKS: &str = r#"
%skip /[ \t]+/
%skip COMMENT /\/\*/ %until "*/" %nested
%token NL /\r?\n/
%token CALL /[a-z]+(?=\()/
%token ID /[a-z]+/
%token PRAGMA /^#[a-z]+$/
%token LONG /\[(=*)\[/ %until "]" $1 "]"
%token REGEX /\/[a-z ]+\//
%invalid /"[^"\n]*/ "there are no strings"
%contextual REGEX
%layout NL INDENT DEDENT '(' ')'
%%
file : (line | PRAGMA NL)* ;
line : sum NL | "if" sum ':' NL INDENT line+ DEDENT ;
sum : atom ('/' atom)* ;
atom : ID | REGEX | LONG | CALL '(' sum ')' ;
"#;

#[test]
fn every_parser_gives_the_same_tree_and_the_same_errors() {
    let scratch = Scratch::with("g.grm", BLOCKS);
    let tree = concat!(
        r##"(file "#p" "\n" (line "if" (sum (atom "a") "/" (atom "b") "/" (atom "/c/")) ":" "\r\n" "  " "##,
        r#"(line (sum (atom "f" "(" (sum (atom "[=[]]]=]")) ")")) "") ""))"#
    );
    let errors = [
        ("a\n  b\n", "unexpected indent\n --> <stdin>:2:1"),
        ("a /* /* */\n", "`/*` is never closed by `*/`\n --> <stdin>:1:3"),
        ("a \"b\n", "there are no strings\n --> <stdin>:1:3"),
        ("f(a b)\n", "expected `)` or `/`, found ID `b`\n --> <stdin>:1:5"),
    ];
    for parser in PARSERS {
        let run = |input| scratch.run_on(&format!("parse g.grm --tree sexp --parser {parser}"), input);
        assert_eq!(run("#p\nif a / b / /c/:\r\n  f(\n[=[]]]=]) /* /* */ */").output().trim_end(), tree, "{parser}");
        for (input, expected) in errors {
            let error = run(input).failure(1);
            assert!(error.contains(expected), "{parser}: {error}");
        }
    }
}

#[test]
fn traces_and_recovery_have_the_tokens_of_the_context() {
    let scratch = Scratch::with("g.grm", BLOCKS);
    assert!(scratch.run_on("parse g.grm --trace", "a / b / c").output().contains("ID '/' ID '/' ID NL $end"));
    let run = scratch.run_on("parse g.grm --recover --tree sexp", "a\n  b\nc / d / e\n");
    assert!(run.stdout.contains(r#"(sum (atom "c") "/" (atom "d") "/" (atom "e"))"#), "{}", run.stdout);
    assert_eq!(run.failure(1).matches("error: ").count(), 1);
}

#[test]
fn bytes_are_read_as_they_are() {
    let scratch = Scratch::with("g.grm", r"%input bytes %token PAIR /(?s)../ %% s : PAIR+ ;");
    let input = b"\xff\xfe\r\xc3\xa9\0\r\n";
    let tree: Value = serde_json::from_str(&scratch.run_on("parse g.grm --tree json", input).output()).unwrap();
    assert_eq!(
        tree["children"][1],
        json!({ "token": "PAIR", "span": [2, 4], "text": "\r\u{fffd}", "bytes": [13, 195] })
    );
    assert_eq!(tree["children"][3], json!({ "token": "PAIR", "span": [6, 8], "text": "\r\n" }));
    for flags in ["--recover", "--parser earley"] {
        let tree = scratch.run_on(&format!("parse g.grm --tree sexp {flags}"), input).output();
        assert_eq!(tree.trim_end(), r#"(s "\xFF\xFE" "\r\xC3" "\xA9\u0000" "\r\n")"#);
    }
    assert!(scratch.run_on("parse g.grm", b"ab\xff").failure(1).contains("<stdin>:1:3"));
}

#[test]
fn the_advice_to_make_a_token_contextual_works() {
    let grammar = |more: &str| {
        let rules = r#"s : ID '<' ID '>' '>' '=' | ID ">>" | ID ">>=" | "if" ';' EOL ;"#;
        format!("%token ID /[a-z]+/ %token EOL /\\n/ %skip /[ \\n]/ {more} %% {rules}")
    };
    for (input, declaration) in
        [("a<b>>=", r#"%contextual ">>=" ">>""#), ("a<if> > =", r#"%contextual "if""#), ("a\n>>", "%contextual EOL")]
    {
        for flags in ["--parser lalr", "--parser ll1", "--parser earley", "--recover"] {
            let error = Scratch::with("g.grm", grammar("")).run_on(&format!("parse g.grm {flags}"), input).failure(1);
            assert!(error.contains(&format!("with `{declaration}` it would be")), "{error}");
        }
        Scratch::with("g.grm", grammar(declaration)).run_on("parse g.grm", input).output();
    }
    let error = Scratch::with("g.grm", grammar("")).run_on("parse g.grm", "a<>>").failure(1);
    assert!(!error.contains("it would be"), "{error}");
}

#[test]
fn the_tokens_with_scan_code_are_named() {
    let scratch = Scratch::with("g.grm", "%token ID /[a-z]+/ %scan { } %token TYPE %% s : ID | TYPE ;");
    for command in ["parse", "lex", "sentences"] {
        let run = scratch.run_on(&format!("{command} g.grm"), "a");
        assert!(run.stderr.contains("the `%scan` of `ID` is left out, and no text gives `TYPE`"), "{}", run.stderr);
        run.output();
    }
}

#[test]
fn sentences_use_every_rule_and_are_read_back() {
    let others = [
        r#"%token EOL /\n/ %skip /[ \n]/ %token N /[0-9]+/ %token F /[0-9]+\.(?![.a-z])/ %contextual EOL
           %% s : N ".." N EOL | F EOL F ;"#,
        r#"%input bytes %token H /[\x80-\xff]+/ %token RAW /\x00([\xf0-\xff])/ %until $1 %% s : H | RAW H ;"#,
        r#"%token A /\Aa/ %token B /b(?=cd)/ %token Z /z\z/ %skip / / %% s : A B 'c' 'd' | 'c' Z ;"#,
        r#"%skip /</ %push tag %skip />/ %in tag %pop %token T /t/ %in tag %token X /x$/ %skip /\n/ %% s : X T X ;"#,
    ];
    for grammar in [BLOCKS].into_iter().chain(others) {
        let scratch = Scratch::with("g.grm", grammar);
        let sentences = |arguments: &str| scratch.command().args(arguments.split(' ')).output().unwrap();
        let all = sentences("sentences g.grm");
        let said = String::from_utf8(all.stderr).unwrap();
        assert!(all.status.success() && !said.contains("no input was found"), "{grammar}\n{said}");
        for seed in 0..4 {
            let sentence = sentences(&format!("sentences g.grm -n 1 --seed {seed}")).stdout;
            scratch.run_on("parse g.grm", sentence.strip_suffix(b"\n").unwrap()).output();
        }
    }
}
