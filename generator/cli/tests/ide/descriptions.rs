//! Hover, outline and colours.

use grmgen::source::FileId;
use grmgen_cli::ide::{Navigator, OutlineKind};

use crate::cursor::load;

fn hover(marked: &str) -> String {
    let (source, offset) = load(marked);
    let markdown = Navigator::new(&source).hover(offset).map(|hover| hover.markdown).unwrap_or_default();
    markdown.replace("```grmgen\n", "").replace("\n```", "").replace("\n\n", "; ").replace('`', "")
}

#[test]
fn a_rule_shows_its_type_and_sets() {
    // The dragon book's example 4.30.
    let grammar = "%token ID /i/ %type <u8> t2 %% e : t e2 ; e2 : '+' t e2 | ; t : f t2 ; t2 : '*' f t2 | ;
        f -> i64 : '(' e ')' | ID ; unused : f '!' ;";
    assert_eq!(hover(&grammar.replace("f ->", "‸f ->")), "f -> i64; FIRST: ID '('; FOLLOW: $end '+' '*' ')'");
    assert_eq!(hover(&grammar.replace("t2 :", "‸t2 :")), "t2 -> u8; FIRST: ε '*'; FOLLOW: $end '+' ')'");
    assert_eq!(hover(&grammar.replace("unused", "‸unused")), "unused; FIRST: ID '('; No start symbol leads to it.");
    assert_eq!(hover("%% ‸s : 'a' { é"), "s; FIRST: 'a'; FOLLOW: $end");
    assert_eq!(hover("%% s : o 'b'* ; %inline ‸o : 'a' ;"), "%inline o; FIRST: 'a'; FOLLOW: $end 'b'");
    assert_eq!(
        hover("%% s : p<'a'> p<'b'> ; ‸p<X> -> X : X ;"),
        "p<X> -> X; FIRST of p<'a'>: 'a'; FOLLOW of p<'a'>: 'b'; FIRST of p<'b'>: 'b'; FOLLOW of p<'b'>: $end"
    );
    assert_eq!(hover("%% s : ‸a 'b' | ( ;\na : 'a' { \n;"), "a; FIRST: 'a'; FOLLOW: 'b'");
}

#[test]
fn a_token_shows_its_type_pattern_and_precedence() {
    assert_eq!(hover("%token <u8> N \"n\" /[0-9]/ { 1 } %% s : ‸\"n\" ;"), "%token N \"n\" /[0-9]/; Type: u8");
    assert_eq!(
        hover("%left '+' %right '^' %% s : ‸'^' ;"),
        "%token '^'; Type: &'input str; Precedence: %right, level 2 of 2"
    );
    assert_eq!(hover("/* C */ %token <node> N %% s : N[n] { ‸$n; } ;"), "N; Type: node");
}

#[test]
fn other_names_and_directives_are_explained() {
    assert_eq!(hover("%pattern D /[0-9]/ %skip /{‸D}/ %% s : ;"), "%pattern D /[0-9]/");
    assert_eq!(hover("%% s : a { ‸$1 } ; a -> u8 : ;"), "a; Type: u8");
    assert_eq!(hover("%% s : %em‸pty ;"), "Marks an alternative that has no symbols.");
    assert_eq!(hover("%% s : ‸missing ;"), "");
}

#[test]
fn the_outline_lists_one_file() {
    let (source, _) =
        load("%include \"part.grm\" %pattern D /d/ %token T /t/ %in m %% s -> u8 : T %as one ; t\n---\n%% other : ;");
    let items = Navigator::new(&source).outline(FileId::ROOT);
    let found: Vec<_> = items.iter().map(|item| (item.kind, item.detail.as_str(), source.slice(item.span))).collect();
    let expected = [
        (OutlineKind::Pattern, "/d/", "%pattern D /d/"),
        (OutlineKind::Token, "/t/", "%token T /t/ %in m"),
        (OutlineKind::Mode, "", "m"),
        (OutlineKind::Rule, "u8", "s -> u8 : T %as one ;"),
        (OutlineKind::Rule, "", "t"),
    ];
    assert_eq!(found, expected);
    assert_eq!(items[3].children[0].name, "one");
}

#[test]
fn colours_follow_meaning() {
    let (source, _) = load("%token T /a{D}/ /* x\ny */ %% p<X> -> Vec<X> : T[t] 'c' lost { f($t, \"$t\") } ;");
    let highlights = Navigator::new(&source).highlights(FileId::ROOT);
    let found: Vec<_> =
        highlights.iter().map(|found| format!("{:?} {}", found.kind, source.slice(found.span))).collect();
    assert_eq!(
        found.join(", "),
        "Directive %token, Token T, Regex /a{, Pattern D, Regex }/, Comment /* x, Comment y */, Directive %%, Rule p, \
         Parameter X, Type Vec<, Parameter X, Type >, Token T, Binding t, String 'c', Binding $t"
    );
}
