//! Definitions and references. In each case, `« »` are around the answer.

use grmgen_cli::ide::Navigator;

use crate::cursor::{bracketed, load, without_brackets};

#[track_caller]
fn definitions(case: &str) {
    let (source, offset) = load(&without_brackets(case));
    assert_eq!(bracketed(&source, Navigator::new(&source).definitions(offset)), case.replace('‸', ""));
}

#[track_caller]
fn references(case: &str) {
    let (source, offset) = load(&without_brackets(case));
    let spans = Navigator::new(&source).references(offset).into_iter().map(|found| found.span);
    assert_eq!(bracketed(&source, spans), case.replace('‸', ""));
}

#[test]
fn each_kind_of_name_leads_to_its_definition() {
    definitions("%type <u8> a %% s : a‸ ; «a» : 'x' ; «a» : 'y' ;");
    definitions("%left PLUS %token «PLUS» \"+\" %% s : ‸\"+\" ;");
    definitions("%precedence «NEG» %% s : '-' %prec ‸NEG ;");
    definitions("%% s : «'x'» ‸'\\x78' ;");
    definitions("%token X %% s : p<X> ; p<«X»> : ‸X ;");
    definitions("%% s : a[«x»] { $‸x } | a[x] { $x } ; a : ;");
    definitions("%% s : 'a' «b*» { ‸$2 } ; b : 'b' ;");
    definitions("%token D /{‸D}+/ %pattern «D» /[0-9]/ %% s : D ;");
    definitions("%token A 'a' %push ‸m %token B 'b' %in «m» %% s : A B ;");
    definitions("%layout NL «IN» OUT %% s : ‸IN ;");
    definitions("%% s : ‸missing ;");
}

#[test]
fn includes_are_followed() {
    definitions("%include \"‸part.grm\" %% s : a ;\n---\n«»%% a : ;");
    definitions("%include \"part.grm\" %% «s» : a ;\n---\n%% a : ‸s ;");
    references("%include \"part.grm\" %% s : «‸T» ;\n---\n%token «T»");
}

#[test]
fn a_token_is_found_under_both_spellings() {
    references("%left «\"+\"» %token «PLUS» «\"+\"» %% s : «‸PLUS» «\"+\"» '+' ;");
    references("/* C */ %token «PLUS» _(«\"+\"») %% s : «‸\"+\"» ;");
    references("/* C */ %token «PLUS» '+' %% s : «‸PLUS» '+' ;");
    references("%token «A» «'`'» %push m %token B «'`'» %in m %% s : «‸A» B «'`'» ;");
}

#[test]
fn actions_are_searched_but_for_their_strings_and_comments() {
    references(
        r##"%% s : «‸a» { f($«a», @«a», $[«a»], $<T>«a», a, "$a", r#"$a"#, '$'); /* $a */ // $a
            let x @a = 1; macro_rules! m { ($a:expr) => { $a } } } ; «a» : ;"##,
    );
    references("/* C */ %% «s»: «‸s» 'x' { $«s».f = @«s».first; puts(\"$s\"); /* $s */ } | { $«s» = 0; } ;");
    references("%% s : «‸a»* { $«a» } | b[a] «a» { $a } | («a»)[b] { $b } ; «a» : ; b : ;");
    references("%% s[«‸r»] : 'a' { $«r» = 1 } | 'b'[r] { $r } | 'c' { m!(@r) } ;");
    references("%% s : <u8>{ $«m» = 1 }[«‸m»] 'a' { $«m» } ;");
}

#[test]
fn names_of_different_kinds_are_kept_apart() {
    references("%pattern «‸A» /a/ %token A /{«A»}[{A}]\\p{A}/ %in A %% s : A[A] ;");
    references("%% s : p<K> ; p<«‸K»> -> (m::K, Vec<«K»>) : «K» %prec «K» { $«K» } ; p<«K»> : ; q<K> : K ; K : ;");
    references("%% s : «‸list» list<'a', ','> ; «list» : ;");
    references("%% s : 'a' %as «‸x» | 'b' %as «x» | 'c'[x] ;");
    references("%token «‸A» /a/ %scan { scan.set_token(TokenKind::«A»); Other::A } %% s : «A» ;");
}

#[test]
fn half_typed_text_is_searched_too() {
    references("%% s : «‸a» ( «a» | ; «a» : ;");
    references("%% s : «‸a» ) { $«a» } ; «a» : ;");
    references("%% s : «a» { f($«a», \n  | 'x' «a» ;\n«‸a» : ;");
    references("%% s : «a» { \"é\n«‸a» : 'x' { $");
    references("%{ use a::\n%token «‸A» %% s : «A» ;");
    definitions("%token «A» /a\n%% s : ‸A ;");
    definitions("%% s : ‸a ; «a» -> ");
    definitions("%pattern «D» /d/ %token <u8> A /{‸D}/ => %% s : A ;");
}
