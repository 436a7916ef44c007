//! `%parser llk` and `%lookahead` in the workbench.

use serde_json::{Value, json};

use crate::program::Scratch;

const YACC: &str = "%skip / +/\n%token ID /[a-z]+/\n%%\nrules : rule* ;\nrule : ID ':' ID* ;\n";
const BY_CALLER: &str = "%%\ns : 'a' x 'a' 'a' | 'b' x 'b' 'a' ;\nx : 'b' | %empty ;\n";
const FOUR_TOKENS: &str = "%%\ns : x 'a' 'a' 'a' 'b' ;\nx : 'a' | %empty ;\n";

fn json_of(grammar: &str, command: &str) -> Value {
    serde_json::from_str(&Scratch::with("g.grm", grammar).run(&format!("{command} g.grm --format json")).stdout)
        .unwrap()
}

#[test]
fn check_gives_the_least_lookahead() {
    let cases = [
        ("%%\ns : s 'a' | 'b' ;", json!(1)),
        (YACC, json!(2)),
        (BY_CALLER, json!(2)),
        (FOUR_TOKENS, json!(4)),
        ("%%\ne : e '+' e | 'n' ;", Value::Null),
        ("%%\ns : a | b ;\na : '(' a ')' | 'a' ;\nb : '(' b ')' | 'b' ;", Value::Null),
        ("%%\ns : nope ;", Value::Null),
        // Only the last choice is hopeless.
        (
            "%%\ns : x 'a' 'b' e ;\nx : 'a' | %empty ;\ne : l 'p' | r 'q' ;\nl : '(' l ')' | 'n' ;\nr : '(' r ')' | 'n' ;",
            Value::Null,
        ),
        ("%%\ns : 'a' | error ';' ;", Value::Null),
        ("%recovery repair\n%%\ns : 'a' | error ';' ;", json!(1)),
    ];
    for (grammar, least) in cases {
        assert_eq!(json_of(grammar, "check").get("lookahead"), Some(&least), "{grammar}");
    }
}

#[test]
fn the_report_has_each_choice_with_its_tokens() {
    let grammar = format!("%parser llk\n{BY_CALLER}");
    let choices = &json_of(&grammar, "report")["choices"];
    let tokens: Vec<_> = choices.as_array().unwrap().iter().map(|choice| &choice["lookahead"]).collect();
    // After `'a'`, no `'b'` can follow `x`, so that copy needs only one token.
    assert_eq!(tokens, [1, 1, 2]);
    assert_eq!([&choices[1]["name"], &choices[2]["name"]], ["x", "x2"]);
    let paths = json!([{ "tokens": ["'b'", "'a'"], "rhs": [] }, { "tokens": ["'b'", "'b'"], "rhs": ["'b'"] }]);
    assert_eq!(choices[2]["paths"], paths);
    for format in ["text", "html"] {
        let report = Scratch::with("g.grm", &grammar).run(&format!("report g.grm --format {format}")).output();
        assert!(report.contains(": 2 tokens\n        'b' 'a'  -"), "{report}");
    }
}

#[test]
fn the_trace_names_the_tokens_that_choose() {
    let trace = Scratch::with("g.grm", YACC).run_on("parse g.grm --parser llk --trace", "a : b c :").output();
    assert!(trace.contains("→ ε, by ID ':'\n") && trace.ends_with("accept\n"), "{trace}");
}

#[test]
fn a_conflict_shows_the_tokens_that_agree() {
    let scratch = Scratch::with("g.grm", FOUR_TOKENS);
    let message = scratch.run("check g.grm --parser llk").failure(1);
    assert!(message.contains("can both go on with 'a' 'a' 'a'\n") && message.contains("LL(4)"), "{message}");
    scratch.write("g.grm", format!("%lookahead 4\n{FOUR_TOKENS}"));
    scratch.run("check g.grm --parser descent").output();
    scratch.run("check g.grm --parser ll1").failure(1);
}

#[test]
fn a_lookahead_that_cannot_work_is_reported() {
    let check = |declaration: &str| Scratch::with("g.grm", format!("{declaration}\n%%\ns : 'a' ;")).run("check g.grm");
    for number in [0, 9] {
        assert!(check(&format!("%parser llk %lookahead {number}")).failure(1).contains("a number from 1 to 8"));
    }
    assert!(check("%lookahead 2").stderr.contains("`%lookahead` has no effect under `lalr`"));
}

#[test]
fn a_search_that_grows_too_large_is_given_up() {
    let any: Vec<_> = ('a'..='z').map(|letter| format!("'{letter}'")).collect();
    let rules = format!("s : x t t t t t t '!' ;\nx : 'a' | %empty ;\nt : {} ;", any.join(" | "));
    let message = Scratch::with("g.y", format!("%parser llk %lookahead 8\n%%\n{rules}")).run("check g.y").stderr;
    assert!(message.contains("takes too long, and was given up"), "{message}");
}
