//! What is offered at each kind of place.

use grmgen::syntax;
use grmgen_cli::ide::Navigator;

use crate::cursor::load;

fn offers(marked: &str) -> String {
    let (source, offset) = load(marked);
    let labels = Navigator::new(&source).completions(offset).into_iter().map(|completion| completion.label);
    labels.collect::<Vec<_>>().join(" ")
}

#[test]
fn symbols_fit_their_place() {
    assert_eq!(offers("%token T \"t\" %skip C /c/ %% s : 'x' n‸ ; p<X> : X ;"), "s p T \"t\" 'x' list list1 error");
    assert_eq!(offers("%% p<X> : (Y‸"), "X p list list1 error");
    assert_eq!(offers("%token T %start ‸\n%% s : T ;"), "s");
    assert_eq!(offers("%token T %% s : T %prec ‸ ;"), "T");
    assert_eq!(offers("%left \"w‸\n%% s : \"while\" ;"), "\"while\"");
    assert_eq!(offers("%% s : term ;\nt‸"), "term");
    assert_eq!(offers("%token N‸\n%% s : NUM ;"), "NUM");
    assert_eq!(offers("%skip /a/ %push raw %skip /b/ %in initial, ‸\n%% s : ;"), "initial raw");
    assert_eq!(offers("%pattern D /d/ %token T /a{‸}/ %% s : T ;"), "D");
    assert_eq!(offers("%pattern D /d/ %token T /a{D‸\n%% s : T ;"), "D");
    assert_eq!(offers("%% s : 'a' %as one | 'b' %as ‸ ;"), "one");
}

#[test]
fn directives_fit_their_place_and_each_has_a_summary() {
    assert_eq!(offers("%% s : 'a' %‸ ;"), "%expect %expect-rr %prec %empty %dprec %merge %as %inline");
    let declarations = offers("%t‸\n%% s : ;");
    assert!(declarations.contains("%describe") && declarations.contains("%tree typed"), "{declarations}");
    assert!(!declarations.contains("%empty"));
    let offered = ["%‸", "%% s : %‸"].map(load).map(|(source, at)| Navigator::new(&source).completions(at)).concat();
    for name in syntax::directives() {
        assert!(offered.iter().any(|offer| offer.label == name && !offer.detail.is_empty()), "{name}");
    }
}

#[test]
fn directives_have_their_values() {
    assert_eq!(offers("%parser ‸"), "lalr ielr lr1 slr ll1 descent glr llk");
    assert_eq!(offers("%recovery p‸\n%% s : ;"), "repair panic rules");
    assert_eq!(offers("%tree ‸\n%% s : ;"), "typed");
    assert!(offers("%define lr.‸").starts_with("lr.type "));
    assert_eq!(offers("%define lr.type ‸"), "lalr ielr canonical-lr");
}

#[test]
fn actions_get_the_names_that_they_can_use() {
    assert_eq!(offers("%% s : a[x] b b c-d* { $‸ } ;"), "$x $[c-d] $1 $2 $3 $4 $$");
    assert_eq!(offers("%% s : a { @‸ } b ;"), "@a @1 @$");
    assert_eq!(offers("%% s[r] : a { f($a‸\nt : ;"), "$a $1 $r $$");
    assert_eq!(offers("%% s : a { $‸"), "$a $1 $$");
    assert_eq!(offers("%% s : a ) { $‸ } ;"), "$a $1 $$");
    assert_eq!(offers("/* C */ %% s : a { $$ = $‸; } ;"), "$a $1 $$");
    assert_eq!(offers("%token <u8> T /t/ { $t‸ } %% s : T ;"), "$text");
}

#[test]
fn nothing_is_offered_in_comments_and_plain_code() {
    for marked in ["%% s : // a‸", "%% s : /* ‸ */ ;", "%% s : a { \"$‸\" } ;", "%% s : a { x‸ } ;", "%% s : ; %% ‸ x"]
    {
        assert_eq!(offers(marked), "", "{marked}");
    }
}

#[test]
fn an_offer_replaces_the_whole_word_with_its_sigil() {
    for (marked, replaced) in [("%to‸k", "%tok"), ("%% s : a-b { $[a‸-] }", "$[a-]"), ("%% s : é‸x ;", "éx")] {
        let (source, offset) = load(marked);
        assert_eq!(source.slice(Navigator::new(&source).completions(offset)[0].span), replaced);
    }
}
