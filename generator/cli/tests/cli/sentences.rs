//! `grmgen sentences`.

use crate::program::Scratch;

const LANG: &str = include_str!("../../../../examples/lang/src/lang.grm");

#[test]
fn sentences_are_seeded_bounded_and_valid() {
    let scratch = Scratch::with("g.grm", LANG);
    let sentences = scratch.run("sentences g.grm -n 25 --seed 3").output();
    assert_eq!(sentences, scratch.run("sentences g.grm -n 25 --seed 3").output());
    assert_ne!(sentences, scratch.run("sentences g.grm -n 25 --seed 4").output());
    assert!(sentences.lines().count() == 25 && sentences.lines().all(|line| line.len() < 600), "{sentences}");
    scratch.run_on("parse g.grm", &sentences).output();
}

#[test]
fn they_use_every_rule() {
    let scratch = Scratch::with("g.grm", LANG);
    let run = scratch.run("sentences g.grm");
    assert_eq!(run.stderr, "");
    let trace = scratch.run_on("parse g.grm --trace", run.output()).output();
    let report: serde_json::Value = serde_json::from_str(&scratch.run("report g.grm --format json").output()).unwrap();
    for rule in report["rules"].as_array().unwrap() {
        let rhs: Vec<_> = rule["rhs"].as_array().unwrap().iter().map(|symbol| symbol.as_str().unwrap()).collect();
        let reduction = format!(
            "{} → {},",
            rule["lhs"].as_str().unwrap(),
            if rhs.is_empty() { "ε".to_owned() } else { rhs.join(" ") }
        );
        assert!(trace.contains(&reduction), "{reduction}");
    }
    assert!(scratch.run("sentences g.grm -n 1").stderr.contains("unused"));
}

#[test]
fn what_cannot_be_made_is_said() {
    let shadowed = Scratch::with("g.grm", "%token A /a+/\n%token B /a/\n%%\ns : A | B ;").run("sentences g.grm -n 5");
    assert!(shadowed.stderr.contains("no input was found whose parse uses `s: B`"), "{}", shadowed.stderr);
    assert!(Scratch::with("g.grm", "%%\ns : error ;").run("sentences g.grm").failure(1).contains("no input was found"));
    assert_eq!(Scratch::with("g.y", "%token N\n%%\ns: N '+';").run("sentences g.y -n 1").output(), "N '+'\n");
}
