//! The headlines of syntax errors, and the openers that they point at.

use crate::program::Scratch;

const LUA: &str = include_str!("../../../../examples/lua/src/lua.grm");

const BLOCKS: &str = r#"
%skip /\s+/
%token NAME "name" /[a-z]+/
%token NUMBER "number" /[0-9]+/
%left '+' '-'
%left '*' '/'
%%
stmts : stmt* ;
stmt
    : NAME '=' expr ';'
    | "if" expr "then" stmts ("else" stmts)? "end" "if" ';'
    | "while" expr "do" stmts "done"
    | "do" stmts "done"
    | "repeat" stmts "until" expr ';'
    ;
expr
    : expr '+' expr | expr '-' expr | expr '*' expr | expr '/' expr
    | '(' expr ')' | '!' NAME | '#' NAME | NAME | NUMBER
    ;
"#;

fn error(grammar: &str, options: &str, input: &str) -> String {
    let printed = Scratch::with("g.grm", grammar).run_on(&format!("parse g.grm{options}"), input).failure(1);
    printed[printed.find("error: ").unwrap()..].to_owned()
}

/// What the headline says was expected.
fn expected(grammar: &str, input: &str) -> String {
    error(grammar, "", input).split_once(", found").unwrap().0.replace("error: expected ", "")
}

/// The number of the line that is marked as unclosed, and the label.
fn opener(error: &str) -> Option<(usize, &str)> {
    let (above, below) = error.split_once("- this ")?;
    let line = above.lines().rev().find_map(|row| row.split_once('|')?.0.trim().parse().ok())?;
    Some((line, below.lines().next()?))
}

#[test]
fn a_headline_leads_with_what_matters() {
    for (input, words) in [
        ("if x y", "`then` or an operator"),
        ("x = ", "expression"),
        ("f(a b)", "`)`, `,` or an operator"),
        ("for i = 1, 2 f() end", "`do`, `,` or an operator"),
        ("if a then x = 1 )", "`end`, `else`, `elseif`, statement or `return`"),
        ("local 1", "name or `function`"),
        ("function a b", "`(`, `.` or `:`"),
    ] {
        assert_eq!(expected(LUA, input), words);
    }
}

#[test]
fn operators_are_summed_up_where_only_some_fit() {
    let grammar = "%token N /[0-9]/\n%nonassoc '=' '<' '>' '~'\n%left '+' '-' '*'\n%%\n\
        script : order+ ;\norder : 'a' e ';' | 'b' | 'c' | 'd' | 'e' ;\n\
        e : e '=' e | e '<' e | e '>' e | e '~' e | e '+' e | e '-' e | e '*' e | N ;";
    assert_eq!(expected(grammar, "a1=2=3"), "`;` or an operator");
    assert_eq!(expected(grammar, "1"), "order");
}

#[test]
fn hundreds_of_keywords_do_not_hide_a_name() {
    let keywords = |range: std::ops::Range<usize>| range.map(|n| format!("\"kw{n}\"")).collect::<Vec<_>>().join(" | ");
    let (soft, types) = (keywords(0..300), keywords(300..340));
    let grammar = format!(
        "%skip /[ ]/\n%token ID \"name\" /[a-z]+/\n%%\n\
         query : \"select\" column \"from\" (column | '(' query ')') | \"cast\" (ID | {types}) ;\n\
         column : ID | unreserved ;\nunreserved : {soft} ;"
    );
    assert_eq!(expected(&grammar, "select from"), "name");
    assert_eq!(expected(&grammar, "select kw7 from )"), "name or `(`");
    assert_eq!(expected(&grammar, "cast )"), "name");
    let qualified = grammar.replace("column : ID |", "column : ID | ID '.' ID |");
    assert_eq!(expected(&qualified, "select from"), "column or name");
}

#[test]
fn tokens_that_no_rule_names_are_summed_up_by_kind() {
    let signs = ["+", "-", "*", "/", "%", "&", "|", "^", "!", "?"].map(|sign| format!("'{sign}' ID"));
    let words = (0..20).map(|n| format!("\"kw{n}\" ID")).collect::<Vec<_>>();
    let grammar = format!("%token ID \"name\" /[a-z]+/\n%%\ns : ID | {} | {} ;", signs.join(" | "), words.join(" | "));
    assert_eq!(expected(&grammar, ""), "name, a keyword or punctuation");
}

#[test]
fn a_description_stands_for_the_first_tokens_of_its_rule() {
    let described = format!("%describe expr \"a formula\"{BLOCKS}");
    assert_eq!((expected(BLOCKS, "x = ;"), expected(&described, "x = ;")), ("expression".into(), "a formula".into()));
    assert_eq!(expected(&described, "x = ! ;"), "name");
    let rewritten = Scratch::with("g.grm", &described).run("rewrite g.grm").output();
    assert_eq!(expected(&rewritten, "x = ;"), "a formula");

    let with_parameter = "%describe pair \"pair\"\n%%\ns : '=' pair<'a'> ;\npair<X> : '(' X X ')' | '[' X X ']' ;";
    assert_eq!(expected(with_parameter, "="), "pair");
}

#[test]
fn every_parser_names_the_same_opener_in_the_same_words() {
    let cases = [
        ("x = (1 + 2;", Some((1, "`(` has no matching `)`"))),
        ("x = (1 2);", None),
        ("repeat\n  if a then\n    x = 1;\n  end if;\n", Some((1, "`repeat` has no matching `until`"))),
        ("repeat\n  if a then\n    x = 1;\nuntil b;", Some((2, "`if` has no matching `end`"))),
        ("do\n  while a do\n    x = 1;\n  done\n", Some((1, "`do` has no matching `done`"))),
        ("do\n  while a do\n    x = 1;\n  y = 2;\ndone\nz = 3;", Some((2, "`while` has no matching `done`"))),
    ];
    for (input, place) in cases {
        let first = error(BLOCKS, "", input);
        assert_eq!(opener(&first), place, "{first}");
        assert_eq!(opener(&error(BLOCKS, " --recover", input)), place, "{input}");
        for parser in ["ielr", "glr", "ll1", "llk", "descent", "earley"] {
            assert_eq!(error(BLOCKS, &format!(" --parser {parser}"), input), first, "{parser}");
        }
    }
}

#[test]
fn indentation_tells_which_end_is_missing() {
    let lines = [
        "local function f(a)",
        "  for i = 1, 9 do",
        "    if a then",
        "      g(function()",
        "        h()",
        "      end",
        "      )",
        "    else",
        "      h()",
        "    end",
        "  end",
        "  while a do",
        "    h()",
        "  end",
        "end",
        "f()",
    ];
    for (end, start) in [(6, 4), (10, 3), (11, 2), (14, 12), (15, 1)] {
        let mut damaged = lines;
        damaged[end - 1] = "";
        let printed = error(LUA, "", &damaged.join("\n"));
        assert_eq!(opener(&printed).map(|(line, _)| line), Some(start), "{printed}");
    }
}

#[test]
fn a_keyword_with_two_uses_is_never_blamed() {
    let grammar = "%skip /[ ]/\n%%\ns : (\"if\" 'c' s \"end\" | 'x' (\"if\" 'c' ';')? )* ;";
    assert_eq!(opener(&error(grammar, " --parser glr", "if c x if c ;")), None);
}
