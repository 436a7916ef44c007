//! Our compiled GLR parsers against Bison's, on grammars with `%dprec` and `%merge`. `.ci/run` installs Bison.
//!
//! Bison merges values in whatever order its stacks happen to meet, at times only further up the tree, and it can
//! give one tree twice. So a value is a set of trees, with a bit for the hash of each, and merging is their union.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use fastrand::Rng;
use grmgen::{Config, ParserKind};

use crate::random;
use crate::user_crate::UserCrate;

const INPUTS: usize = 2_000;
/// Bison's time grows exponentially.
const LONGEST_INPUT: usize = 13;

/// Declarations, and a rule on each line. Each rule gets an action that hashes its number and its values.
const GRAMMARS: [(&str, &str); 5] = [
    // A declaration or a cast.
    (
        "%right '='\n%left '+'",
        "s :\ns : s t\nt : e ';' %dprec 1\nt : d %dprec 2\ne : 'i'\ne : 'T' '(' e ')'\ne : e '+' e\ne : e '=' e\n\
         d : 'T' r ';'\nd : 'T' r '=' e ';'\nr : 'i'\nr : '(' r ')'",
    ),
    // Operators, of which precedence settles only some.
    (
        "%left '*'",
        "s : s '+' s %merge <join>\ns : s '*' s %merge <join>\ns : '-' s %merge <join>\ns : '(' s ')'\ns : 'i'",
    ),
    // The dangling `else`, and lists with empty parts.
    (
        "",
        "s : 'f' s %dprec 2\ns : 'f' s 'e' s %dprec 1 %merge <join>\ns : '[' l l ']' %merge <join>\ns : 'x'\nl :\nl : l s",
    ),
    // Ranks between readings, and merges within a rank. Ranked rules do not nest in an ambiguity here, as Bison then
    // keeps some trees that `%dprec` rules out.
    (
        "",
        "s : t\ns : s ';' t\nt : a %dprec 2 %merge <join>\nt : b %dprec 2 %merge <join>\nt : c %dprec 1\n\
         a : 'x'\na : a 'x'\na : '(' s ')'\nb : 'x' 'x'\nb : 'y' b\nb : '(' t ')'\nc : 'x'\nc : 'y'\nc : 'y' c\nc : 'x' c",
    ),
    // An ambiguity that is left, unless `%dprec` rules out all that holds it.
    ("", "s : a '!' %dprec 1\ns : b '!' %dprec 2\ns : a '?'\na : a a\na : 'x'\na : 'y'\nb : 'x'\nb : b 'x'"),
];

const C_PROLOGUE: &str = r#"%{
#include <stdio.h>
#define YYSTYPE unsigned long long
static char line[256];
static int fetched;
static int yylex(void) { return line[fetched++] == '\n' ? 0 : line[fetched - 1]; }
static void yyerror(const char *message) { printf("%s at %d\n", message, fetched - 1); }
static YYSTYPE part(YYSTYPE left, YYSTYPE right) {
    YYSTYPE set = 0;
    for (int x = 0; x < 61; x++)
        for (int y = 0; y < 61; y++) set |= (left >> x & right >> y & 1) << (5 * x + 7 * y) % 61;
    return set;
}
static YYSTYPE join(YYSTYPE one, YYSTYPE other) { return one | other; }
%}
%glr-parser
"#;

const C_EPILOGUE: &str = "%%\nint main(void) { while (fgets(line, sizeof line, stdin)) fetched = 0, yyparse(); }\n";

const PROGRAM: &str = r#"
fn part(left: u64, right: u64) -> u64 {
    let bits = |set: u64| (0..61).filter(move |bit| set >> bit & 1 == 1);
    bits(left).flat_map(|x| bits(right).map(move |y| 1 << ((5 * x + 7 * y) % 61))).fold(0, join)
}
fn join(one: u64, other: u64) -> u64 { one | other }
fn print(inputs: &str, parse: fn(&str) -> Result<u64, grmgen_runtime::Error>) {
    for text in inputs.lines() {
        match parse(text) {
            Ok(value) => println!("{value}"),
            Err(error) if error.kind() == grmgen_runtime::ErrorKind::Ambiguous => println!("syntax is ambiguous"),
            Err(error) => println!("syntax error at {}", error.span().start),
        }
    }
}
"#;

/// `action` is given a rule's head, the rest of it, and an expression that is both C and Rust.
fn with_actions(rules: &str, action: fn(&str, &str, &str) -> String) -> String {
    let rule = |(rule, number): (&str, u32)| {
        let (head, rest) = rule.split_once(':').unwrap();
        let symbols = rest.split_whitespace().take_while(|word| !word.starts_with('%')).zip(1..);
        let values = symbols.filter(|(word, _)| !word.starts_with('\''));
        let value = values.fold((1 << number).to_string(), |value, (_, at)| format!("part({value}, ${at})"));
        action(head, rest, &value)
    };
    rules.lines().zip(1..).map(rule).collect()
}

fn bisons_answers(user: &UserCrate, declarations: &str, rules: &str, inputs: &str) -> String {
    let rules = with_actions(rules, |head, rest, value| format!("{head}:{rest} {{ $$ = {value}; }} ;\n"));
    // Without `END`, this rule would print before a syntax error.
    let top = r#"top : s END { printf("%llu\n", $1); YYACCEPT; } ;"#;
    user.write("g.y", &format!("{C_PROLOGUE}%token END 0\n{declarations}\n%%\n{top}\n{rules}{C_EPILOGUE}"));
    let run = |command: &mut Command| {
        let output = command.current_dir(user.path("")).output().unwrap();
        assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    run(Command::new("bison").args(["-o", "g.c", "g.y"]));
    run(Command::new("cc").args(["-o", "parser", "g.c"]));
    run(Command::new(user.path("parser")).stdin(fs::File::open(user.path(inputs)).unwrap()))
}

#[test]
#[ignore = "needs Bison and a C compiler"]
fn dprec_and_merge_give_the_results_of_bison() {
    let (user, mut random) = (UserCrate::new("glr-bison", "2024"), Rng::with_seed(17));
    let (mut modules, mut runs, mut cases) = (String::new(), String::new(), Vec::new());
    for (number, (declarations, rules)) in GRAMMARS.into_iter().enumerate() {
        let ours = with_actions(rules, |head, rest, value| format!("{head} -> u64 :{rest} {{ {value} }} ;\n"));
        let text = format!("%{{\nuse crate::*;\n%}}\n{declarations}\n%%\n{ours}");
        let grammar = random::analyse(&text, ParserKind::Glr).unwrap().grammar;
        let input = |_| {
            let tokens = random::input(&mut random, &grammar, LONGEST_INPUT);
            tokens.iter().filter_map(|&token| grammar.tokens[token].label.as_deref()).chain(["\n"]).collect()
        };
        let (inputs, file): (BTreeSet<String>, _) = ((0..INPUTS).map(input).collect(), format!("src/{number}.txt"));
        user.write(&file, &inputs.iter().map(String::as_str).collect::<String>());
        let answers = bisons_answers(&user, declarations, rules, &file);
        assert_eq!(answers.lines().count(), inputs.len());
        let valid = answers.lines().filter(|answer| !answer.starts_with("syntax")).count();
        assert!(valid >= 10 && valid + 10 <= inputs.len(), "{valid} inputs of grammar {number} are valid");
        cases.extend(inputs.into_iter().zip(answers.lines()).map(|(input, answer)| (number, input, answer.to_owned())));

        let parser = Config::new().parser(ParserKind::Glr).generate("g.grm", &text).unwrap();
        user.write(&format!("src/g{number}.rs"), parser.code());
        modules += &format!("mod g{number};\n");
        runs += &format!("print(include_str!(\"{number}.txt\"), g{number}::parse);\n");
    }
    let program = format!("{modules}{PROGRAM}fn main() {{\n{runs}}}");
    let output = user.write("src/main.rs", &program).compile_and_run().output();
    assert_eq!(output.lines().count(), cases.len());
    assert!(output.lines().filter(|&ours| ours == "syntax is ambiguous").count() >= 10);
    for (ours, (number, input, theirs)) in output.lines().zip(cases) {
        // Bison places an ambiguity at the token that it had reached, and we at the text that is ambiguous.
        let theirs = if theirs.starts_with("syntax is ambiguous") { "syntax is ambiguous" } else { &theirs };
        // Bison stops at an ambiguity, and we go on to find that the input is no sentence at all.
        let is_found_later =
            theirs == "syntax is ambiguous" && ours.starts_with("syntax error") && !is_sentence(&input);
        assert!(ours == theirs || is_found_later, "grammar {number} on {input:?}: {ours}, but Bison: {theirs}");
    }
}

/// Of the last grammar, as no other is left ambiguous.
fn is_sentence(input: &str) -> bool {
    let letters = input.trim_end().strip_suffix(['!', '?']);
    letters.is_some_and(|letters| !letters.is_empty() && letters.chars().all(|letter| "xy".contains(letter)))
}
