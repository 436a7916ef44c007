//! Grammars of several files.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use grmgen::pipeline;
use grmgen::source::{self, Diagnostics, Source, Style};
use grmgen::syntax::{self, Loader};

struct Memory(HashMap<PathBuf, String>);

impl Loader for Memory {
    fn identify(&mut self, path: &Path) -> Result<PathBuf, String> {
        Ok(path.to_owned())
    }

    /// Takes the file away, so that reading it twice fails.
    fn read(&mut self, path: &Path) -> Result<String, String> {
        self.0.remove(path).ok_or_else(|| "no such file".to_owned())
    }
}

/// The first file is the root.
fn load(files: &[(&str, &str)]) -> Source {
    let others = files[1..].iter().map(|&(path, text)| (path.into(), text.to_owned()));
    syntax::load(Path::new(files[0].0), files[0].1, &mut Memory(others.collect()))
}

fn check(source: &Source) -> (Diagnostics, String) {
    let mut diagnostics = Diagnostics::default();
    pipeline::analyse(source, &Default::default(), &mut diagnostics);
    let report = source::render(&diagnostics, source, Style::Plain).replace('\\', "/");
    (diagnostics, report)
}

#[test]
fn declarations_go_in_place_and_rules_go_last() {
    let split = load(&[
        (
            "g/main.grm",
            "%left '+'\n%include \"lib/e.grm\"\n%include \"lib/t.grm\"\n%left '^'\n%token W /[a-z]+/\n%%\ns : e | W ;",
        ),
        ("g/lib/e.grm", "%include \"t.grm\"\n%left '*'\n%%\ne : e '+' e | e '*' e | e '^' e | X ;\n%%\nfn f() {}"),
        ("g/lib/t.grm", "%token X /x+/ // no rules, and no line end"),
    ]);
    let whole = "%left '+' %token X /x+/ %left '*' %left '^' %token W /[a-z]+/
        %% s : e | W ; e : e '+' e | e '*' e | e '^' e | X ; %% fn f() {}";
    let describe = |source: &Source| {
        assert_eq!(check(source).1, "");
        let grammar = pipeline::build_tables(source, &Default::default(), &mut Default::default()).unwrap().grammar;
        let tokens: Vec<_> = grammar.tokens.iter().map(|token| (&token.name, token.precedence)).collect();
        let rules: Vec<_> = grammar.productions.iter().map(|production| &production.text).collect();
        let lexer: Vec<_> = grammar.lexicon.rules.iter().map(|rule| rule.token).collect();
        let code: Vec<_> = grammar.settings.code().into_iter().map(|span| source.slice(span).trim()).collect();
        format!("{tokens:?} {rules:?} {lexer:?} {code:?}")
    };
    let flattened = syntax::read(&split, &mut Default::default()).flattened(&split);
    assert_eq!(describe(&split), describe(&Source::new("g.grm", whole)));
    assert_eq!(describe(&split), describe(&Source::new("g.grm", &flattened)));
}

#[test]
fn messages_name_the_file_of_each_place() {
    let report = check(&load(&[("a.grm", "%left A\n%include \"b.grm\"\n%% s : A ;"), ("b.grm", "\n\n%right A")])).1;
    assert!(report.contains("--> b.grm:3:8") && report.contains("::: a.grm:1:7"), "{report}");
    let report = check(&load(&[
        ("a.grm", "%include \"b.grm\"\n%include \"c.grm\"\n%% s : ;"),
        ("b.grm", "%{"),
        ("c.grm", "%{ %}"),
    ]))
    .1;
    assert!(report.contains("no closing `%}`") && report.contains("b.grm:1:1"), "{report}");
}

#[test]
fn a_failed_include_is_the_only_error() {
    let root = ("a.grm", "%include \"b.grm\"\n%% s : e ;");
    let cases = [
        (load(&[root]), "cannot read `b.grm`: no such file", "a.grm:1:10"),
        (load(&[root, ("b.grm", "\n%include \"a.grm\"")]), "`a.grm` -> `b.grm` -> `a.grm`", "b.grm:2:10"),
        (Source::new(root.0, root.1), "given as text", "a.grm:1:10"),
        (load(&[("a.grm", "%% s : ;\n%include \"b.grm\"")]), "belongs before the `%%`", "a.grm:2:10"),
    ];
    for (source, message, place) in cases {
        let (diagnostics, report) = check(&source);
        assert!(diagnostics.sorted().len() == 1 && report.contains(message) && report.contains(place), "{report}");
    }
}

#[test]
fn advice_edits_the_included_file() {
    let source = load(&[("a.grm", "%include \"b.grm\"\n%% s : p 'x' 'y' | 'a' 'x' 'z' ;"), ("b.grm", "%%\np : 'a' ;")]);
    let (diagnostics, report) = check(&source);
    let cured = source.edited(&diagnostics.sorted()[0].fixes.first().expect(&report).edits);
    assert_eq!(cured.slice(cured.files()[1].span), "%%\n%inline p : 'a' ;");
    assert_eq!(check(&cured).1, "");
}

#[test]
fn an_included_file_gets_its_own_parser_only_with_a_start() {
    let folder = tempfile::tempdir().unwrap();
    let (src, out) = (folder.path().join("src"), folder.path().join("out"));
    fs::create_dir_all(src.join("lib")).unwrap();
    let process = || grmgen::Config::new().source_dir(&src).out_dir(&out).process();
    fs::write(src.join("main.grm"), "%start s\n%include \"lib/e.grm\"\n%include \"lib/../lib/e.grm\"\n%% s : e ';' ;")
        .unwrap();
    let utf16 = "\u{feff}%%\r\n\r\ne -> u8 : 'é' { 7 } ;".encode_utf16().flat_map(u16::to_le_bytes);
    fs::write(src.join("lib/e.grm"), utf16.collect::<Vec<_>>()).unwrap();
    process().unwrap();
    assert!(fs::read_to_string(out.join("main.rs")).unwrap().contains("// lib/e.grm:3"));
    assert!(!out.join("lib/e.rs").exists());

    fs::write(src.join("lib/e.grm"), "%start e %% e : 'e' ;").unwrap();
    process().unwrap();
    assert!(out.join("lib/e.rs").exists());

    fs::write(src.join("main.grm"), "%include \"lib/e.grm\" %% s : e ;").unwrap();
    fs::write(src.join("lib/e.grm"), "%include \"../main.grm\" %% e : 'e' ;").unwrap();
    assert!(process().unwrap_err().to_string().contains("includes itself"));
}

/// Runs itself again as a build script, to see what that prints.
#[test]
fn cargo_watches_included_files_even_if_they_are_missing() {
    if let Some(grammar) = std::env::var_os("GRMGEN_TEST_GRAMMAR") {
        assert!(grmgen::Config::new().grammar(grammar).process().is_err());
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::write(path("a.grm"), "%include \"b.grm\" %% s : ;").unwrap();
    fs::write(path("b.grm"), "%include \"missing.grm\"").unwrap();
    let run = std::process::Command::new(std::env::current_exe().unwrap())
        .args(["cargo_watches_included_files", "--nocapture"])
        .envs([("GRMGEN_TEST_GRAMMAR", path("a.grm")), ("OUT_DIR", path("out")), ("TARGET", "any".into())])
        .output()
        .unwrap();
    let printed = String::from_utf8(run.stdout).unwrap();
    assert!(run.status.success(), "{printed}");
    for name in ["a.grm", "b.grm", "missing.grm"] {
        assert!(printed.contains(&format!("cargo::rerun-if-changed={}\n", path(name).display())), "{printed}");
    }
}
