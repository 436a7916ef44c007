//! Our compiled parsers against Bison's compiled C parsers. `.ci/run` installs Bison and runs these.
//!
//! Both log each token that they fetch and each action that they run, so the logs also show that
//! lookahead is fetched at the same moments.

use std::cell::RefCell;
use std::fs;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use grmgen::ParserKind;
use grmgen_runtime::{ErrorKind, Recovered};

use crate::random;

type Log = RefCell<Vec<String>>;

const C_PROLOGUE: &str = r#"%{
#include <stdio.h>
#define note(log, action) printf("r%d ", action)
static char line[4096], errors[16384];
static int fetched, length;
static int yylex(void) {
    if (fetched && line[fetched - 1] == '\n') return 0;
    if (line[fetched++] == '\n') { printf("end "); return 0; }
    printf("t%d ", fetched - 1);
    return line[fetched - 1];
}
static void yyerror(const char *message) { length += sprintf(errors + length, "e%d ", fetched - 1); }
%}
"#;

const C_EPILOGUE: &str = r#"%%
int main(void) {
    while (fgets(line, sizeof line, stdin)) {
        fetched = length = errors[0] = 0;
        int failed = yyparse();
        printf("%s%s\n", errors, failed ? "failed" : "accepted");
    }
}
"#;

fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn bisons_logs(grammar: &str, lr_type: &str, inputs: &[String]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let shared: String = grammar
        .lines()
        .filter(|line| !["%param", "%code", "%recovery"].iter().any(|ours| line.starts_with(ours)))
        .map(|line| format!("{line}\n"))
        .collect();
    fs::write(folder.path().join("g.y"), format!("{C_PROLOGUE}{shared}{C_EPILOGUE}")).unwrap();
    fs::write(folder.path().join("inputs"), inputs.join("\n") + "\n").unwrap();
    run(Command::new("bison").arg(format!("-Flr.type={lr_type}")).args(["-o", "g.c", "g.y"]).current_dir(&folder));
    run(Command::new("cc").args(["-o", "parser", "g.c"]).current_dir(&folder));
    run(Command::new(folder.path().join("parser")).stdin(fs::File::open(folder.path().join("inputs")).unwrap()))
}

/// Logs each fetch from `tokens`.
fn logged<'a, T>(
    log: &'a Log,
    mut tokens: impl Iterator<Item = (usize, T, usize)> + 'a,
) -> impl Iterator<Item = (usize, T, usize)> + 'a {
    std::iter::from_fn(move || {
        let token = tokens.next();
        log.borrow_mut().push(token.as_ref().map_or("end".to_owned(), |(start, ..)| format!("t{start}")));
        token
    })
}

fn compare(name: &str, lr_type: &str, parse: impl Fn(&str, &Log) -> Recovered<()>) {
    let text = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("grammars/{name}.grm"))).unwrap();
    let grammar = random::analyse(&text, ParserKind::Lalr).unwrap().grammar;
    let mut random = Rng::with_seed(5);
    let mut input = || -> String {
        random::input(&mut random, &grammar, 24)
            .iter()
            .filter_map(|&token| grammar.tokens[token].label.as_deref())
            .collect()
    };
    let repeats = if name == "yacc_operators" { 1 } else { 2 };
    let inputs: Vec<String> = (0..4_000).map(|_| (0..repeats).map(|_| input()).collect()).collect();

    let logs = bisons_logs(&text, lr_type, &inputs);
    assert_eq!(logs.lines().count(), inputs.len());
    let mut valid = 0;
    for (input, theirs) in inputs.iter().zip(logs.lines()) {
        let log = Log::default();
        let recovered = parse(input, &log);
        let mut ours = log.into_inner();
        // Bison reports nothing for `YYERROR` and `YYABORT`.
        let reported =
            recovered.errors.iter().filter(|error| !matches!(error.kind(), ErrorKind::Raised | ErrorKind::Aborted));
        ours.extend(reported.map(|error| format!("e{}", error.span().start)));
        ours.push(if recovered.value.is_some() { "accepted" } else { "failed" }.to_owned());
        assert_eq!(ours.join(" "), theirs, "on {input:?}");
        valid += usize::from(recovered.errors.is_empty());
    }
    assert!((300..3_700).contains(&valid), "{valid} inputs were valid");
}

macro_rules! comparisons {
    ($($test:ident: $kind:ident :: $grammar:ident :: $parser:ident as $lr_type:literal;)*) => {$(
        #[test]
        #[ignore = "needs Bison and a C compiler"]
        fn $test() {
            use grmgen_tests::$kind::$grammar;
            compare(stringify!($grammar), $lr_type, |text, log| {
                $grammar::$parser::new().parse_tokens_recovering(logged(log, $grammar::tokenize(text).map(Result::unwrap)), log)
            });
        }
    )*};
}

comparisons! {
    precedence_and_mid_rule_actions: lalr::yacc_operators::StatementParser as "lalr";
    error_rules: lalr::yacc_errors::ProgramParser as "lalr";
    error_rules_in_canonical_lr: lr1::yacc_errors::ProgramParser as "canonical-lr";
    actions_that_steer_recovery: lalr::yacc_controls::LinesParser as "lalr";
    actions_that_steer_recovery_in_canonical_lr: lr1::yacc_controls::LinesParser as "canonical-lr";
}
