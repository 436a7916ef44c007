//! `grmgen import`.

use crate::bison::cases;
use crate::program::Scratch;

/// The report's rules and states, less what only types decide.
fn automaton(scratch: &Scratch, name: &str) -> Vec<String> {
    let xml = scratch.run(&format!("report {name} --format xml")).output().replace("$@", "@");
    let lines = xml.lines().filter(|line| !line.contains("<filename>"));
    lines.map(|line| line.split(" symbol-number").next().unwrap().to_owned()).collect()
}

#[test]
fn a_port_has_the_same_automaton_and_generates() {
    let ours = [
        (
            "pairs.y".to_owned(),
            b"%token A 'a' B 300 'b'\n%type <i> 'z'\n%%\ns: A 'a' { /* $1 */ } <t>{ x /y; } B;".to_vec(),
        ),
        (
            "one_line.y".to_owned(),
            b"%{ /* c */ %} %union { int i; } %token <i> A %% s: A { a; /* b */ } | s s %% int c;".to_vec(),
        ),
    ];
    for (name, grammar) in
        cases("agree").into_iter().chain(cases("accept")).chain(ours).filter(|(name, _)| name.ends_with(".y"))
    {
        let scratch = Scratch::with(&name, grammar);
        scratch.run(&format!("import {name} -o port.grm")).output();
        assert_eq!(automaton(&scratch, "port.grm"), automaton(&scratch, &name), "{}", scratch.read("port.grm"));
        assert_eq!(scratch.run("generate port.grm").status, 0, "{}", scratch.read("port.grm"));
    }
}

#[test]
fn the_examples_first_step_is_current() {
    let scratch = Scratch::with("inventory.y", include_str!("../../../../examples/from-bison/inventory.y"));
    assert!(scratch.run("import inventory.y").stderr.contains("Left to port:\n- The lexer"));
    scratch.write("inventory.l", include_str!("../../../../examples/from-bison/inventory.l"));
    let run = scratch.run("import inventory.y --lexer inventory.l");
    assert!(run.stderr.ends_with("Ported 7 of 7 lexer rules in full.\n"), "{}", run.stderr);
    assert_eq!(run.output(), include_str!("../../../../examples/from-bison/src/imported.grm"));

    scratch.write("inventory.grm", include_str!("../../../../examples/from-bison/src/inventory.grm"));
    let states = |name| {
        automaton(&scratch, name).into_iter().skip_while(|line| !line.contains("<automaton>")).collect::<Vec<_>>()
    };
    assert_eq!(states("inventory.grm"), states("inventory.y"));
}

#[test]
fn import_and_rewrite_keep_all_of_the_lexer() {
    let kept = [
        "%input bytes",
        "%lexer-state { depth: usize }",
        "%param { limit: usize }",
        r#"%skip COMMENT /\/\*/ %until "*/" %nested"#,
        r#"%invalid /^0[0-9]+/ "leading zero""#,
        r#"%token LONG /\[(=*)\[/ %until "]" $1 "]""#,
        r"%token N /[0-9]+(?![a-z])/ %scan { check($text, limit) }",
        r"%token NEWLINE /\n/",
        "%token BIG",
        "%layout NEWLINE INDENT DEDENT '(' ')'",
        "%contextual \"if\"",
    ];
    let rules = "s : s item | item ;\nitem : LONG | N | BIG | \"if\" NEWLINE INDENT s DEDENT | '(' s ')' ;";
    let epilogue = "fn check(_: &[u8], _: usize) {}";
    let scratch =
        Scratch::with("g.y", format!("%language \"rust\"\n{}\n%%\n{rules}\n%%\n{epilogue}\n", kept.join("\n")));
    for command in ["import g.y", "rewrite g.y"] {
        let text = scratch.run(command).output();
        assert!(kept.iter().chain([&epilogue]).all(|line| text.contains(line)), "{text}");
        scratch.write("again.grm", text);
        scratch.run("check again.grm").output();
    }
}

#[test]
fn import_and_rewrite_keep_generics_and_patterns() {
    let kept = [
        "%{ use crate::{Kw, Tok}; %}",
        "%token-type <Tok<'input>>",
        "%generics <B: Builder<'input>>",
        "%param { out: &mut impl Write }",
        "%token \"if\" => Keyword(Kw::If)",
        "%token <u8> N => Number { value: $, .. }",
    ];
    let scratch = Scratch::with("g.y", format!("%language \"rust\"\n{}\n%%\ns : s \"if\" N | N ;\n", kept.join("\n")));
    for command in ["import g.y", "rewrite g.y"] {
        let text = scratch.run(command).output();
        assert!(kept.iter().all(|line| text.contains(line)), "{text}");
        scratch.write("again.grm", text);
        scratch.run("check again.grm").output();
    }
}
