//! `grmgen generate` and `grmgen check`.

use std::fs;

use crate::program::Scratch;

const GRAMMAR: &str = "// café\n%token ID /[a-zé]+/\n%%\ns -> usize : ID {\n\t$1.len()\n} ;\n";

#[test]
fn check_tells_whether_the_output_is_current() {
    let scratch = Scratch::with("g.grm", GRAMMAR);
    assert!(scratch.run("generate g.grm -o g.rs --check").failure(1).contains("does not exist"));
    scratch.run("generate g.grm -o g.rs").output();
    assert_eq!(scratch.read("g.rs"), scratch.run("generate g.grm").output());
    scratch.run("generate g.grm -o g.rs --check").output();
    assert!(scratch.run("generate g.grm -o g.rs --check --parser ll1").failure(1).contains("out of date"));
}

#[test]
fn no_lines_leaves_out_the_places_in_the_grammar() {
    let scratch = Scratch::with("g.grm", format!("%{{\nuse a;\nuse b;\n%}}\n{GRAMMAR}%%\nfn f() {{}}\n"));
    assert!(scratch.run("generate g.grm").output().contains("use a; // g.grm:2\n"));
    for command in ["generate g.grm --no-lines", "g.grm -l"] {
        let code = scratch.run(command).output();
        assert!(code.contains("use a;\nuse b;\n") && code.contains("fn f() {}\n") && !code.contains("g.grm:"));
    }
}

#[test]
fn the_output_is_written_only_on_success_and_only_if_it_differs() {
    let scratch = Scratch::with("g.grm", GRAMMAR);
    scratch.run("generate g.grm -o out/g.rs").output();
    let state = || (scratch.read("out/g.rs"), fs::metadata(scratch.path("out/g.rs")).unwrap().modified().unwrap());
    let before = state();
    scratch.run("generate g.grm -o out/g.rs").output();
    scratch.write("g.grm", "%%\ns : nope ;");
    assert!(scratch.run("generate g.grm -o out/g.rs").failure(1).contains("--> g.grm:2:5"));
    assert_eq!(state(), before);
    assert_eq!(fs::read_dir(scratch.path("out")).unwrap().count(), 1);
}

#[test]
fn usage_and_io_failures_exit_with_2() {
    let scratch = Scratch::with("g.grm", GRAMMAR);
    assert!(scratch.run("check absent.grm").failure(2).contains("cannot read `absent.grm`"));
    assert!(scratch.run("check g.grm --parser peg").failure(2).contains("lalr"));
    assert!(scratch.run("generate g.grm -o ./g.grm").failure(2).contains("is the input"));
    assert_eq!(scratch.read("g.grm"), GRAMMAR);
}

#[test]
fn every_run_in_every_folder_gives_the_same_bytes() {
    let grammar = include_str!("../../../../examples/calc/src/calc.grm");
    let scratch = Scratch::with("a/g.grm", grammar);
    scratch.write("b/c/g.grm", grammar);
    let first = scratch.run("generate a/g.grm").output();
    for _ in 0..10 {
        assert_eq!(scratch.run("generate b/c/g.grm").output(), first);
        assert_eq!(
            scratch.command().arg("generate").arg(scratch.path("a/g.grm")).output().unwrap().stdout,
            first.as_bytes()
        );
    }
}

#[test]
fn files_as_people_save_them_give_the_same_bytes() {
    let clean = Scratch::with("g.grm", GRAMMAR).run("generate g.grm").output();
    let marked = format!("\u{feff}{GRAMMAR}");
    let saved: [Vec<u8>; 7] = [
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        GRAMMAR.chars().map(|character| character as u8).collect(),
        GRAMMAR.replace('\n', "\r\n").into(),
        GRAMMAR.replace('\n', "\r").into(),
        GRAMMAR.trim_end().replace(" : ", "\t:\t").into(),
    ];
    for bytes in saved {
        assert_eq!(Scratch::with("g.grm", &bytes).run("generate g.grm").output(), clean, "{bytes:?}");
    }
}

#[test]
fn paths_may_hold_spaces_and_any_letters() {
    let scratch = Scratch::with("my földer/grüße 1.grm", GRAMMAR);
    let run = scratch.command().args(["generate", "my földer/grüße 1.grm", "-o", "new földer/ü.rs"]).output().unwrap();
    assert!(run.status.success());
    let clean = Scratch::with("g.grm", GRAMMAR).run("generate g.grm").output();
    assert_eq!(scratch.read("new földer/ü.rs"), clean.replace("g.grm", "grüße 1.grm"));
}
