//! GLR in `check`, `parse` and `import`.

use crate::program::Scratch;

const TWO_TOKENS: &str = "%%\ns : a 'x' 'y' | b 'x' 'z' ;\na : 'n' ;\nb : 'n' ;\n";

fn glr(rest: &str) -> Scratch {
    Scratch::with("g.grm", format!("%parser glr\n{rest}"))
}

/// An `n` is an `a` and a `b`.
fn twice(first: &str, second: &str) -> Scratch {
    glr(&format!("%%\ns : a {first} | b {second} ;\na : 'n' ;\nb : 'n' ;\n"))
}

#[test]
fn the_trace_follows_each_stack() {
    let output = glr(TWO_TOKENS).run_on("parse g.grm --trace --tree sexp", "nxz").output();
    let actions: Vec<_> = output.lines().filter_map(|line| line.split("$end  ").nth(1)?.split(':').next()).collect();
    let expected = "shift 1, split into [1] [2], [1] reduce 3, [2] reduce 4, [1] shift 6, [2] shift 7, [1] drop, \
                    [2] shift 9, reduce 2, accept";
    assert_eq!(actions.join(", "), expected);
    assert!(output.ends_with("(s (b \"n\") \"x\" \"z\")\n"), "{output}");
}

#[test]
fn the_trace_ends_under_hidden_left_recursion() {
    let scratch = glr("%%\ns : a s 'x' | 'y' ;\na : %empty ;");
    assert!(scratch.run_on("parse g.grm --trace", "yxx").output().contains("accept"));
    assert!(scratch.run_on("parse g.grm --trace", format!("y{}", "x".repeat(500))).output().contains("64 stacks"));
}

#[test]
fn check_warns_of_the_ambiguities_that_parse_refuses() {
    let cases = [
        ("", "", None),
        ("%dprec 1", "", None),
        ("%dprec 1", "%dprec 1", None),
        ("%merge <f>", "%merge <g>", None),
        ("%merge <f> %dprec 1", "%merge <f>", None),
        ("%dprec 1", "%dprec 2", Some("(s (b \"n\"))\n")),
        ("%merge <f>", "%merge <f>", Some("(s (a \"n\"))\n")),
    ];
    for (first, second, tree) in cases {
        let scratch = twice(first, second);
        let (check, parse) = (scratch.run("check g.grm"), scratch.run_on("parse g.grm --tree sexp", "n"));
        assert_eq!(check.stderr.contains("`s` is ambiguous"), tree.is_none(), "{first} {second}");
        assert!(check.output().contains("the parse splits at 1 place\n"));
        assert_eq!(parse.stderr.contains("this is ambiguous"), tree.is_none());
        assert_eq!(parse.stderr.contains("shows one of them"), tree.is_some() && first.contains("merge"));
        assert_eq!(parse.stdout, tree.unwrap_or_default());
    }
}

#[test]
fn conflicts_are_no_errors_unless_a_count_is_declared() {
    assert_eq!(glr(TWO_TOKENS).run("check g.grm").stderr, "");
    assert!(glr(&format!("%expect-rr 0\n{TWO_TOKENS}")).run("check g.grm").failure(1).contains("0 expected"));
    // Hidden left recursion loops only if a conflict is settled.
    assert_eq!(glr("%%\ns : a s 'x' | b 'y' ;\na : %empty ;\nb : %empty ;").run("check g.grm").stderr, "");
}

#[test]
fn what_cannot_work_is_refused() {
    let cases = [
        ("%%\ns : a ;\na : s | 'x' ;", "derives itself"),
        ("%%\ns : ('x'?)* ;", "derives itself"),
        ("%token END 0\n%%\ns : s s | 'x' END ;", "the end of the input in a rule"),
        ("%%\ns : s s | 'x' | error { yyclearin; } ;", "cannot have `yyclearin`"),
        ("%%\ns : 'x' %dprec 0 ;", "from 1 to"),
        ("%%\ns : 'x' %dprec 1 %dprec 2 ;", "only one `%dprec`"),
        ("%%\ns : 'x' %merge <f> %merge <f> ;", "only one `%merge`"),
        ("%%\ns : a ;\n%inline a : 'x' %dprec 1 ;", "cannot have `%dprec`"),
        ("%%\ns : 'x' %merge <f g> ;", "path of a Rust function"),
        ("%%\ns : 'x' %merge <f()> ;", "path of a Rust function"),
        ("%%\ns : 'x' %merge <fn> ;", "path of a Rust function"),
    ];
    for (grammar, message) in cases {
        let stderr = glr(grammar).run("check g.grm").failure(1);
        assert!(stderr.contains(message), "{grammar}\n{stderr}");
    }
    for path in ["f", "crate::ast::either", "::std::cmp::max", "Tree::<Vec<u8>>::either"] {
        glr(&format!("%%\ns : 'x' %merge <{path}> ;")).run("check g.grm").output();
    }
}

#[test]
fn ebnf_neither_invents_nor_hides_ambiguity() {
    let options = glr("%%\ns : 'a'? 'b' 'x' | 'a' 'b' 'y' ;");
    assert!(!options.run("check g.grm").output().contains("splits"));
    for (rule, input) in [("'a'? 'a'?", "a"), ("'a'* 'a'*", "aa"), ("('a' | 'a' 'a')+", "aa"), ("('a'?)? 'b'", "b")] {
        let stderr = glr(&format!("%%\ns : {rule} ;")).run_on("parse g.grm", input).failure(1);
        assert!(stderr.contains("this is ambiguous"), "{rule}: {stderr}");
    }
    // Precedence would end the option before every `'b'`.
    let ranked = glr("%left 'b'\n%left 'a'\n%%\ns : 'a'? 'b' 'x' | 'a' 'b' 'y' | t 'z' ;\nt : 'a' 'b' 'x' ;");
    for input in ["abx", "aby", "abxz"] {
        ranked.run_on("parse g.grm", input).output();
    }
}

#[test]
fn a_long_rule_with_options_is_merged_as_a_whole() {
    let scratch = glr(&format!("%%\ns -> u8 : {} 'b' %merge <sum> {{ 1 }} ;", "'a'? ".repeat(12)));
    scratch.run_on("parse g.grm", "aab").output();
    assert_eq!(scratch.run("generate g.grm -o -").output().matches("sum(").count(), 1);
}

#[test]
fn a_conflict_points_to_glr_only_if_no_ambiguity_shows() {
    let lists = "%%\ns : a 'x'* 'y' | b 'x'* 'z' REST ;\na : 'n' | a 'n' ;\nb : 'n' | b 'n' ;\ne : e e | 'e' ;";
    let names_glr = |rest| {
        Scratch::with("g.grm", lists.replace("REST", rest))
            .run("check g.grm")
            .failure(1)
            .contains("`%parser glr` takes")
    };
    assert!(names_glr("") && !names_glr("| e"));
}

#[test]
fn a_conflict_points_to_lookahead_before_glr() {
    let cases = [
        ("", "`%parser llk` with `%lookahead 2` takes"),
        ("%parser descent", "help: `%lookahead 2` takes"),
        ("%lookahead 1\n%parser llk", "help: `%lookahead 2` takes"),
    ];
    for (declarations, help) in cases {
        let scratch = Scratch::with("g.grm", format!("{declarations}\n%%\ns : rule* ;\nrule : 'n' ':' 'n'* ;"));
        let stderr = scratch.run("check g.grm").failure(1);
        assert!(stderr.contains(help) && !stderr.contains("glr"), "{stderr}");
    }
}

#[test]
fn bisons_directive_gives_glr_unless_the_actions_are_rust() {
    let scratch = Scratch::with("g.y", format!("%glr-parser\n{TWO_TOKENS}"));
    let run = scratch.run("check g.y");
    assert!(run.stdout.contains("(glr)") && run.stderr.contains("warning: reduce/reduce conflict"), "{run:?}");
    scratch.write("g.y", format!("%glr-parser\n%language \"rust\"\n{TWO_TOKENS}"));
    let run = scratch.run("check g.y");
    assert!(run.stdout.contains("(lalr)") && run.stderr.contains("`%parser glr` gives a GLR parser"), "{run:?}");
}

#[test]
fn glr_takes_the_automaton_of_lr_type() {
    let rules = "%%\ns : 'a' x 'c' | 'a' y 'd' | 'b' x 'd' | 'b' y 'c' ;\nx : 'e' ;\ny : 'e' ;";
    assert!(glr(rules).run("check g.grm").output().contains("splits at 2 places"));
    assert!(!glr(&format!("%define lr.type ielr\n{rules}")).run("check g.grm").output().contains("splits"));
}

#[test]
fn a_port_stays_glr() {
    let rules = "%%\ns : a %dprec 1 | b %dprec 2 | e ;\na : 'n' ;\nb : 'n' ;\ne : e e %merge <ns::pick> | 'e' ;\n";
    let scratch = Scratch::with("g.y", format!("%glr-parser\n{rules}"));
    assert!(scratch.run("import g.y -o g.grm").stderr.contains("The functions of `%merge`"));
    let port = scratch.read("g.grm");
    assert!(port.contains("\n%parser glr\n") && port.contains("fn merge_ns__pick<T>") && !port.contains("%expect"));
    assert_eq!(scratch.run("check g.grm").stderr, "");
    assert_eq!(scratch.run_on("parse g.grm --tree sexp", "n").output(), "(s (b \"n\"))\n");
    scratch.run_on("parse g.grm", "eee").output();
}
