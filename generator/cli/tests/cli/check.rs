//! `grmgen check --format json`.

use serde_json::{Value, json};

use crate::program::Scratch;

fn check(grammar: &str, status: i32) -> Value {
    let run = Scratch::with("g.grm", grammar).run("check g.grm --format json");
    assert_eq!(run.status, status, "{}", run.stderr);
    serde_json::from_str(&run.stdout).unwrap()
}

#[test]
fn conflicts_have_tokens_and_examples_even_if_expected() {
    let found = check("%expect 1\n%%\ne : e '+' e | 'n' ;", 0);
    assert_eq!(
        [&found["states"], &found["shift_reduce"], &found["reduce_reduce"], &found["diagnostics"]],
        [&json!(6), &json!(1), &json!(0), &json!([])]
    );
    let conflict = &found["conflicts"][0];
    assert_eq!(
        [&conflict["token"], &conflict["example"], &conflict["ambiguous"]],
        [&json!("'+'"), &json!(["e", "'+'", "e"]), &json!(true)]
    );
    assert_eq!(conflict["derivations"][1]["symbols"], json!(["e", "'+'", "e", "'+'", "e"]));
}

#[test]
fn top_down_conflicts_too() {
    let conflict = &check("%parser ll1\n%%\ns : 'a' x 'b' ;\nx : 'b' | %empty ;", 1)["conflicts"][0];
    assert_eq!(*conflict, json!({ "kind": "FIRST/FOLLOW", "token": "'b'", "example": ["'a'"], "rules": [2, 3] }));
}

#[test]
fn a_broken_grammar_has_located_diagnostics_and_no_counts() {
    let found = check("%%\né : nope ;", 1);
    let diagnostic = &found["diagnostics"][0];
    assert_eq!(
        [&diagnostic["severity"], &diagnostic["file"], &diagnostic["line"], &diagnostic["column"]],
        [&json!("error"), &json!("g.grm"), &json!(2), &json!(5)]
    );
    assert_eq!([&found["states"], &found["conflicts"]], [&Value::Null, &json!([])]);
}
