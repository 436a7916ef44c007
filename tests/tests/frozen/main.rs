//! Files that were stored with earlier releases must keep working. See `tests/frozen/README.md`.

mod release_0_1_1;

macro_rules! text_parsers {
    ($($name:ident: $path:expr;)*) => {$(
        mod $name {
            include!($path);

            #[test]
            fn parses_reports_repairs_and_traces() {
                assert_eq!(parse(" 1 + 2^3^1 (* c *), [4] ").unwrap(), (vec![9, 4], 1..23));
                assert_eq!(SumsParser::new().parse_tokens(tokenize("1+2;").map(Result::unwrap)).unwrap().0, [3]);
                assert_eq!(parse("[1 2").unwrap_err().expected(), ["`+`", "`]`", "`^`"]);
                assert_eq!(parse("1, 200 + 200").unwrap_err().span(), 3..12);

                let recovered = SumsParser::new().parse_recovering("[1 + 2, 3");
                assert_eq!((recovered.value.unwrap().0, recovered.errors.len()), (vec![3, 3], 1));
                let parsed = SumsParser::new().parse_tree("1 + 2");
                assert_eq!(parsed.tree.root().descendants().filter(|node| node.kind() == NodeKind::Sum).count(), 3);

                let mut steps = Vec::new();
                SumsParser::new().trace(|step| steps.push(step.to_string())).parse("7").unwrap();
                assert_eq!(steps[..2], ["shift number at 0..1", "reduce sum: N"]);
            }
        }
    )*};
}

text_parsers! {
    lalr: "../../frozen/0.1/text_lalr.rs";
    ll1: "../../frozen/0.1/text_ll1.rs";
    descent: "../../frozen/0.1/text_descent.rs";
    lalr_from_stored_templates: concat!(env!("OUT_DIR"), "/frozen/lalr/text.rs");
    ll1_from_stored_templates: concat!(env!("OUT_DIR"), "/frozen/ll1/text.rs");
    descent_from_stored_templates: concat!(env!("OUT_DIR"), "/frozen/descent/text.rs");
}

macro_rules! own_lexer_parsers {
    ($name:ident: $path:expr;) => {
        mod $name {
            include!($path);

            #[test]
            fn a_users_lexer_parameters_and_error_rules() {
                let recovered = LinesParser::new().parse_recovering("1 + 2; + ; 3 + 4;", 10);
                assert_eq!((recovered.value.unwrap(), recovered.errors[0].span()), (vec![12, 0, 34], 7..8));
            }
        }
    };
}

own_lexer_parsers! { own_lexer: "../../frozen/0.1/own_lexer.rs"; }

// Both grammars again, with each stored template as the only override.
include!(concat!(env!("OUT_DIR"), "/frozen/alone.rs"));

mod wide {
    include!("../../frozen/0.1/wide.rs");
}

#[test]
fn packed_tables_keywords_and_the_scout() {
    let text = "alphaa alphaz kappaj averyveryverylongname etac x";
    assert_eq!(wide::parse(text).unwrap(), ["alphaz", "averyveryverylongname", "x"]);
    assert_eq!(wide::parse("betab zetaa   and more text").unwrap_err().span(), 6..11);
}

#[test]
fn push_parsers() {
    let (bottom_up, top_down) = (lalr::SumsParser::new(), ll1::SumsParser::new());
    let (mut bottom_up, mut top_down) = (bottom_up.push(), top_down.push());
    lalr::tokenize("1+2").for_each(|token| bottom_up.feed(token.unwrap()).unwrap());
    ll1::tokenize("1+2").for_each(|token| top_down.feed(token.unwrap()).unwrap());
    assert_eq!([bottom_up.finish().unwrap().0, top_down.finish().unwrap().0], [[3], [3]]);
}
