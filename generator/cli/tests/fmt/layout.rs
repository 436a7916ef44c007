//! The layout that `grmgen fmt` gives.

use grmgen_cli::format::format;

/// `expected` starts with a line end, to be easier to read.
#[track_caller]
fn assert_layout(name: &str, text: &str, expected: &str) {
    let formatted = format(name, text).unwrap();
    assert!(formatted == expected[1..], "got\n{formatted}");
    assert_eq!(format(name, &formatted).unwrap(), formatted);
}

#[test]
fn declarations_get_a_line_each_and_keep_their_groups() {
    let text = "\n\n  %token<i64>NUM\"n\"/[0-9 ]+/{ 1  } %skip/a/%until \"]\"$ 1 %in a , b\n\n\n\
        %token A\n\t\tB\n\n C;%token X=>Kw( A,  $ ) %token I /i/i %token J /j/ i\n%name-prefix=\"x\" %token T _ ( \"t\" )";
    let expected = r#"
%token <i64> NUM "n" /[0-9 ]+/ { 1  }
%skip /a/ %until "]" $1 %in a, b

%token A
    B

    C;
%token X => Kw( A,  $ )
%token I /i/i
%token J /j/ i
%name-prefix="x"
%token T _("t")
"#;
    assert_layout("g.grm", text, expected);
    assert_layout("g.grm", " \n", "\n");
}

#[test]
fn a_rule_stays_on_its_line_unless_it_has_actions_to_align() {
    let text = "%% %inline p < A,B >->Vec< A >:( A|B ) * [ x ]list <A,','> ?;q:;\n\
        r:a{1}|a b c d e f g h i j k l{2}|;s:\na;op:'+'{1}|\"<=\"{2};%%\n\n  rest ";
    let expected = r#"
%%

%inline p<A, B> -> Vec< A > : (A | B)*[x] list<A, ','>? ;
q : ;

r
    : a                         {1}
    | a b c d e f g h i j k l   {2}
    |
    ;

s
    : a
    ;

op
    : '+'  {1}
    | "<=" {2}
    ;

%%

  rest "#;
    assert_layout("g.grm", text, expected);
}

#[test]
fn arguments_and_typed_actions_stay_apart() {
    let text = "%% s:f<X> {1} g <T> {2} [v] h <a- >;";
    assert_layout("g.grm", text, "\n%%\n\ns : f<X> {1} g <T>{2}[v] h<a- > ;\n");
    let text = "%% s:a %merge<m>{1} b<t> {2} %? {3};";
    assert_layout("g.y", text, "\n%%\n\ns : a %merge <m> {1} b<t>{2} %?{3} ;\n");
}

#[test]
fn long_lines_break_between_whole_symbols_and_before_actions() {
    let words = |word: &str, count| vec![word; count].join(" ");
    let (group, action) = (format!("({})", words("choice |", 5) + " last"), format!("{{ {} }}", words("code", 21)));
    let text = format!(
        "%token {}\n%% a : {} {group} {{ 1 }} | b {{ 2 }} ;\nb : {} {action} | c {{ 3 }} | d {{ 4 }} ;\nc : ({} z) ;",
        words("NAME \"alias\"", 10),
        words("symbol", 12),
        words("symbol", 2),
        words("one two |", 13),
    );
    let expected = format!(
        "
%token {}
    {}

%%

a
    : {}
      {group}   {{ 1 }}
    | b{:53}{{ 2 }}
    ;

b
    : symbol symbol
        {action}
    | c                     {{ 3 }}
    | d                     {{ 4 }}
    ;

c
    : ({} one two
          | one two | one two | z)
    ;
",
        words("NAME \"alias\"", 8),
        words("NAME \"alias\"", 2),
        words("symbol", 12),
        "",
        words("one two |", 10),
    );
    assert_layout("g.grm", &text, &expected);
}

#[test]
fn comments_stay_with_what_they_follow_or_precede() {
    let text = "  // top\n%token A    // first\n            // more\n%token /*t*/B\n  #line 7 \"g\"\n%% // rules\n\
        // about s\ns:\n  /* empty */\n  {0}\n// about a\n| a // why\n b {1} // one\n\n\n| c\n;\n  /* two\n     lines */\nt:;\n // end";
    let expected = r#"
// top
%token A  // first
          // more
%token /*t*/ B
#line 7 "g"

%%  // rules

// about s
s
    : /* empty */           {0}
    // about a
    | a  // why
      b                     {1}  // one

    | c
    ;

  /* two
     lines */
t : ;
// end
"#;
    assert_layout("g.y", text, expected);
    assert_layout("g.y", "%% s:\n;\n// end\n\n", "\n%%\n\ns\n    :\n    ;\n\n// end\n");
}

#[test]
fn a_long_action_opens_above_its_closing_brace() {
    let text = "%%\ns: a {\n        x\n    }\n| b {\n\t\ty\n\t} c\n| d      { one;\n           two; }\n\
        | e {\n              z\n            }\n| f { 1 };";
    let expected = "
%%

s
    : a {
        x
    }
    | b
\t{
\t\ty
\t}
      c
    | d  { one;
           two; }
    | e     {
              z
            }
    | f     { 1 }
    ;
";
    assert_layout("g.y", text, expected);
}

#[test]
fn old_forms_of_yacc_are_kept() {
    let text =
        "%union/*{*/{ int  i; }\n%destructor{ f(); }<a<b>>x<*>\n%%;a:b={ 1 }\n;|c;;\nd:e %left '+';f:g,h %{ i %}";
    let expected = "
%union /*{*/ { int  i; }
%destructor { f(); } <a<b>> x <*>

%%

;

a
    : b                     = { 1 }
    ;
    | c
    ;;

d : e
%left '+';
f : g, h
%{ i %}
";
    assert_layout("g.y", text, expected);
}

#[test]
fn wide_characters_take_two_columns() {
    assert_layout("g.grm", "%% s:'加'{1}|'+'{2};", "\n%%\n\ns\n    : '加' {1}\n    | '+'  {2}\n    ;\n");
}

#[test]
fn a_text_keeps_its_mark_and_line_ends() {
    assert_eq!(format("g.grm", "\u{feff}%%\r\ns:;").unwrap(), "\u{feff}%%\r\n\r\ns : ;\r\n");
}
