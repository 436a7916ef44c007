//! Grammars that are huge in one way each.

use crate::program::Scratch;

fn numbered(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

#[track_caller]
fn assert_refused(grammar: &str, reason: &str) {
    let report = Scratch::with("g.grm", grammar).run("generate g.grm").failure(1);
    assert!(report.contains(reason) && report.contains("g.grm:"), "{report:.2000}");
    assert!(report.len() < 100_000, "{} bytes of messages", report.len());
}

#[test]
fn a_file_past_the_limit() {
    assert_refused(&format!("%%\ns : 'a' ;{}", "\n".repeat(16 << 20)), "larger than 16 MiB");
}

#[test]
fn deep_nesting_in_rules_and_patterns() {
    let nested = |open: &str, close: &str| format!("{}'a'{}", open.repeat(100_000), close.repeat(100_000));
    for rule in [nested("(", ")"), nested("", "?"), nested("list<", ", ','>")] {
        assert_refused(&format!("%%\ns : {rule} ;"), "nested more than 64 deep");
    }
    assert_refused(&format!("%token A /{}/\n%%\ns : A ;", nested("(", ")")), "64");
}

#[test]
fn deep_nesting_in_rust_is_no_limit() {
    let action = format!("{}{}", "{(".repeat(50_000), ")}".repeat(50_000));
    let code = Scratch::with("g.grm", format!("%%\ns : 'a' {{ {action} }} ;")).run("generate g.grm").output();
    assert!(code.contains(&action));
}

#[test]
fn expansions_that_explode() {
    let doubling = numbered(40, |level| format!("%inline n{level} : n{next} n{next} ;\n", next = level + 1));
    assert_refused(&format!("%%\ns : n0 ;\n{doubling}n40 : 'a' ;"), "symbols");
    assert_refused(&format!("%%\ns : {} ;\n%inline c : 'a' | 'b' ;", "c ".repeat(40)), "more than");
    let instances =
        numbered(30, |level| format!("p{level}<X> : p{next}<(X 'a')> | p{next}<(X 'b')> ;\n", next = level + 1));
    assert_refused(&format!("%%\ns : p0<'x'> ;\n{instances}p30<X> : X ;"), "instances");
}

#[test]
fn a_lexer_that_explodes() {
    assert_refused("%token A /[ab]{1000}{1000}/\n%%\ns : A ;", "too large");
}

#[test]
fn long_chains_of_rules_take_no_call_stack() {
    let chain = numbered(20_000, |link| format!("n{link} : n{} 'a' ;\n", link + 1));
    let scratch = Scratch::with("g.grm", format!("%%\n{chain}n20000 : 'b' ;"));
    for parser in ["lalr", "ll1"] {
        let input = format!("b{}", "a".repeat(20_000));
        let tree = scratch.run_on(&format!("parse g.grm --parser {parser} --tree sexp"), input).output();
        assert_eq!(tree.matches('(').count(), 20_001);
    }
}

/// Work that is quadratic in these sizes takes gigabytes.
#[cfg(target_os = "linux")]
#[test]
fn long_rules_and_many_operators_take_little_memory() {
    let tokens = |count| numbered(count, |token| format!(" T{token}"));
    let levels = numbered(200, |level| format!("%left T{level}\n"));
    let operators = numbered(200, |level| format!("| e T{level} e "));
    for (grammar, commands) in [
        (
            format!("%%\ns : {} ;", "'a' ".repeat(8_000)),
            &["check", "generate", "generate --parser ll1", "generate --parser descent"][..],
        ),
        (format!("%%\ns : {} ;", "'a' { f() } ".repeat(4_000)), &["generate"]),
        (format!("%token {}\n%%\ns : {} ;", tokens(60_000), tokens(60_000)), &["check"]),
        (format!("{levels}%%\ne : 'n' {operators};"), &["check"]),
    ] {
        let scratch = Scratch::with("g.grm", &grammar);
        for command in commands {
            let script = format!("ulimit -v 300000; exec \"$0\" {command} g.grm");
            let mut shell = std::process::Command::new("sh");
            shell.args(["-c", &script, env!("CARGO_BIN_EXE_grmgen")]).current_dir(scratch.path(""));
            let run = shell.output().unwrap();
            assert!(run.status.success() && run.stdout.len() < 5_000_000, "{command} on {grammar:.60}");
            assert!(*command != "check" || !String::from_utf8_lossy(&run.stdout).contains("unknown"), "{grammar:.60}");
        }
    }
}

#[test]
fn a_class_that_takes_too_many_steps_is_unknown() {
    // Factoring unrolls each pair of lists until it reaches its limits.
    let choices = numbered(100, |n| format!("s : T{n} p{n} ; p{n} : x{n} | y{n} ;\n"));
    let pairs = numbered(100, |n| {
        format!("x{n} : '(' x{n} ')' | '[' x{n} ']' | 'x' ; y{n} : '(' y{n} ')' | '[' y{n} ']' | 'y' ;\n")
    });
    let grammar = format!("%token {}\n%%\n{choices}{pairs}", numbered(100, |n| format!(" T{n}")));
    let report = Scratch::with("g.grm", grammar).run("check g.grm").output();
    assert!(report.contains("after rewriting: unknown") && report.contains("LALR(1): yes"), "{report}");
}

#[test]
fn a_large_yacc_grammar_pays_for_no_advice() {
    let has_help = |name: &str, parser: &str, length: usize| {
        let grammar = format!("%%\ns : e | {} ;\ne : e '+' e | 'n' ;", numbered(length, |_| "x ".to_owned()));
        let choices = ('A'..='Z').map(|letter| format!("x : '{letter}' ;\n")).collect::<String>();
        let run = Scratch::with(name, grammar + &choices).run(&format!("{name} --parser {parser} -fsyntax-only"));
        assert!(run.stderr.contains("conflict on '+'"), "{}", run.stderr);
        run.stderr.contains("`%left '+'` would reduce")
    };
    assert!(has_help("g.y", "ielr", 10) && has_help("g.y", "lalr", 2_500) && has_help("g.grm", "ielr", 2_500));
    assert!(!has_help("g.y", "ielr", 2_500));
}

#[test]
fn help_inlines_only_a_few_rules() {
    let messages = |count| {
        let rules = numbered(count, |n| format!("s : x{n} 'b' \"t{n}\" ; x{n} : 'a' ;\n"));
        Scratch::with("g.grm", format!("%%\n{rules}")).run("check g.grm").failure(1)
    };
    assert!(messages(8).contains("put the choice off with `%inline x0`, "));
    assert!(!messages(9).contains("%inline"));
}

#[cfg(unix)]
#[test]
fn a_run_that_is_killed_while_writing_leaves_the_old_output_whole() {
    let scratch = Scratch::with("g.grm", "%%\ns : 'a' ;");
    scratch.write("g.rs", "old");
    // The system ends the program when a file passes this size, which is far less than a parser's.
    let script = "ulimit -f 1; exec \"$0\" generate g.grm -o g.rs";
    let mut shell = std::process::Command::new("sh");
    let run = shell.args(["-c", script, env!("CARGO_BIN_EXE_grmgen")]).current_dir(scratch.path("")).output().unwrap();
    assert!(!run.status.success());
    assert_eq!(scratch.read("g.rs"), "old");
}
