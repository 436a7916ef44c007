//! Bison's grammars, reports and flags. The expected figures and `report.output` are Bison 3.8.2's.

use std::fs;
use std::path::{Path, PathBuf};

use crate::program::Scratch;

pub fn cases(folder: &str) -> Vec<(String, Vec<u8>)> {
    let paths = fs::read_dir(data(folder)).unwrap().map(|entry| entry.unwrap().path());
    let cases: Vec<_> =
        paths.map(|path| (path.file_name().unwrap().to_str().unwrap().to_owned(), fs::read(path).unwrap())).collect();
    assert!(!cases.is_empty());
    cases
}

fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/bison").join(name)
}

fn report_grammar() -> Scratch {
    Scratch::with("g.y", fs::read(data("report.y")).unwrap())
}

#[test]
fn automata_have_bisons_counts() {
    let counts = fs::read_to_string(data("counts.txt")).unwrap();
    for (name, grammar) in cases("agree") {
        let scratch = Scratch::with(&name, grammar);
        let (xml, text) = (
            scratch.run(&format!("report {name} --format xml")).output(),
            scratch.run(&format!("report {name}")).output(),
        );
        let conflicts = |kind: &str| -> usize {
            let parts =
                text.lines().filter_map(|line| line.split_once(" conflicts: ")).flat_map(|(_, list)| list.split(", "));
            parts.filter_map(|part| part.strip_suffix(kind)?.trim().parse::<usize>().ok()).sum()
        };
        let (rules, states) = (xml.matches("<rule ").count(), xml.matches("<state ").count());
        let found = format!("{name} {rules} {states} {} {}", conflicts("shift/reduce"), conflicts("reduce/reduce"));
        assert!(counts.lines().any(|line| line == found), "{found}");
    }
}

#[test]
fn check_accepts_and_rejects() {
    for (name, grammar) in cases("accept") {
        Scratch::with(&name, grammar).run(&format!("check {name}")).output();
    }
    for (name, grammar) in cases("reject") {
        assert!(
            Scratch::with(&name, grammar).run(&format!("check {name}")).failure(1).contains(&format!("--> {name}:"))
        );
    }
}

#[test]
fn the_text_report_is_bisons() {
    let scratch = report_grammar();
    scratch.run("--report=itemset,lookahead,solved -o out/p.tab.rs g.y").output();
    assert_eq!(scratch.read("out/p.output"), fs::read_to_string(data("report.output")).unwrap());
}

#[test]
fn flags_name_the_outputs() {
    let scratch = report_grammar();
    let run = scratch.run("-dvl -p zz -x -ggraph.dot -b pre g.y");
    assert!(
        run.status == 0 && run.stderr.contains("`-d` concerns only") && run.stderr.contains("has no actions"),
        "{run:?}"
    );
    assert!(scratch.read("pre.tab.rs").contains("only checks its input"));
    assert!(scratch.read("pre.output").contains("State 2 conflicts: 1 reduce/reduce"));
    assert!(scratch.read("pre.xml").contains(r#"<error symbol="'&lt;'">nonassociative</error>"#));
    assert!(scratch.read("graph.dot").contains(r#"0 -> 1 [style=solid, label="\"number\""]"#));

    scratch.run("-y -t -v --report-file=r.txt g.y").output();
    assert!(scratch.read("y.tab.rs").contains("pub fn trace") && scratch.read("r.txt").contains("State 0"));
    assert!(scratch.run("-V").output().starts_with("grmgen "));
}

#[test]
fn warnings_can_be_hidden_or_made_errors() {
    let scratch = report_grammar();
    assert!(!scratch.run("-Wnone g.y").stderr.contains("warning"));
    let stderr = scratch.run("-Wall,no-conflicts-sr -Wcex g.y").stderr;
    assert!(stderr.contains("warning: reduce/reduce") && !stderr.contains("shift/reduce"), "{stderr}");
    let stderr = scratch.run("-Werror=conflicts-rr -v -o p.rs g.y").failure(1);
    assert!(stderr.contains("error: reduce/reduce") && stderr.contains("warning: shift/reduce"), "{stderr}");
    assert!(scratch.path("p.output").exists() && !scratch.path("p.rs").exists());
    scratch.run("-Werror -Wno-error=conflicts-rr,no-conflicts-sr,no-other g.y").output();
    assert!(scratch.run("-Wnope g.y").failure(2).contains("unknown warning category"));
}

/// Each line has what Bison 3.8.2 makes of a shift/reduce conflict under these flags.
#[test]
fn warning_flags_combine_as_in_bison() {
    let scratch = Scratch::with("g.y", "%%\ne : e '+' e | 'n' ;");
    for (flags, expected) in [
        ("-Werror=conflicts-sr -Wno-error", Some("error")),
        ("-Wno-error -Werror=conflicts-sr", Some("error")),
        ("-Wno-error=conflicts-sr -Werror", Some("warning")),
        ("-Werror -Wno-error", Some("warning")),
        ("-Wnone -Werror", None),
        ("-Wnone -Werror=conflicts-sr", Some("error")),
        ("-Werror=conflicts-sr -Wnone", None),
        ("-Werror=conflicts-sr -Wnone -Wall", Some("error")),
        ("-Werror=all -Werror=none", Some("warning")),
        ("-Werror=none -Werror", Some("warning")),
        ("-Wnone -Wno-error=none", Some("error")),
        ("-Wnone -Wno-error=all", None),
        ("-Wnone -Wno-none", Some("warning")),
        ("-Wno-conflicts-s", None),
        ("-Wall,,error", Some("error")),
        ("-vW", Some("warning")),
        ("-vWall", Some("warning")),
        ("-tvWerror", Some("error")),
        ("-vbWerror", Some("warning")),
    ] {
        let run = scratch.run(&format!("{flags} g.y"));
        let found = ["error", "warning"].into_iter().find(|word| run.stderr.contains(&format!("{word}: shift/reduce")));
        assert_eq!((found, run.status), (expected, i32::from(expected == Some("error"))), "{flags}: {}", run.stderr);
    }
    scratch.run("-vxout.xml g.y").output();
    assert!(scratch.path("out.xml").exists() && scratch.path("Werror.tab.rs").exists());
}

#[test]
fn a_table_that_would_loop_gets_a_warning_and_gives_syntax_errors() {
    let grammar = "%%\ns: '{' list '}' ;\nlist: list sep item | %empty ;\nsep: ',' | %empty ;\nitem: 'a' | %empty ;";
    let scratch = Scratch::with("g.y", grammar);
    let run = scratch.run("g.y");
    assert!(run.status == 0 && run.stderr.contains("warning: this rule could be reduced for ever"), "{run:?}");
    assert!(!scratch.run("-Wno-other g.y").stderr.contains("for ever"));
    assert!(scratch.run("-Werror=other g.y").failure(1).contains("error: this rule could be reduced for ever"));

    scratch.run_on("parse g.y --tokens", "{ a , a }").output();
    let run = scratch.run_on("parse g.y --tokens --trace", "{ a {");
    assert!(run.status == 1 && run.stdout.ends_with("error\n") && run.stdout.lines().count() < 12, "{run:?}");
}

#[test]
fn a_conflict_that_only_lalr_has_points_to_ielr() {
    let scratch = Scratch::with("g.y", fs::read(data("agree/lalr_mysterious.y")).unwrap());
    assert!(scratch.run("check g.y").stderr.contains("`%parser ielr` removes"));
    assert!(!report_grammar().run("check g.y").stderr.contains("ielr"));
    scratch.run("-Werror -Dlr.type=ielr g.y").output();

    scratch.write("g.y", format!("%define lr.type lalr\n{}", scratch.read("g.y")));
    assert!(scratch.run("-Dlr.type=ielr g.y").failure(1).contains("two values"));
    scratch.run("-Werror -F lr.type=canonical-lr g.y").output();
}

#[test]
fn what_changes_the_language_and_is_not_honoured_gets_a_warning() {
    let scratch = Scratch::with("g.y", "%glr-parser\n%%\ns: 'a' %dprec 1 | 'b' %merge <f> | %?{ p } 'c';");
    let stderr = scratch.run("check g.y").stderr;
    assert!(stderr.contains("predicate is ignored") && stderr.matches("is ignored").count() == 1, "{stderr}");
    let stderr = scratch.run("check g.y --parser lalr").stderr;
    for part in ["`%glr-parser` is ignored", "`%dprec 1` is ignored", "`%merge <f>` is ignored", "predicate is ignored"]
    {
        assert!(stderr.contains(part), "{stderr}");
    }
}

#[test]
fn every_directive_of_the_manual_is_read() {
    let grammar = r#"
        %require "3.8" %language "c++" %skeleton "lalr1.cc" %header "p.hh" %defines %output "p.cc" %file-prefix "p"
        %name-prefix "p" %locations %no-lines %token-table %verbose %yacc %debug %pure-parser %error-verbose
        %define api.value.type variant %define api.namespace {a::b} %define parse.error "verbose" %define api.pure
        %code requires { #include <x> } %code { int i = 1'000; } %union value { int i; }
        %param {int a} {int b} %lex-param {int c} %parse-param {int d} %initial-action { @$.begin = 1; };
        %destructor { free ($$); } <*> <> <char *> N 'x' %printer { yyo << $$; } "number" s
        %token <int> N 300 _("number") %nterm <std::vector<int>> s %default-prec %expect 0 %start s
        %%
        s[all] : %empty | s[some] N[n] { $all = $some; } ; %precedence 'x';
    "#;
    let run = Scratch::with("g.yy", grammar).run("check g.yy");
    assert_eq!((run.status, run.stderr.as_str()), (0, ""));
}

#[test]
fn syntax_only_writes_nothing() {
    let scratch = Scratch::with("g.y", "%%\ns : 'a' ;");
    assert_eq!(scratch.run("-fsyntax-only -v g.y").output(), "");
    assert!(!scratch.path("g.output").exists());
    assert!(Scratch::with("g.y", "%%\ns : t ;").run("-fsyntax-only g.y").failure(1).contains("`t`"));
}
