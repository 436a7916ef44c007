//! A scanner takes a bounded number of steps for each byte, and no call stack.

use grmgen::ParserKind;
use grmgen_cli::run::lexer::Lexer;
use grmgen_cli::run::{Event, recorder, tables};
use grmgen_cli::with_input;
use grmgen_runtime::v1::Lazy;
use grmgen_tests::support::count_steps;

use crate::analyse;

/// A scan may read two blocks of 64 bytes in vain, and is made twice if its first result is of no use.
const MOST_STEPS_FOR_A_BYTE: usize = 4 * 64;
const REPEATS: usize = 10_000;
const COMMENTS: &str = r#"%skip / / %skip /\/\*/ %until "*/" %nested %% s : 'x'* ;"#;

/// Parses on a small stack, lexes whatever is left, and checks the steps. Gives the number of tokens, or the error.
fn run(grammar: &str, text: &str, most_for_a_byte: usize) -> Result<usize, String> {
    let analysis = analyse(grammar, ParserKind::Lalr);
    let (grammar, loaded) = (&analysis.grammar, tables::load(&analysis, &|_| false).unwrap());
    let lexer = Lexer::of_patterns(grammar).unwrap();
    let check = || {
        let (parsed, (_, steps)) = with_input!(&lexer, text.into(), loaded, 0, |input| {
            let mut input = input;
            (recorder::parse(grammar, &loaded, 0, Lazy(&mut input)), count_steps(input))
        });
        assert!((text.len()..most_for_a_byte * text.len()).contains(&steps), "{steps} steps on {text:.20}");
        Ok(parsed.map_err(|error| format!("{error:?}"))?.into_iter().filter(|&event| event == Event::Shift).count())
    };
    let small = std::thread::Builder::new().stack_size(128 * 1024);
    std::thread::scope(|scope| small.spawn_scoped(scope, check).unwrap().join().unwrap())
}

#[test]
fn a_million_nested_comments() {
    let text = format!("x{}{}x", "/*".repeat(1_000_000), " */".repeat(1_000_000));
    assert_eq!(run(COMMENTS, &text, 4), Ok(2));
}

#[test]
fn an_unclosed_comment_again_and_again() {
    let (text, error) = ("x /* ".repeat(100_000), "`/*` is never closed by `*/` at bytes 2..4");
    for grammar in [COMMENTS, &COMMENTS.replace("%nested", "")] {
        assert_eq!(run(grammar, &text, 4).unwrap_err(), error);
    }
}

#[test]
fn ten_thousand_levels_of_indentation() {
    const LEVELS: usize = 10_000;
    // A tab for eight columns would be inconsistent, so the text is 50 MB.
    let text: String = (0..=LEVELS).map(|level| " ".repeat(level) + "x\n").collect();
    let grammar = r"%skip / +/ %token NL /\n/ %layout NL IN OUT %% s : 'x' NL | 'x' NL IN s OUT ;";
    assert_eq!(run(grammar, &text, 3), Ok(2 * (LEVELS + 1) + 2 * LEVELS));
}

#[test]
fn a_closer_of_several_brackets_closes_one() {
    let grammar = r"%token NL /\n/ %layout NL IN OUT '(' ')' '[' ')' %% s : e NL ; e : '(' e* ')' | '[' e* ')' ;";
    assert_eq!(run(grammar, "([)\n())\n", 3), Ok(7));
}

#[test]
fn context_behind_a_deep_stack_or_many_empty_rules() {
    // Whether `ab` fits is known only at the bottom of the list, and after twelve empty rules.
    let (empty, list) = ("e ".repeat(12), "list : 'a' list | %empty ; e : %empty ;");
    let grammar = format!(r#"%contextual "ab" %% s : '!' list {empty} "ab" | '?' list {empty} 'b' ; {list}"#);
    for length in [0, 1, 20, 40, REPEATS] {
        let rest = "a".repeat(length) + "ab";
        assert_eq!(run(&grammar, &format!("!{rest}"), MOST_STEPS_FOR_A_BYTE), Ok(length + 2));
        assert_eq!(run(&grammar, &format!("?{rest}"), MOST_STEPS_FOR_A_BYTE), Ok(length + 3));
    }
}

#[test]
fn look_aheads_without_bound() {
    for (pattern, end) in [("a(?=a*b)", ""), ("a(?=a*b)", "b"), ("a(?!a*b)", "b"), ("a(?!a*b)", ""), ("a+(?=c)", "b")] {
        let grammar = format!("%token X /{pattern}/ %token A /[ab]/ %% s : (X | A)* ;");
        let text = "a".repeat(REPEATS) + end;
        assert_eq!(run(&grammar, &text, MOST_STEPS_FOR_A_BYTE), Ok(text.len()), "{pattern}");
    }
}

#[test]
fn a_long_contextual_token_that_is_refused_at_every_byte() {
    // Under the second, scans come to a block in one of two states.
    for pattern in ["a+", "(aa)+"] {
        let grammar = format!("%token LONG /{pattern}/ %contextual LONG %% s : '!' LONG | 'a'* ;");
        assert_eq!(run(&grammar, &"a".repeat(REPEATS), MOST_STEPS_FOR_A_BYTE), Ok(REPEATS));
    }
}

#[test]
fn long_closers_that_nearly_match() {
    let (level, lower) = ("=".repeat(REPEATS), "=".repeat(REPEATS - 1));
    for nested in ["", "%nested"] {
        let grammar = format!(r#"%token LONG /\[(=*)\[/ %until $1 "]" {nested} %% s : LONG ;"#);
        let text = format!("[{level}[{}{}]", format!("[{lower}]").repeat(10), level.repeat(10));
        assert_eq!(run(&grammar, &text, 4), Ok(1));
    }
}

#[test]
fn a_long_closer_that_nearly_matches_around_short_nested_ones() {
    let (grammar, group) = (r#"%token LONG /<([ab]*)>|a/ %until $1 "b" %nested %% s : LONG ;"#, "ab".repeat(REPEATS));
    assert_eq!(run(grammar, &format!("<{group}>{}b", group.repeat(4)), 4), Ok(1));
}
