//! On random lexers and text, `grmgen lex` on the import gives the tokens of flex's compiled scanner.
//!
//! `GRMGEN_FUZZ=FIRST..END` runs other seeds.

mod lexers;
mod patterns;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Output};

use fastrand::Rng;
use lexers::{FEATURE_COUNT, Feature, Lexer};
use serde_json::Value;

const GRMGEN: &str = env!("CARGO_BIN_EXE_grmgen");

/// A name, a start and an end.
type Token = (String, usize, usize);

#[derive(Debug, Default)]
struct Coverage {
    lexers: u64,
    tokens: usize,
    matches: BTreeMap<Feature, usize>,
}

/// Its standard input is the file `input`.
fn run(folder: &Path, program: impl AsRef<Path>, arguments: &str) -> Output {
    let mut command = Command::new(program.as_ref());
    command.args(arguments.split_whitespace()).current_dir(folder).stdin(File::open(folder.join("input")).unwrap());
    command.output().unwrap_or_else(|error| panic!("{}: {error}", program.as_ref().display()))
}

fn succeed(folder: &Path, program: &str, arguments: &str) -> Result<String, String> {
    let output = run(folder, program, arguments);
    let messages = String::from_utf8_lossy(&output.stderr).into_owned();
    if output.status.success() { Ok(messages) } else { Err(format!("`{program} {arguments}` failed:\n{messages}")) }
}

/// The tokens, and the offset where the scanner stopped.
fn flex_tokens(folder: &Path, lexer: &Lexer, input: &[u8], coverage: &mut Coverage) -> (Vec<Token>, usize) {
    let output = run(folder, folder.join("scanner"), "");
    assert!(output.status.success(), "{}", lexer.text);
    let (mut tokens, mut stop) = (Vec::new(), input.len());
    for line in String::from_utf8(output.stdout).unwrap().lines() {
        let words: Vec<_> = line.split(' ').collect();
        let number = |position: usize| words[position].parse::<usize>().unwrap();
        match words[0] {
            "token" => tokens.push((words[1].to_owned(), number(2), number(3))),
            "stop" => stop = number(1),
            _ => {
                for feature in lexer.features(number(1), number(2), &input[number(3)..number(4)]) {
                    *coverage.matches.entry(feature).or_default() += 1;
                }
            }
        }
    }
    coverage.tokens += tokens.len();
    (tokens, stop)
}

fn our_tokens(folder: &Path) -> Result<Vec<Token>, String> {
    let output = run(folder, GRMGEN, "lex port.grm input --format json");
    let tokens: Vec<Value> =
        serde_json::from_slice(&output.stdout).map_err(|_| String::from_utf8_lossy(&output.stderr).into_owned())?;
    let offset = |token: &Value, side: usize| token["span"][side].as_u64().unwrap() as usize;
    // A token that has become a literal is listed by its text.
    let port = fs::read_to_string(folder.join("port.grm")).unwrap();
    let name = |token: &Value| {
        let listed = token["token"].as_str().unwrap();
        let mut declarations = port.lines().filter_map(|line| line.strip_prefix("%token ")?.split_once(' '));
        declarations.find(|(_, rest)| rest.starts_with(listed)).map_or(listed, |(name, _)| name).to_owned()
    };
    let token = |token: &Value| (name(token), offset(token, 0), offset(token, 1));
    Ok(tokens.iter().map(token).collect())
}

fn compare(random: &mut Rng, lexer: &Lexer, folder: &Path, coverage: &mut Coverage) -> Result<(), String> {
    for (name, text) in [("scan.l", lexer.text.as_str()), ("gram.y", &lexers::grammar()), ("input", "")] {
        fs::write(folder.join(name), text).unwrap();
    }
    if succeed(folder, "flex", "-o scanner.c scan.l")?.contains("dangerous trailing context") {
        return Ok(());
    }
    succeed(folder, "cc", "-w -o scanner scanner.c")?;
    let summary = succeed(folder, GRMGEN, "import gram.y --lexer scan.l -o port.grm")?;
    if !summary.contains(&format!("{0} of {0} ", lexer.rules.len())) {
        return Err(format!("not ported in full:\n{summary}"));
    }
    succeed(folder, GRMGEN, "check port.grm")?;
    coverage.lexers += 1;
    for _ in 0..3 {
        let input = lexer.input(random);
        fs::write(folder.join("input"), &input).unwrap();
        let (expected, stop) = flex_tokens(folder, lexer, &input, coverage);
        let mut found = our_tokens(folder)?;
        found.retain(|(_, start, _)| *start < stop);
        if let Some(at) = (0..found.len().max(expected.len())).find(|&at| found.get(at) != expected.get(at)) {
            let (expected, found) = (expected.get(at), found.get(at));
            let start = expected.iter().chain(&found).map(|token| token.1).min().unwrap();
            let (before, after) = (input[..start].escape_ascii(), input[start..].escape_ascii());
            return Err(format!("flex has {expected:?}, and we have {found:?}, after\n{before}\nand before\n{after}"));
        }
    }
    Ok(())
}

#[test]
#[ignore = "needs flex and a C compiler"]
fn imported_lexers_give_the_tokens_of_flex() {
    let seeds = std::env::var("GRMGEN_FUZZ").unwrap_or_else(|_| "0..70".to_owned());
    let (first, end) = seeds.split_once("..").expect("GRMGEN_FUZZ is FIRST..END");
    let seeds = first.parse().unwrap()..end.parse::<u64>().unwrap();
    let (mut coverage, mut failed) = (Coverage::default(), Vec::new());
    for seed in seeds.clone() {
        let (mut random, folder) = (Rng::with_seed(seed), tempfile::tempdir().unwrap());
        let lexer = Lexer::new(&mut random);
        if let Err(fault) = compare(&mut random, &lexer, folder.path(), &mut coverage) {
            eprintln!("seed {seed}, in {}: {fault}\n", folder.keep().display());
            failed.push(seed);
        }
    }
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
    println!("{coverage:?}");
    assert!(coverage.lexers * 10 >= (seeds.end - seeds.start) * 8, "{coverage:?}");
    assert!(coverage.tokens as u64 > coverage.lexers * 40, "{coverage:?}");
    let covered = coverage.matches.values().filter(|&&matches| matches >= 20).count();
    assert_eq!(covered, FEATURE_COUNT, "{coverage:?}");
}
