//! The worked examples of compiler courses. A separate program computed `expected.json`.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::program::Scratch;

fn read(file: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/textbook").join(file)).unwrap()
}

/// A folder with that grammar as `g.grm`.
fn textbook(name: &str) -> Scratch {
    Scratch::with("g.grm", read(&format!("{name}.grm")))
}

fn sorted(value: &Value) -> Value {
    match value {
        Value::Object(fields) => fields.iter().map(|(name, field)| (name.clone(), sorted(field))).collect(),
        Value::Array(items) => {
            let mut items = items.clone();
            items.sort_by_key(Value::to_string);
            items.into()
        }
        other => other.clone(),
    }
}

#[test]
fn sets_and_ll1_tables() {
    let expected: Value = serde_json::from_str(&read("expected.json")).unwrap();
    for (name, expected) in expected.as_object().unwrap() {
        let found: Value = serde_json::from_str(&textbook(name).run("report g.grm --format json").output()).unwrap();
        for field in ["nullable", "first", "follow", "ll1_table"] {
            assert_eq!(sorted(&found[field]), sorted(&expected[field]), "{field} of {name}");
        }
    }
}

#[test]
fn the_text_report_has_them_too() {
    let report = textbook("dangling_else").run("report g.grm").output();
    for part in [
        "Nullable\n\n    X\n",
        "    S: 'i' 'a'\n",
        "    X: $end 'e'\n",
        "    4 X: %empty  [$end 'e']\n",
        "'e'   3 4  (conflict)\n",
    ] {
        assert!(report.contains(part), "{part:?} is not in\n{report}");
    }
}

#[test]
fn left_recursion_is_rewritten_as_the_books_do() {
    let rules = |scratch: &Scratch, file: &str| {
        let report: Value =
            serde_json::from_str(&scratch.run(&format!("report {file} --format json")).output()).unwrap();
        report["rules"]
            .as_array()
            .unwrap()
            .iter()
            .map(|rule| format!("{} {}", rule["lhs"], rule["rhs"]).replace("_tail", "2"))
            .collect::<Vec<_>>()
    };
    let scratch = textbook("expr_left_recursive");
    scratch.write("ll1.grm", scratch.run("rewrite g.grm").output());
    assert_eq!(rules(&scratch, "ll1.grm"), rules(&textbook("expr_ll1"), "g.grm"));
}

#[test]
fn ll1_conflicts() {
    let titles = |name| {
        let stderr = textbook(name).run("check g.grm --parser ll1").failure(1);
        stderr.lines().filter_map(|line| line.strip_prefix("error: ")).map(str::to_owned).collect::<Vec<_>>()
    };
    assert_eq!(titles("dangling_else"), ["FIRST/FOLLOW conflict on 'e' in `X`"]);
    assert_eq!(titles("two_empty_choices"), ["FIRST/FOLLOW conflict on $end in `S`"]);
    let chain = titles("nullable_chain").join("\n");
    assert!(chain.contains("'a'") && chain.contains("'b'") && !chain.contains("'c'"), "{chain}");
}

#[test]
fn state_counts_of_the_lr_family() {
    let states = |name, kind| {
        textbook(name).run(&format!("report g.grm --format xml --parser {kind}")).output().matches("<state ").count()
    };
    assert_eq!(["lalr", "lr1"].map(|kind| states("expr_left_recursive", kind)), [13, 23]);
    assert_eq!(["slr", "lalr", "lr1"].map(|kind| states("two_lists", kind)), [8, 8, 11]);
}

#[test]
fn slr_has_a_conflict_where_lalr_has_none() {
    let stderr = textbook("assignment").run("check g.grm --parser slr").failure(1);
    assert_eq!(stderr.matches("error: ").count(), 1);
    assert!(stderr.contains("shift/reduce conflict on '='") && stderr.contains("`%parser lalr` removes"), "{stderr}");
    textbook("assignment").run("check g.grm").output();
}

/// The start of each action in a trace: `predict 1`, `match`, `reduce 9`.
fn actions(name: &str, parser: &str, input: &str) -> Vec<String> {
    let trace = textbook(name).run_on(&format!("parse g.grm --trace --parser {parser}"), input).output();
    let column = trace.find("action").unwrap();
    let action = |line: &str| {
        let text: String = line.chars().skip(column).collect();
        let mut words = text.split([' ', ':']);
        let verb = words.next().unwrap().to_owned();
        if ["predict", "reduce", "try"].contains(&verb.as_str()) {
            format!("{verb} {}", words.next().unwrap())
        } else {
            verb
        }
    };
    trace.lines().skip(1).map(action).collect()
}

#[test]
fn top_down_traces() {
    let expected = "predict 1, predict 4, match, predict 6, match, predict 4, match, predict 7, predict 3, accept";
    assert_eq!(actions("expr_right_factored", "ll1", "i * i").join(", "), expected);
    assert_eq!(
        actions("parentheses", "ll1", "( )").join(", "),
        "predict 1, match, predict 2, match, predict 2, accept"
    );
}

#[test]
fn bottom_up_traces() {
    let reductions = |actions: &[String]| {
        actions.iter().filter_map(|action| action.strip_prefix("reduce ")).collect::<Vec<_>>().join(" ")
    };
    let four = actions("expr_four_operators", "lalr", "i - n * i");
    assert_eq!(
        (four.iter().filter(|action| *action == "shift").count(), reductions(&four).as_str()),
        (5, "9 7 4 8 7 9 5 3 1")
    );
    assert_eq!(reductions(&actions("handles", "lalr", "a b b c d e")), "3 2 4 1");
    assert!(
        textbook("handles")
            .run_on("parse g.grm --trace", "a b b c d e")
            .output()
            .contains("reduce 2: A → A 'b' 'c', handle A 'b' 'c'")
    );
}

#[test]
fn derivations() {
    for (order, rules, third) in
        [("left", "1 2 4 6 3 4 6 6", "   4 ⇒ F '+' T"), ("right", "1 3 6 4 6 2 4 6", "   6 ⇒ E '+' T '*' 'i'")]
    {
        for parser in ["lalr", "ll1", "earley"] {
            let printed = textbook("expr_left_recursive")
                .run_on(&format!("parse g.grm --derivation {order} --parser {parser}"), "i + i * i")
                .output();
            assert_eq!(printed.lines().skip(1).map(|line| line[..4].trim()).collect::<Vec<_>>().join(" "), rules);
            assert_eq!(printed.lines().nth(3), Some(third));
        }
    }
}

#[test]
fn the_dangling_else_goes_to_the_nearest_if() {
    let scratch = Scratch::with("g.grm", format!("%expect 1\n{}", read("dangling_else.grm")));
    let expected = r#"(S "i" (C "b") "t" (S "i" (C "b") "t" (S "a") (X "e" (S "a"))) (X))"#;
    for parser in ["ll1", "lalr"] {
        assert_eq!(
            scratch
                .run_on(&format!("parse g.grm --tree sexp --parser {parser}"), "i b t i b t a e a")
                .output()
                .trim_end(),
            expected
        );
    }
}

#[test]
fn backtracking_shows_its_dead_ends() {
    let mut tried = actions("backtracking", "backtrack", "b c d");
    tried.retain(|action| action != "match");
    assert_eq!(tried.join(", "), "try 1, fail, try 2, try 3, fail, try 4, try 3, accept");
}

#[test]
fn earley_finds_two_trees() {
    let run = textbook("ambiguous").run_on("parse g.grm --parser earley --tree sexp", "i + i * i");
    assert!(run.stderr.contains("ambiguous"));
    let mut trees: Vec<_> = run.output().lines().map(str::to_owned).collect();
    trees.sort();
    assert_eq!(trees, [r#"(E (E "i") "+" (E (E "i") "*" (E "i")))"#, r#"(E (E (E "i") "+" (E "i")) "*" (E "i"))"#]);
}

#[test]
fn classes() {
    let classes = |name| {
        let found: Value = serde_json::from_str(&textbook(name).run("check g.grm --format json").stdout).unwrap();
        ["ll1", "ll1_rewritten", "lr0", "slr", "lalr", "lr1"]
            .map(|class| found["classes"][class].as_str().unwrap().to_owned())
            .join(" ")
    };
    assert_eq!(classes("two_lists"), "yes yes yes yes yes yes");
    assert_eq!(classes("expr_left_recursive"), "no yes no yes yes yes");
    assert_eq!(classes("assignment"), "no yes no no yes yes");
    assert_eq!(classes("ambiguous"), "no no no no no no");
    let calc = Scratch::with("g.grm", "%left '+'\n%%\ne : e '+' e | 'n' ;").run("check g.grm").output();
    assert!(
        calc.starts_with("g.grm (lalr): 2 rules, 6 states, 0 shift/reduce")
            && calc.contains("\nLALR(1): with precedence\n"),
        "{calc}"
    );
}
