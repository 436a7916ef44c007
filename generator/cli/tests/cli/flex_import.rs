//! `grmgen import --lexer`.

use serde_json::Value;

use crate::program::{Run, Scratch};

const GRAMMAR: &str = "%token A B C\n%%\ns : %empty | s A | s B | s C | s '+' | s '-' ;";

fn import(grammar: &str, lexer: impl AsRef<[u8]>) -> (Scratch, Run) {
    let scratch = Scratch::with("g.y", grammar);
    scratch.write("s.l", lexer);
    let run = scratch.run("import g.y --lexer s.l -o g.grm");
    (scratch, run)
}

/// The port, and what the command says.
#[track_caller]
fn port(grammar: &str, lexer: &str) -> (String, String) {
    let (scratch, run) = import(grammar, lexer);
    let said = run.failure(0);
    let check = scratch.run("check g.grm").failure(0);
    assert!(!check.contains("never win") && !check.contains("no lexer"), "{check}");
    (scratch.read("g.grm"), said)
}

/// Each token as its name, a colon and its length.
#[track_caller]
fn tokens(grammar: &str, lexer: impl AsRef<[u8]>, text: impl AsRef<[u8]>) -> String {
    let (scratch, run) = import(grammar, lexer);
    run.output();
    // The list has a token's name, where JSON has its alias.
    let list = scratch.run_on("lex g.grm", &text).stdout;
    let names = list.lines().map(|line| line.split_whitespace().nth(1).unwrap());
    let tokens: Vec<Value> = serde_json::from_str(&scratch.run_on("lex g.grm --format json", text).stdout).unwrap();
    let length = |token: &Value| token["span"][1].as_u64().unwrap() - token["span"][0].as_u64().unwrap();
    let shown = names.zip(&tokens).map(|(name, token)| format!("{name}:{}", length(token)));
    shown.collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no {part:?} in:\n{text}"));
}

#[test]
fn patterns_match_as_in_flex() {
    let cases = [
        // Ties, empty matches and the default rule.
        ("%%\n[a-z]+ return A;\nif return B;", "if ?x", "A:2 A:1"),
        ("%%\n^[a-z]+ return A;\nif return B;", "if if", "A:2 B:2"),
        ("%%\na*b?c* return A;", "aab c bx", "A:3 A:1 A:1"),
        ("%option nodefault\n%%\na return A;", "a?", "A:1 $undefined:1"),
        // Anchors and trailing context.
        ("%%\n^a|b return A;", "b b\na", "A:1 A:1"),
        ("%%\na$ return A;\na return B;", "a\na\r\na", "A:1 B:1 B:1"),
        ("%%\nab return B;\na/bc return A;", "abc ab", "A:1 B:2"),
        ("%%\na^b$c return A;", "a^b$c", "A:5"),
        // Definitions with and without parentheses.
        ("D-1 a|b\n%%\nx{D-1}+ return A;", "xab b", "A:3"),
        ("D a|b$\n%%\nx{D} return A;", "xa\nb\nxa", "A:2 A:1"),
        ("D b|c\n%%\na/x{D} return A;\na return B;", "axb axc ac", "A:1 B:1 A:1"),
        ("%option lex-compat\nD a|b\n%%\nx{D} return A;", "xa b", "A:2 A:1"),
        ("%option posix-compat\n%%\nxy{2} return A;", "xyxy xyy", "A:4"),
        ("UNUSED ( /* broken\n%%\na{2,3} return A;", "aaaaa", "A:3 A:2"),
        // Case, flags and classes.
        ("%option caseless\n%%\nif return A;\n(?-i:do) return B;\n[^a-z ] return C;", "If DO do 1", "A:2 B:2 C:1"),
        ("D ab\n%%\n(?i:{D})c return A;\n{D} return B;", "ABc ABC ab", "A:3 B:2"),
        ("%%\n(?xs: a . /* c */\n  b )(?# note) return A;", "a\nb", "A:3"),
        ("%%\n([a-e]{-}[bc]{+}[[:digit:]])+ return A;", "ad1be", "A:3 A:1"),
        ("%%\n[]^-]+ return A;\n[[:^alnum:]] return B;", "]^-a!", "A:3 B:1"),
        ("%%\n\"a \\\"*\"+\\x41\\102\\/ return A;", "a \"*a \"*AB/", "A:11"),
        ("%%\né+ return A;\n[\\x80-\\xff] return B;", "éü", "A:2 B:1 B:1"),
        // Actions.
        ("%%\na |\nb %{ return\n A; %} ; [\nc { /* } */ f('}');\n return B; }\nd", "abcd", "A:1 A:1 B:1"),
        ("%%\n\\+\\+ return A;\n[^a ] return yytext[0];", "+++ -?", "A:2 '+':1 '-':1 $undefined:1"),
        ("%%\n(ab|cd)e+ { yyless(1); return A; }\n[a-d] return B;", "abee cd", "A:1 B:1 B:1 B:1"),
        ("%%\n[0-9]+\"..\" { yyless(yyleng - 2); return A; }\n\\. return B;", "12..", "A:2 B:1 B:1"),
        ("%%\n  int c;\na return A;\n  b return B;", "int ab", "A:1 B:1"),
        // Start conditions.
        (
            "%s S\n%x X\n%%\ns BEGIN S;\nx BEGIN X;\n<S>a return B;\na return A;\n<*>i BEGIN 0;",
            "asaxaia",
            "A:1 B:1 A:1",
        ),
        (
            "%x X Y\n%%\n<*>x BEGIN X;\n<X>{\n  a return A;\n  <Y>{\n b return B;\n  }\n}\n<INITIAL,\nY>\nc return C;",
            "cbxabc",
            "C:1 A:1 B:1",
        ),
        (
            "%x X\n%%\n<*>\\( yy_push_state(X);\n<X>\\) yy_pop_state();\n<X>a return B;\na return A;",
            "(()a)a",
            "B:1 A:1",
        ),
        ("%x X\n%%\nx BEGIN X;\na return A;", "axa", "A:1"),
        (
            "%top{\n#include <a.h>\n}\n%p 3000\n%array\n%Start S\r\n%%\r\n  int i;\r\na return A;\r\n%%\r\nint j;",
            "a",
            "A:1",
        ),
    ];
    for (lexer, text, expected) in cases {
        assert_eq!(tokens(GRAMMAR, lexer, text), expected, "{lexer}");
    }
}

#[test]
fn an_action_that_chooses_by_what_the_lexer_knows_is_ported_in_full() {
    let cases = [
        ("%%\n[a-c]+ switch (*yytext) { case 'a': return A; case 'b': return B; }", "ab ba ca", "A:2 B:2"),
        ("%s S\n%%\ns BEGIN S;\na return YY_START == S ? B : A;", "asa", "A:1 B:1"),
        (
            "%x X\n%s S\n%%\ns BEGIN S;\nx { back = YY_START; BEGIN X; }\n<X>x BEGIN back;\n<S>a return B;\na return A;",
            "xaxasxaxa",
            "A:1 B:1",
        ),
        (
            " int home = S;\n%s S T\n%%\nt BEGIN(home = T);\nh BEGIN home;\n<S>a return B;\n<T>a return C;\na return A;",
            "ahatha",
            "A:1 B:1 C:1",
        ),
    ];
    for (lexer, text, expected) in cases {
        assert_eq!(tokens(GRAMMAR, lexer, text), expected, "{lexer}");
        assert!(!port(GRAMMAR, lexer).0.contains("TO PORT (s.l"), "{lexer}");
    }
    let (text, _) = port(GRAMMAR, "%x X\n%%\nx BEGIN X;\n<X>\\n { unput('\\n'); BEGIN 0; }");
    assert!(text.contains("scan.set_length(0)") && !text.contains("TO PORT (s.l"), "{text}");
    // In `X` the variable may hold either.
    let lexer = "%s S\n%x X\n%%\ns BEGIN(home = S);\nx BEGIN X;\n<X>x BEGIN home;";
    assert_has(&port(GRAMMAR, lexer).1, &["s.l:6: `<X>x` chooses its next start condition"]);
}

#[test]
fn patterns_mean_the_bytes_of_a_file_that_is_not_unicode() {
    assert_eq!(tokens(GRAMMAR, b"/* \xa9 */\n%%\n[\xe0-\xe9\x80]+ return A;", b"\xe1\x80 \xc3\xa9"), "A:2");
}

#[test]
fn an_alias_matches_only_where_a_rule_says_so() {
    let grammar = "%token IF \"if\" NAME \"name\" LOST \"lost\"\n%%\ns : IF | NAME | LOST | '+' ;";
    let lexer = "%x X\n%%\nx BEGIN X;\n<X>if return IF;\n<X>[0-9] return NAME;";
    assert_eq!(tokens(grammar, lexer, "if name lost + x if name 1"), "IF:2 NAME:1");
    assert_has(&port(grammar, lexer).1, &["No rule returns LOST or '+'"]);
}

#[test]
fn the_port_is_readable() {
    let lexer = "/* Digits. */\nD [0-9]\n%x TEXT\n%%\n  /* Words. */\nif return A;\n{D}+ { yylval = atoi(yytext); return B; }\n\
        [ \\t]* ;\n\\\" BEGIN TEXT;\n<TEXT>\\\" { BEGIN INITIAL; return C; }\n12 return A;\n[-+] return *yytext;\n%%\nint x;";
    let (text, said) = port(GRAMMAR, lexer);
    let expected = [
        "/* Digits. */\n%pattern D /[0-9]/\n",
        "/* Words. */\n%token A \"if\"\n%token B /{D}+/  // yylval = atoi(yytext); return B;\n%skip /[\\t ]+/\n",
        "%skip /\"/ %push text\n%token C \"\\\"\" %in text %pop\n",
        "// This rule can never win:\n// 12  // return A;\n%token '+'\n%token '-'\n",
        "// int x;",
    ];
    assert_has(&text, &expected);
    assert!(said.ends_with("Ported 7 of 7 lexer rules in full.\n") && !said.contains("- The lexer:"), "{said}");
    assert_has(
        &port(GRAMMAR, "%option case-insensitive\n%%\nif return A;").0,
        &["%case-insensitive", "%token A \"if\""],
    );
}

#[test]
fn what_is_not_ported_in_full_is_marked_and_listed() {
    let lexer = "%{\nstruct k table[] = { {\"do\", C} };\n#define YY_USER_INIT BEGIN(X)\n%}\n%x X\n%%\n  if (first) return B;\n\
        [a-z]+ return is_type(yytext) ? B : A;\n# { while (input() != '\\n'); }\n\
        ! { yyless(0); BEGIN X; }\n<X><<EOF>> return A;\n<<EOF>> yyterminate();";
    let (text, said) = port(GRAMMAR, lexer);
    assert_has(&text, &["// TO PORT (s.l:8)", "is_type(yytext)", "%token C \"do\"  // a guess", "scan.set_length(0)"]);
    let listed =
        ["s.l:3: `YY_USER_INIT`", "s.l:7: code", "s.l:8: `[a-z]+` chooses", "s.l:8: it is a guess", "s.l:9: `#`"];
    assert_has(&said, &listed);
    assert_has(&said, &["s.l:11: `<X><<EOF>>`", "`%scan` code for s.l:10", "Ported 2 of 5 lexer rules"]);
}

#[test]
fn a_damaged_lexer_gets_a_located_error() {
    let doubling: String = (1..40).map(|n| format!("D{n} {{D{0}}}{{D{0}}}\n", n - 1)).collect();
    let cases = [
        ("D a\n", "2:1", "expected `%%`"),
        ("%{\nint a;\n%%\n", "1:1", "no closing `%}`"),
        ("%wrong\n%%", "1:1", "unknown directive"),
        ("D a\nD b\n%%", "2:1", "defined twice"),
        ("D a b\n%%\n{D} ;", "1:4", "has to be quoted"),
        ("D a{D}\n%%\n{D} ;", "1:3", "hold itself"),
        ("%%\na{D} ;", "2:2", "`D` is not defined"),
        ("%%\n<X>a ;", "2:2", "start condition `X`"),
        ("%%\n<*>{\na ;\n", "2:1", "no closing `}`"),
        ("%%\na { f();\nb ;\n", "2:3", "no closing `}`"),
        ("%%\na /* b\n", "2:3", "no closing `*/`"),
        ("%%\na |\n", "2:3", "no rule follows"),
        ("%%\n[a ;", "2:1", "no closing `]`"),
        ("%%\n[z-a] ;", "2:2", "ends before it starts"),
        ("%%\n\"a ;", "2:1", "no closing `\"`"),
        ("%%\na(b ;", "2:2", "no closing `)`"),
        ("%%\n*a ;", "2:1", "nothing to repeat"),
        ("%%\na/b$ ;", "2:4", "only one trailing context"),
        ("%%\na{99999999999} ;", "2:2", "expected a count"),
        ("%%\n(a{9999}){9999} ;", "2:1", "too large"),
        (&format!("%%\n{} ;", "(".repeat(100_000)), "2:66", "nested more than"),
        (&format!("%%\na{} ;", "*".repeat(100_000)), "2:66", "nested more than"),
        (&format!("D0 a\n{doubling}%%\n{{D39}} ;"), "", "too large"),
    ];
    for (lexer, place, message) in cases {
        let (scratch, run) = import(GRAMMAR, lexer);
        assert_has(&run.failure(1), &[&format!("s.l:{place}"), message]);
        assert!(!scratch.path("g.grm").exists());
    }
}

#[test]
fn neither_lexer_is_replaced() {
    let (scratch, _) = import(GRAMMAR, "%%\na return A;");
    assert_has(&scratch.run("import g.y --lexer s.l -o ./s.l").failure(2), &["is the input file"]);
    assert_eq!(scratch.read("s.l"), "%%\na return A;");
    assert_has(&scratch.run("import g.grm --lexer s.l").failure(2), &["declares a lexer already"]);
    assert_has(&scratch.run("import g.y --lexer none.l").failure(2), &["cannot read `none.l`"]);
}
