//! Compiles random lexers, and compares them with trying each pattern on each prefix by the regex crate.

use std::fmt::Write;

use fastrand::Rng;
use grmgen::Config;
use regex::Regex;

use crate::user_crate::UserCrate;

const LEXERS: usize = 24;
const TEXTS: usize = 400;
const ATOMS: [&str; 11] = ["a", "b", "0", r"\.", "é", "[ab]", "[a-c0]", "[a-cA-C]", "[aé]", "[^a ]", r"(\.0|b)"];
const LITERALS: [&str; 12] = ["a", "ab", "abc", "ba", "cab", "a0", "b.", ".", "..", "+", "+é", "aaaaaaa"];
const PIECES: [&str; 16] =
    ["a", "a", "b", "c", "A", "B", "0", ".", "+", "é", " ", " ", "ab", "abc", "aaaaaaa", "bbbbbbbbbbb"];

/// Prints each token up to the first error, a line for each text.
const PROGRAM: &str = r#"
macro_rules! show {
    ($lexer:ident) => {
        for text in include_str!("texts.txt").lines() {
            for token in $lexer::tokenize(text) {
                match token {
                    Ok((start, token, end)) => print!("{} {start}..{end}, ", &format!("{token:?}")[..2]),
                    Err(error) => { print!("error {}", error.span().start); break }
                }
            }
            println!();
        }
    };
}
"#;

struct Rule {
    /// None for `%skip`.
    token: Option<String>,
    whole: Regex,
}

fn pattern(random: &mut Rng) -> String {
    let mut part = |repeats: &[&str]| random.choice(ATOMS).unwrap().to_owned() + random.choice(repeats).unwrap();
    let parts = [part(&["", "", "+"]), part(&["", "*", "*", "+", "?"]), part(&["", "?", "+", "{1,20}"])];
    parts[..random.usize(1..=3)].concat()
}

/// A grammar, and its rules from the one that wins a tie.
fn lexer(random: &mut Rng) -> (String, Vec<Rule>) {
    let is_any_case = random.u8(..3) == 0;
    let mut grammar = String::from(if is_any_case { "%case-insensitive\n" } else { "" });
    if random.bool() {
        grammar += "%skip /#/ %push other\n%skip /#/ %in other %pop\n";
    }
    let mut literals = LITERALS;
    random.shuffle(&mut literals);
    let flags = if is_any_case { "(?i)" } else { "" };
    let mut matchers: Vec<_> =
        literals[..4].iter().map(|text| (format!("\"{text}\""), format!("{flags}{}", regex::escape(text)))).collect();
    let mut patterns: Vec<_> = (0..4).map(|_| pattern(random)).collect();
    patterns.extend(["[a-cA-C][a-cA-C0]*", "[^ #]"].map(String::from).into_iter().filter(|_| random.u8(..4) > 0));
    matchers.extend(patterns.into_iter().map(|pattern| (format!("/{pattern}/"), pattern)));

    let whole = |pattern: &str| Regex::new(&format!("^(?:{pattern})$")).unwrap();
    let mut rules = Vec::new();
    for (index, (written, pattern)) in matchers.iter().enumerate() {
        let token = (index < 4 || random.u8(..8) > 0).then(|| format!("T{index}"));
        writeln!(grammar, "{} {written}", token.as_ref().map_or("%skip".into(), |name| format!("%token {name}")))
            .unwrap();
        rules.push(Rule { token, whole: whole(pattern) });
    }
    rules.push(Rule { token: None, whole: whole(" +") });
    let tokens: Vec<_> = rules.iter().filter_map(|rule| rule.token.as_deref()).collect();
    (format!("{grammar}%skip / +/\n%%\ns : {} ;", tokens.join(" | ")), rules)
}

fn expected(rules: &[Rule], text: &str) -> String {
    let (mut line, mut start) = (String::new(), 0);
    while start < text.len() {
        let mut ends = (start + 1..=text.len()).rev().filter(|&end| text.is_char_boundary(end));
        let winner = |end| Some((rules.iter().find(|rule| rule.whole.is_match(&text[start..end]))?, end));
        let Some((rule, end)) = ends.find_map(winner) else { return format!("{line}error {start}") };
        line.extend(rule.token.as_ref().map(|token| format!("{token} {start}..{end}, ")));
        start = end;
    }
    line
}

#[test]
fn shortcuts_scouts_and_keyword_lookups_give_the_longest_match() {
    let (user, mut random) = (UserCrate::new("lexers", "2024"), Rng::with_seed(8));
    let texts: Vec<String> =
        (0..TEXTS).map(|_| (0..random.usize(1..12)).map(|_| random.choice(PIECES).unwrap()).collect()).collect();
    let (mut main, mut lexers, mut code) = (String::new(), Vec::new(), String::new());
    for number in 0..LEXERS {
        let (grammar, rules) = lexer(&mut random);
        let parser = Config::new().generate("g.grm", &grammar).unwrap();
        user.write(&format!("src/lexer{number}.rs"), parser.code());
        writeln!(main, "#[path = \"lexer{number}.rs\"] mod lexer{number}; show!(lexer{number});").unwrap();
        code += parser.code();
        lexers.push((grammar, rules));
    }
    for feature in [
        "__rt::run(",
        "__rt::run_to(",
        "continue 'again_",
        "break 'to_",
        "__rt::keyword_slot(",
        "__rt::match_with_memo(",
        "fn needs_tables(",
    ] {
        assert!(code.contains(feature), "no lexer has {feature}");
    }
    user.write("src/texts.txt", &(texts.join("\n") + "\n"));
    let output = user.write("src/main.rs", &format!("{PROGRAM}fn main() {{\n{main}}}")).compile_and_run().output();
    let mut lines = output.lines();
    for (grammar, rules) in &lexers {
        for text in &texts {
            assert_eq!(lines.next(), Some(expected(rules, text).as_str()), "on {text:?} by\n{grammar}");
        }
    }
}
