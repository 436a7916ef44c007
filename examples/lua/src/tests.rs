use crate::ast::{BinaryOp, Expr, List, Statement, Suffix};
use crate::{parse, syntax};

grmgen_runtime::include_parser!(ll1, "ll1/lua.rs");
grmgen_runtime::include_parser!(descent, "descent/lua.rs");

const PROGRAM: &[u8] = b"#!/usr/bin/env lua
local t <const>, u = { 1, 0x.8p1; k = 'v\\65', [2] = [==[\xff]]]==], }, ... -- to the end [[
--[=[ over
lines ]=] function t.a.b:c(x, ...) return -x ^ 2 .. #t, not x; end
for i = 1, 10, 2 do t[i], u.v = f 'a' { } : m(i // 2), nil end
for k, v in pairs(t) do if k then goto next elseif v ~= 1 then break else ; end ::next:: end
local function g(...) repeat local z <close> = g until z while true do do end end end
return function() end
";

fn value(source: &[u8]) -> Expr<'_> {
    let Some(Statement::Return(Some(values))) = parse(source).unwrap().pop() else { panic!("no `return`") };
    values.first
}

fn grouping(expr: &Expr) -> String {
    match expr {
        Expr::Binary(_, operands) => format!("({} {})", grouping(&operands.0.0), grouping(&operands.1)),
        Expr::Unary(_, operand) => format!("({})", grouping(operand)),
        Expr::Name(name) => name.escape_ascii().to_string(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn takes_every_statement() {
    assert_eq!(parse(PROGRAM).unwrap().len(), 6);
    assert_eq!(parse(b"\xef\xbb\xbf# first\n--[\n--[=x\n--").unwrap(), []);
}

#[test]
fn operators_bind_as_the_manual_says() {
    assert_eq!(value(b"return 1 // 2"), Expr::binary(Expr::Integer(1), BinaryOp::FloorDivide, Expr::Integer(2)));
    for (source, expected) in [
        ("a or b and c < d | e ~ f & g << h .. i + j * -k ^ l", "(a (b (c (d (e (f (g (h (i (j ((k l))))))))))))"),
        ("a - b - c", "((a b) c)"),
        ("a .. b .. c", "(a (b c))"),
        ("a ^ -b ^ c", "(a ((b c)))"),
        ("not a == b", "((a) b)"),
    ] {
        assert_eq!(grouping(&value(format!("return {source}").as_bytes())), expected);
    }
}

#[test]
fn a_parenthesis_on_the_next_line_goes_on_with_the_call() {
    let argument = List::new(Expr::Name(b"g"), Vec::new());
    let call = Expr::Name(b"f").with(Suffix::Call(None)).with(Suffix::Call(Some(argument)));
    assert_eq!(parse(b"f()\n(g)").unwrap(), [Statement::Call(call)]);
}

#[test]
fn numbers_have_their_values() {
    for (numeral, expected) in [
        ("9223372036854775807", Expr::Integer(i64::MAX)),
        ("9223372036854775808", Expr::Float(2_f64.powi(63))),
        ("0x1ffffffffffffffff", Expr::Integer(-1)),
        ("3.", Expr::Float(3.0)),
        (".5e+1", Expr::Float(5.0)),
        ("0xA.8p-1", Expr::Float(5.25)),
        ("0x.0p99999999999", Expr::Float(0.0)),
        (&format!("0x1{}p-1200", "0".repeat(300)), Expr::Float(1.0)),
        ("0xe+1", Expr::binary(Expr::Integer(14), BinaryOp::Add, Expr::Integer(1))),
    ] {
        assert_eq!(value(format!("return {numeral}").as_bytes()), expected, "{numeral}");
    }
}

#[test]
fn strings_have_their_bytes() {
    let string = |bytes: &'static [u8]| Expr::String(bytes.into());
    assert_eq!(value(b"return '\\a\\x41\\0659\\z \n b\\\r\n\\'\xff'"), string(b"\x07AA9b\n'\xff"));
    assert_eq!(value(br#"return "\u{41}\u{e9}\u{7FFFFFFF}""#), string(b"A\xc3\xa9\xfd\xbf\xbf\xbf\xbf\xbf"));
    assert_eq!(value(b"return [=[\r\na]]\n\r\\n\r]=]"), string(b"a]]\n\\n\n"));
}

#[test]
fn faults_are_named_and_located() {
    for (source, message, column) in [
        ("x = 1..2", "malformed number", 5),
        ("x = 3e+", "malformed number", 5),
        ("x = 0x", "malformed number", 5),
        ("x = 'a\nb'", "unfinished string", 5),
        (r"x = 'a\q'", "invalid escape", 5),
        (r"x = '\x4'", "invalid escape", 5),
        (r"x = '\256'", "decimal escape too large", 5),
        (r"x = '\u{80000000}'", "UTF-8 value too large", 5),
        ("x = [=a", "invalid long string delimiter", 5),
        ("x = [=[ ]]", "]=]", 5),
        ("x() --[[ ]", "]]", 5),
        (";a.b", "neither a call nor an assignment", 2),
        ("a, (b) = 1", "can be assigned to", 1),
        ("local a <static>", "`const` or `close`", 7),
        ("local a <close>, b <close>", "only one", 1),
        ("return 1 x()", "found name", 10),
        ("x = {,}", "found `,`", 6),
        (" #!", "found `#`", 2),
    ] {
        let report = parse(source.as_bytes()).unwrap_err().render_bytes("f", source.as_bytes());
        assert!(report.contains(message) && report.contains(&format!("f:1:{column}\n")), "{report}");
    }
}

#[test]
fn nothing_overflows_the_stack() {
    assert!(parse(format!("x = 1{} f{}", "+1".repeat(100_000), "()".repeat(100_000)).as_bytes()).is_ok());
    for opening in ["(", "{", "- ", "a..", "function() return "] {
        let error = parse(format!("x = {}", opening.repeat(100_000)).as_bytes()).unwrap_err();
        assert_eq!(error.kind(), grmgen_runtime::ErrorKind::TooDeep);
    }
}

#[test]
fn each_kind_of_parser_gives_the_same() {
    let report = |error: syntax::Error| (error.span(), error.to_string());
    for at in 0..=PROGRAM.len() {
        let (before, after) = PROGRAM.split_at(at);
        for source in [before.to_vec(), [before, after.get(1..).unwrap_or_default()].concat()] {
            let expected = syntax::parse(&source).map_err(report);
            assert_eq!(ll1::parse(&source).map_err(report), expected, "{}", source.escape_ascii());
            assert_eq!(descent::parse(&source).map_err(report), expected, "{}", source.escape_ascii());
        }
    }
}
