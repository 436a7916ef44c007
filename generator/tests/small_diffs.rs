//! A small edit to a grammar makes a small change to a parser that is checked in.

use grmgen::{Config, ParserKind};

const LANG: &str = include_str!("../../examples/lang/src/lang.grm");
const KINDS: [ParserKind; 3] = [ParserKind::Lalr, ParserKind::Ll1, ParserKind::Descent];
const MOST_CHANGED_LINES: usize = 40;

fn generate(kind: ParserKind, grammar: &str) -> String {
    Config::new().parser(kind).line_comments(false).generate("lang.grm", grammar).unwrap().code().to_owned()
}

fn lines_before_tables(code: &str) -> Vec<&str> {
    let (code, tables) = code.split_once("\n// Tables: ").expect("the tables start at a comment");
    assert!(!tables.contains("\nimpl"), "there is code among the tables");
    code.lines().collect()
}

/// The lines that the shortest diff removes and adds.
fn changed_lines(old: &[&str], new: &[&str]) -> usize {
    // By number of new lines: their longest common subsequence with the old lines so far.
    let mut common = vec![0; new.len() + 1];
    for line in old {
        let mut diagonal = 0;
        for (at, other) in new.iter().enumerate() {
            let longest = if line == other { diagonal + 1 } else { common[at].max(common[at + 1]) };
            diagonal = std::mem::replace(&mut common[at + 1], longest);
        }
    }
    old.len() + new.len() - 2 * common[new.len()]
}

#[test]
fn a_new_comment_changes_no_line() {
    for kind in KINDS {
        let code = generate(kind, &format!("// A new comment.\n{LANG}"));
        assert!(code == generate(kind, LANG), "{kind}");
        assert!(!code.contains("lang.grm:") && !code.contains("// \n"), "{kind}");
    }
}

#[test]
fn a_new_statement_with_a_new_keyword_changes_few_lines() {
    let statement = "\"assert\" expr ';' { Statement::Evaluate($expr) }\n";
    let start = LANG.find(": \"fn\" NAME").unwrap();
    let end = start + LANG[start..].find("\n    ;").unwrap();
    let later = LANG[start..end].match_indices("\n    | ").map(|(at, _)| start + at).chain([end]);
    let mut edited: Vec<_> = later.map(|at| format!("{}\n    | {statement}{}", &LANG[..at], &LANG[at..])).collect();
    edited.push(format!("{}: {statement}    |{}", &LANG[..start], &LANG[start + 1..]));
    assert_eq!(edited.len(), 9);

    for kind in KINDS {
        let old = generate(kind, LANG);
        let changes = |grammar: &String| {
            changed_lines(&lines_before_tables(&old), &lines_before_tables(&generate(kind, grammar)))
        };
        let counts: Vec<_> = edited.iter().map(changes).collect();
        assert!(counts.iter().all(|count| (1..=MOST_CHANGED_LINES).contains(count)), "{kind}: {counts:?}");
    }
}

#[test]
fn descent_reads_like_a_parser_written_by_hand() {
    let code = generate(ParserKind::Descent, LANG);
    let start = code.find("    // program\n    fn parse_program").unwrap();
    let functions = &code[start..start + code[start..].find("\n}").unwrap()];
    let count = functions.matches("\n    fn ").count();
    assert!((7..=12).contains(&count), "{count} functions");
    assert!(functions.lines().count() <= 400, "{} lines", functions.lines().count());
    assert_eq!(functions.matches("__token::PLUS if level").count(), 1, "one loop takes all operators");

    // The only numbers are levels of precedence: in a guard, or as the last argument of a call for an operand.
    for line in functions.lines() {
        let words: Vec<_> =
            line.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|it| !it.is_empty()).collect();
        for at in (0..words.len()).filter(|&at| words[at].parse::<u32>().is_ok()) {
            let is_argument = at + 1 == words.len() && line.contains("self.parse_expr");
            assert!(is_argument || at > 0 && words[at - 1] == "level", "{line}");
        }
    }
}

#[test]
fn actions_use_the_names_that_the_user_wrote() {
    let code = generate(ParserKind::Lalr, LANG);
    assert!(code.contains("{ Statement::If(expr, yes, no) }"));
    assert!(code.contains("{ Statement::Assign(name, name_span.range(), expr) }"));
    assert!(code.contains("fn reduce_statement_while(&mut self)") && code.contains("), reduce_statement_while()),"));
}
