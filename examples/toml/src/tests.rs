use crate::datetime::{Date, Datetime, Time};
use crate::document::Document;
use crate::parse;
use crate::value::Value;

grmgen_runtime::include_parser!(ll1, "ll1/toml.rs");
grmgen_runtime::include_parser!(descent, "descent/toml.rs");

const DOCUMENT: &str = r#"# Each kind of line and value.
1.5 = 1.5
true = [[true], [ # comment
  0xff, -inf,
]]
2024-02-29 = 2024-02-29 23:59:60.5+01:00
[a.'b c']
d = { e.f = "\u00e9", g = {} }
[[h]]
i = """
one \
  line"""
[[h]]
[a]
j = '''it's'''
"#;

fn assert_value(text: &str, expected: Value) {
    assert_eq!(parse(&format!("k = {text}")).unwrap().entries["k"], expected, "{text}");
}

#[test]
fn what_looks_like_a_value_is_a_key_where_one_can_stand() {
    let quoted = "'1'.'5' = 1.5\n'true' = [ [true] ]\n'2024-01-01' = 1\n'inf' = inf";
    assert_eq!(parse("1.5 = 1.5\ntrue = [[true]]\n2024-01-01 = 1\ninf = inf").unwrap(), parse(quoted).unwrap());
}

#[test]
fn scalars_have_their_values() {
    assert_value("-9_223_372_036_854_775_808", Value::Integer(i64::MIN));
    assert_value("[0xf_F, 0o17, 0b11]", Value::Array([255, 15, 3].map(Value::Integer).into()));
    assert_value("+1_0.5e-1", Value::Float(1.05));
    assert_value(r#""\t\"\U0001F600""#, Value::String("\t\"😀".into()));
    assert_value("\"\"\"\na \\ \r\n\n b\"\"\"\"\"", Value::String("a b\"\"".into()));
    assert_value(r"''''\n'''", Value::String(r"'\n".into()));
    let date = Some(Date { year: 2000, month: 2, day: 29 });
    let time = Some(Time { hour: 7, minute: 8, second: 9, nanosecond: 250_000_000 });
    assert_value("2000-02-29t07:08:09.25-01:30", Value::Datetime(Datetime { date, time, offset_minutes: Some(-90) }));
    assert_value("2000-02-29", Value::Datetime(Datetime { date, time: None, offset_minutes: None }));
    assert_value("07:08:09.2500000009", Value::Datetime(Datetime { date: None, time, offset_minutes: None }));
}

#[test]
fn headers_and_dots_build_tables() {
    for (source, inline) in [
        ("\u{feff}[a.b]\nc = 1\n[a]\nd.e = 2\nd.f = 3\n[a.d.g]", "a = { b = { c = 1 }, d = { e = 2, f = 3, g = {} } }"),
        ("[[a]]\n[a.b]\n[[a]]\nc = 1\n[[a.d]]", "a = [{ b = {} }, { c = 1, d = [{}] }]"),
    ] {
        assert_eq!(parse(source).unwrap(), parse(inline).unwrap());
    }
}

#[test]
fn nothing_is_defined_twice() {
    let pairs = ["a = 1\n'a' = 2", "a = 1\na.b = 2", "a = {}\na.b = 1", "x = { a = 1, a = 2 }", "[x.a]\n[x]\na.b = 1"];
    let headers = ["[a]\n[a]", "a.b = 1\n[a]", "a = {}\n[a.b]", "a = []\n[[a]]", "a = [{}]\n[[a]]", "[[a]]\n[a]"];
    for source in [&pairs[..], &headers, &["[a]\n[[a]]"]].concat() {
        let report = parse(source).unwrap_err().render("f", source);
        assert!(report.contains("\"a\" is already defined"), "{report}");
        assert!(report.contains(&format!("f:{}:", source.lines().count())), "{report}");
    }
}

#[test]
fn refuses_what_the_specification_does() {
    let numbers = ["01", "1_", "1.", ".5", "0x", "+0x1", "9223372036854775808", "True"];
    let dates = ["1900-02-29", "2024-13-01", "24:00:00", "07:08", "2024-01-01T00:00:00+24:00"];
    let strings = [r#""\x41""#, r#""\ud800""#, "'a\u{7f}'", "'a\nb'", r#""""a"""""""#, r#""""\ a""""#];
    let others = ["", "\n1", "1 k2 = 2", "[,]", "{ a = 1, }", "{\n}", "1 # \0", "1\r", "1\n[[a] ]"];
    for text in [&numbers[..], &dates, &strings, &others].concat() {
        assert!(parse(&format!("k = {text}")).is_err(), "{text:?}");
    }
}

#[test]
fn takes_any_depth() {
    let source = format!("{}a = {}1{}", "a.".repeat(50_000), "[{k=".repeat(50_000), "}]".repeat(50_000));
    assert_eq!(parse(&source).unwrap().entries.len(), 1);
    assert!(parse(&source[..source.len() - 1]).unwrap_err().is_incomplete());
}

#[test]
fn each_kind_of_parser_gives_the_same() {
    assert_eq!(parse(DOCUMENT).unwrap().entries.len(), 5);
    let report = |error: crate::syntax::Error| (error.span(), error.to_string());
    for at in 0..DOCUMENT.len() {
        for source in [DOCUMENT[..at].to_owned(), [&DOCUMENT[..at], &DOCUMENT[at + 1..]].concat()] {
            let expected = parse(&source).map_err(report);
            let (mut first, mut second) = (Document::default(), Document::default());
            assert_eq!(ll1::parse(&source, &mut first).map(|()| first.finish()).map_err(report), expected);
            assert_eq!(descent::parse(&source, &mut second).map(|()| second.finish()).map_err(report), expected);
        }
    }
}
