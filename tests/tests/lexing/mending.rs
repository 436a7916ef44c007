//! Recovery and `is_incomplete()` over a scanner.

use fastrand::Rng;
use grmgen::ParserKind;
use grmgen_cli::run::lexer::Lexer;
use grmgen_cli::run::recovery::RecoveringParser;
use grmgen_cli::run::{recorder, tables};
use grmgen_cli::with_input;
use grmgen_runtime::Error;
use grmgen_tests::{descent, lalr, ll1};

use crate::analyse;

const INDENTED: &str = include_str!("../../grammars/indented.grm");

fn outline(error: &Error) -> (std::ops::Range<usize>, Vec<&'static str>, bool) {
    (error.span(), error.expected(), error.is_incomplete())
}

/// The value and the errors under each kind of parser. Each way to parse has the same first error, and loses no text.
fn recover(text: &str) -> [(Option<usize>, Vec<Error>); 3] {
    macro_rules! under {
        ($($kind:ident),*) => {[$({
            let parser = $kind::indented::ProgramParser::new();
            let (first, recovered, parsed) = (parser.parse(text).err(), parser.parse_recovering(text), parser.parse_tree(text));
            assert_eq!(recovered.errors.first().map(outline), first.as_ref().map(outline), "{text:?}");
            assert_eq!(parsed.errors.first().map(outline), first.as_ref().map(outline), "{text:?}");
            let leaves = parsed.tree.root().descendants().filter(|node| node.is_leaf());
            assert_eq!(leaves.map(|leaf| leaf.text()).collect::<String>(), text);
            (recovered.value, recovered.errors)
        }),*]};
    }
    under!(lalr, ll1, descent)
}

/// Calls `check` with the grammar under each other way to recover, as a function from a text to its errors.
fn with_other_recoveries(check: impl Fn(&str, &dyn Fn(&str) -> Vec<Error>)) {
    let panic = format!("%recovery panic\n{INDENTED}");
    let rules = format!("{INDENTED}\nstatement : error NEWLINE {{ 0 }} ;");
    for (name, grammar, kind) in
        [("panic", &panic, ParserKind::Lalr), ("panic", &panic, ParserKind::Ll1), ("rules", &rules, ParserKind::Lalr)]
    {
        let analysis = analyse(grammar, kind);
        let (lexer, parser) =
            (Lexer::of_patterns(&analysis.grammar).unwrap(), RecoveringParser::new(&analysis).unwrap());
        let loaded = tables::load(&analysis, &|_| false).unwrap();
        check(name, &|text| {
            let recovered = parser.parse(&lexer, 0, text);
            let first = with_input!(&lexer, text.into(), loaded, 0, |input| recorder::parse(
                &analysis.grammar,
                &loaded,
                0,
                input
            )
            .err());
            assert_eq!(recovered.errors.first().map(outline), first.as_ref().map(outline), "{name} on {text:?}");
            let leaves = recovered.tree.root().descendants().filter(|node| node.is_leaf());
            assert_eq!(leaves.map(|leaf| leaf.text()).collect::<String>(), text);
            recovered.errors
        });
    }
}

/// Adds the lines of a random block, each with its column.
fn block(random: &mut Rng, column: usize, lines: &mut Vec<(usize, &'static str)>) {
    for _ in 0..random.usize(1..4) {
        let shapes: [&[_]; 4] = [&["if a:"], &["if a:", "else:"], &["for to to to:"], &["try:", "finally:"]];
        if column > 8 || random.bool() {
            lines.push((column, random.choice(["pass", "x = a / b / c", "x = (/a b/,\n  1)"]).unwrap()));
            continue;
        }
        for header in random.choice(shapes).unwrap() {
            lines.push((column, header));
            block(random, column + 4, lines);
        }
    }
}

/// Programs that one line's indentation makes invalid.
fn slips(count: usize) -> Vec<String> {
    let mut random = Rng::with_seed(15);
    let slipped = std::iter::repeat_with(|| {
        let mut lines = Vec::new();
        block(&mut random, 0, &mut lines);
        let line = random.usize(..lines.len());
        lines[line].0 = lines[line].0.saturating_add_signed(random.choice([-8, -4, -2, -1, 1, 2, 4, 8]).unwrap());
        lines.iter().map(|&(column, line)| format!("{}{line}\n", " ".repeat(column))).collect::<String>()
    });
    slipped.filter(|text| lalr::indented::parse(text).is_err()).take(count).collect()
}

#[test]
fn a_wrong_indent_has_its_own_message_and_keeps_the_value() {
    let (between, mixed) =
        ("this indentation matches no outer block", "tabs and spaces are mixed inconsistently in this indentation");
    let cases = [
        ("  pass\npass\n", "unexpected indent", 0..2),
        ("if a:\n  pass\n    pass\n  pass\n", "unexpected indent", 13..17),
        ("pass\n    if a:\n    pass\nelse:\n    pass\n", "unexpected indent", 5..9),
        ("if a:\n    pass\n  pass\n    pass\n", between, 15..17),
        ("if a:\n    pass\n  else:\n    pass\n", between, 15..17),
        ("if a:\npass\n  pass\nelse:\n  pass\n", "expected an indented block", 6..6),
        ("if a:\n  try:\n    pass\nfinally:\n    pass\n", "unexpected dedent: the block cannot end here", 22..22),
        ("if a:\n\tpass\n        pass\n        pass\n", mixed, 12..20),
    ];
    for (text, message, span) in cases {
        for (value, errors) in recover(text) {
            let errors: Vec<_> = errors.iter().map(|error| (error.to_string(), error.span())).collect();
            assert_eq!(
                (value, errors),
                (Some(text.matches("pass").count()), vec![(message.into(), span.clone())]),
                "{text:?}"
            );
        }
        with_other_recoveries(|name, errors| assert_eq!(errors(text).len(), 1, "{name} on {text:?}"));
    }
}

#[test]
fn one_slip_is_one_error() {
    for text in slips(200) {
        assert_eq!(recover(&text).map(|(_, errors)| errors.len()), [1; 3], "{text}");
    }
}

#[test]
fn separate_faults_are_one_error_each() {
    let faults = [
        "x = (a\n",
        "x = a)\n",
        "x = 'a\n",
        "x = ('a)\n",
        "  pass\n",
        "x = a / / b\n",
        "if a\n  pass\n",
        "if a:\npass\n",
    ];
    for (first, second) in faults.iter().flat_map(|first| faults.map(|second| (first, second))) {
        let text = format!("pass\n{first}y = /a/\nif b:\n  pass\npass\n{second}y = a / b / c\npass\n");
        assert_eq!(recover(&text).map(|(_, errors)| errors.len()), [2; 3], "{text:?}");
    }
    with_other_recoveries(|name, errors| {
        for fault in faults {
            let text = format!("pass\n{fault}y = /a/\nif b:\n  pass\npass\nx = = 1\npass\n");
            let found = errors(&text);
            assert_eq!(
                (found.len(), found.last().unwrap().span().start),
                (2, text.len() - 9),
                "{name} on {text:?}: {found:?}"
            );
        }
    });
    for text in ["if a:\n  x = ((a, [=[ b ]]\n", "if a:\n  x = (a /* /* */\n"] {
        assert_eq!(recover(text).map(|(_, errors)| errors.len()), [1; 3], "{text:?}");
    }
}

#[test]
fn a_token_is_lexed_for_the_place_where_it_ends_up() {
    let cases = [
        ("x /a b/\npass\n", "missing `=` before regex `/a b/`"),
        ("x = ) a /b/ c\npass\n", "unexpected `)`"),
        ("x = (a\npass\npass\n", "missing `)` before `pass`"),
        ("iff to:\n  pass\n", "unexpected `to` after `iff`; did you mean `if`?"),
        ("if a\n  pass\n", "missing `:` before end of line"),
    ];
    for (text, message) in cases {
        for (value, errors) in recover(text) {
            assert_eq!(errors.iter().map(Error::to_string).collect::<Vec<_>>(), [message]);
            assert!(value.is_some(), "{text:?}");
        }
    }
}

#[test]
fn recovery_ends_on_any_text() {
    let pieces = [
        "\n", "\n", "\n  ", "\n    ", "\n\t", "if a:", "else:", "try:", "finally", "pass", "x = ", "to ", "for ", "(",
        ")", "/", "a", " ", "1", "'", ":", "?", "/*", "*/", "[[", "]]",
    ];
    let mut random = Rng::with_seed(16);
    let texts: Vec<String> =
        (0..30).map(|_| (0..random.usize(1..10)).map(|_| random.choice(pieces).unwrap()).collect()).collect();
    let broken = texts.iter().filter(|text| !recover(text)[0].1.is_empty()).count();
    with_other_recoveries(|_, errors| assert_eq!(texts.iter().filter(|text| !errors(text).is_empty()).count(), broken));
    assert!(broken > 20);
}

#[test]
fn input_is_incomplete_if_a_continuation_mends_it() {
    let words = [
        "", "f", "or", "ass", "ss", "s", "ry", "y", "lse", "se", "e", "inally", "nally", "ally", "lly", "ly", "o", "r",
    ];
    let closers = ["'", "a/", "*/", " */", " */ */", "/", "/ */", "* */", "]]", "]=]", "[]]", "[]=]", "]"];
    let rests = [
        "",
        "=a",
        "a",
        ")",
        "a)",
        ":\n    pass",
        " a:\n    pass",
        " to a:\n    pass",
        " a to a:\n    pass",
        "\n    pass",
    ];
    let ends = ["", "\nfinally:\n pass"];
    let sentences = [
        "x = (a / 1, /a b/)\n",
        "if 'a':\n  x = [=[a]=]\nelse:\n  pass\n",
        "for to to 1: /* /* a */ */\n  pass\n",
        "try:\n  pass\nfinally:\n  pass\n",
    ];
    let (mut random, mut counts) = (Rng::with_seed(17), [0; 2]);
    for _ in 0..80 {
        let sentence = random.choice(sentences).unwrap();
        let mut text = sentence[..random.usize(1..sentence.len())].to_owned();
        text += random.choice(["", "", "", "\n", "'a", " [[", " /", " /* a", " 1", " t", "\n ", ")"]).unwrap();
        let Err(error) = lalr::indented::parse(&text) else { continue };
        let tails = words
            .iter()
            .chain(&closers)
            .flat_map(|tail| rests.iter().flat_map(move |rest| ends.map(|end| format!("{tail}{rest}{end}"))));
        let mended = tails.into_iter().find(|more| lalr::indented::parse(&format!("{text}{more}")).is_ok());
        assert_eq!(error.is_incomplete(), mended.is_some(), "{text:?} and {mended:?}");
        counts[usize::from(error.is_incomplete())] += 1;
    }
    assert!(counts.iter().all(|&count| count > 10), "{counts:?}");
}
