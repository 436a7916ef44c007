//! `grmgen parse`.

use std::io::Read;

use serde_json::{Value, json};

use crate::program::Scratch;

const LISTS: &str = "%skip /[ \\n]+/\n%token WORD \"word\" /[a-zé\"]+/\n%start item pair\n%%\nitem : WORD | '(' item* ')' ;\npair : WORD \"=>\" WORD ;";

fn lists() -> Scratch {
    Scratch::with("g.grm", LISTS)
}

#[test]
fn trees_in_every_format() {
    let tree = |format: &str| lists().run_on(&format!("parse g.grm - --tree {format}"), "(a\" ())").output();
    assert_eq!(tree("sexp"), "(item \"(\" (item \"a\\\"\") (item \"(\" \")\") \")\")\n");
    assert_eq!(tree("text"), "item\n  \"(\"\n  item\n    WORD \"a\\\"\"\n  item\n    \"(\"\n    \")\"\n  \")\"\n");
    let json: Value = serde_json::from_str(&tree("json")).unwrap();
    assert_eq!(
        json["children"][1],
        json!({ "rule": "item", "span": [1, 3], "children": [{ "token": "\"word\"", "span": [1, 3], "text": "a\"" }] })
    );
    assert!(
        tree("dot").contains(r#"3 [label="WORD \"a\\\"\"", shape=box]"#) && tree("dot").contains("2 -> 3"),
        "{}",
        tree("dot")
    );
}

#[test]
fn every_parser_gives_the_same_tree_and_the_same_error() {
    let scratch = lists();
    let run = |parser: &str, input: &str| scratch.run_on(&format!("parse g.grm --tree sexp --parser {parser}"), input);
    for parser in ["lalr", "ielr", "lr1", "slr", "glr", "ll1", "descent", "earley", "backtrack"] {
        assert_eq!(run(parser, "(a (b) c)").output(), run("lalr", "(a (b) c)").output(), "{parser}");
        let error = run(parser, "(a\n => b)").failure(1);
        assert!(
            error.starts_with("error: expected `)`, `(` or word, found `=>`\n --> <stdin>:2:2\n"),
            "{parser}: {error}"
        );
    }
}

#[test]
fn recovery_prints_every_error_and_a_tree() {
    let run = lists().run_on("parse g.grm --recover --tree sexp", "(a # (b c d");
    assert_eq!(
        run.stdout.trim_end(),
        r##"(item "(" (item "a") (error "#") (item "(" (item "b") (item "c") (item "d") "") "")"##
    );
    assert_eq!(run.failure(1).matches("error: ").count(), 2);
    lists().run("parse g.grm --recover --parser earley").failure(2);
}

#[test]
fn token_names_and_other_start_symbols() {
    for input in ["WORD => WORD", "\"word\" \"=>\" word"] {
        lists().run_on("parse g.grm --tokens --start pair", input).output();
    }
    assert!(lists().run_on("parse g.grm --tokens", "( abc").failure(1).contains("`abc`"));
    assert!(lists().run("parse g.grm --start nope").failure(2).contains("item and pair"));

    let run =
        Scratch::with("g.y", "%token NUM\n%%\ns: NUM '+' NUM { c(); };").run_on("parse g.y --tree sexp", "NUM '+' NUM");
    assert!(run.stderr.contains("read as token names"));
    assert_eq!(run.output(), "(s \"NUM\" \"'+'\" \"NUM\")\n");
}

#[test]
fn input_as_people_save_it() {
    let (scratch, text) = (lists(), "(é\n a)\n");
    let clean = scratch.run_on("parse g.grm --tree json", text).output();
    let marked = format!("\u{feff}{text}");
    let saved: [Vec<u8>; 6] = [
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.chars().map(|character| character as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
    ];
    for bytes in saved {
        scratch.write("my inpüt.txt", &bytes);
        let output = scratch.command().args(["parse", "g.grm", "my inpüt.txt", "--tree", "json"]).output().unwrap();
        assert_eq!(String::from_utf8(output.stdout).unwrap(), clean, "{bytes:?}");
    }
    assert!(scratch.run_on("parse g.grm", "(a\u{a0}b)").failure(1).contains("a no-break space (U+00A0)"));
    assert!(scratch.run_on("parse g.grm", "“a”").failure(1).contains("a curly quote (U+201C)"));
    Scratch::with("g.grm", "%%\ns : 'a' ;").run_on("parse g.grm", "a\n").output();
}

#[test]
fn backtracking_names_left_recursion_and_stops_at_a_limit() {
    let recursive = Scratch::with("g.grm", "%%\ns : t '+' | 'n' ;\nt : s ;")
        .run_on("parse g.grm --parser backtrack", "n")
        .failure(1);
    assert!(recursive.contains("`s` has left recursion") && recursive.contains("`s: t '+'` and `t: s`"), "{recursive}");
    let exponential = Scratch::with("g.grm", "%%\ns : 'a' s 'b' | 'a' s 'c' | %empty ;");
    assert!(exponential.run_on("parse g.grm --parser backtrack", "a".repeat(40)).failure(1).contains("limit"));
}

#[test]
fn earley_takes_cycles_and_empty_rules() {
    let run = Scratch::with("g.grm", "%%\ns : s s | e 'a' | e ;\ne : %empty ;")
        .run_on("parse g.grm --parser earley --tree sexp", "aa");
    assert_eq!(run.output().lines().count(), 2);
}

#[test]
fn deep_input_and_a_closed_pipe_are_quiet() {
    let scratch = lists();
    scratch.write("deep", "(".repeat(100_000) + &")".repeat(100_000));
    assert_eq!(scratch.run("parse g.grm deep --tree sexp").output().len(), 100_000 * r#" (item "(" ")")"#.len());
    let mut child = scratch.command().args(["parse", "g.grm", "deep"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 4]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn recovery_with_the_end_of_the_input_in_a_rule() {
    let run = Scratch::with("g.y", "%token END 0\n%%\ns : 'a' END | 'a' 'b' ;")
        .run_on("parse g.y --recover --tree sexp", "a");
    assert_eq!(run.output(), "(s \"a\")\n");
}

#[test]
fn recovery_ends_though_the_end_of_the_input_can_be_shifted_again() {
    let scratch = Scratch::with("g.y", "%token END 0\n%%\ns : 'a' | error END s ;");
    assert_eq!(scratch.run_on("parse g.y --recover", "").failure(1).matches("error:").count(), 1);
}

#[test]
fn the_pattern_that_is_offered_for_a_lazy_one_works() {
    let grammar = |comment: &str| format!("%skip / +/\n%skip {comment}\n%%\ns : 'x' ;");
    let report = Scratch::with("g.grm", grammar(r"/\/\*.*?\*\//")).run("check g.grm").failure(1);
    let offered = report.lines().find_map(|line| line.split_once("help: write ")).unwrap().1;
    for text in ["/* a */ x /* b */", "/***/x/**/", "/* * / **/ x"] {
        let tree = Scratch::with("g.grm", grammar(offered)).run_on("parse g.grm --tree sexp", text).output();
        assert_eq!(tree, "(s \"x\")\n");
    }
}
