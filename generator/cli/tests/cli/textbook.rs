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
