//! Python 3.11's `ast.parse` gives the same verdict on each source here.

use crate::syntax::{ModuleParser, NodeKind, parse};

fn assert_valid(sources: &[&str]) {
    for source in sources {
        parse(source).unwrap_or_else(|error| panic!("{}", error.render("f", source)));
    }
}

fn assert_invalid(sources: &[&str]) {
    for source in sources {
        assert!(parse(source).is_err(), "{source:?}");
    }
}

fn count(source: &str, kind: NodeKind) -> usize {
    let parsed = ModuleParser::new().parse_tree(source);
    assert!(parsed.errors.is_empty(), "{source:?}");
    parsed.tree.root().descendants().filter(|node| node.kind() == kind).count()
}

#[test]
fn match_is_a_keyword_only_in_its_statement() {
    for source in ["match(x)", "match[x]: int = 1", "match = 1", "match -x", "match not in x", "match({1:\n case})"] {
        assert_eq!(count(source, NodeKind::MatchStatement), 0, "{source}");
    }
    for subject in ["-x", "(a, b)", "[x]", "*a, b", "not x", "match", ".5", "((((a, # (\n '):'))))", "\\\n x"] {
        let source = format!("match(x)\nmatch {subject}: # c\n  case case: match, _ = case\n  case _: case(_)");
        assert_eq!(count(&source, NodeKind::MatchStatement), 1, "{source}");
        assert_eq!(count(&source, NodeKind::CaseBlock), 2, "{source}");
    }
    assert_valid(&["match '''\n'(''', '\\'#':\n  case 1: pass", &"match(x);".repeat(20_000)]);
    assert_invalid(&["match x: pass", "match x:\n  pass", "match *a:\n  case 1: pass", "case 1: pass"]);
}

#[test]
fn patterns() {
    let case = |pattern| format!("match x:\n  case {pattern}: pass");
    for pattern in ["-1 + 2j | 'a' 'b' | a.b as c", "[a, *_], (), (b,)", "{1: _, a.b: c, **d}", "C(a, _=1) if a"] {
        assert_valid(&[&case(pattern)]);
    }
    for pattern in ["1 + 2", "*a", "a as _", "{a: 1}", "{**a, 1: b}", "C(a=1, b)", "_.a"] {
        assert_invalid(&[&case(pattern)]);
    }
}

#[test]
fn indentation_makes_blocks() {
    assert_eq!(count("if a:\n\tif b:\n\t\tc = (1,\n2)\n\n  # comment\nelse: d; e", NodeKind::INDENT), 2);
    assert_valid(&["", "if a:\r\n  b \\\r\n+ 1\r\n"]);
    assert_invalid(&[" a", "if a:\nb", "if a:\n    b\n  c", "if a:\n\tb\n        c", "a = (1", "a \\\n"]);
}

#[test]
fn statements() {
    assert_valid(&[
        "with (a as b, c, d as e.f,): pass",
        "with (a, b as c): pass",
        "with (a, b) as c, (d): pass",
        "try: a\nexcept* E as e: b\nelse: c\nfinally: d",
        "from ... import (a as b, c,); import a.b as c",
        "@a.b(c)\nasync def f(a, b=1, /, c=2, *d: *T, e, **f) -> int:\n  async for x, in await y: yield",
    ]);
    assert_invalid(&["with (*a, b as c): pass", "with (a as b) as c: pass", "try: a", "from a import b,"]);
    assert_invalid(&["try: a\nexcept E: b\nexcept* F: c", "try: a\nexcept*: b"]);
}

#[test]
fn targets() {
    assert_valid(&["a, (b, *c), [d.e, f[0]] = g = *h, i", "(a): int", "a.b += yield", "del (a, [b]), c", "() = a"]);
    assert_invalid(&["f() = 1", "a, 1 = b", "a + b = c", "a, b += 1", "[a]: int", "del (*a,)", "for 1 in a: pass"]);
}

#[test]
fn arguments_and_parameters() {
    assert_valid(&["f(a, b := 1, c=2, *d, **e, g=3)", "f(x for x in y)", "lambda a=1, *, b: 0"]);
    assert_invalid(&["f(a=1, b)", "f(**a, *b)", "f(**a, b)", "f(x for x in y, 1)", "f(a.b=1)"]);
    for parameters in ["a=1, b", "/", "a, /, /", "*a, /", "*", "*, **a", "*a, *b", "**a, b", "a: int"] {
        assert_invalid(&[&format!("lambda {parameters}: 0")]);
    }
}

#[test]
fn expressions() {
    assert_valid(&[
        "[y := 1, *a]",
        "a[b:c, ::2, *d]",
        "{**a, 1: 2}",
        "-a ** -b if not c is not d else e",
        "é = 1if a else 2",
    ]);
    assert_valid(&["0_0, 1_0.e-1j, 0XfF, 09.5", r"rb'\x' b'\u', f'{a}' '\N{EM DASH}\\x'", "'''a''b\n'''"]);
    assert_invalid(&["a := 1", "(*a)", "[*a for a in b]", "a == not b", "await -a", "a ? b"]);
    assert_invalid(&["01", "1_", "0b2", "'a\nb'", "'''a''", "'a' b'b'", "b'é'", r"'\x4'", r"'\U00110000'"]);
}
