//! `expected()` against trying every token.

use std::collections::BTreeSet;

use fastrand::Rng;
use grmgen::ParserKind;
use grmgen::grammar::{Grammar, TokenId};
use grmgen_cli::run::tables::load;
use grmgen_runtime::Error;

use crate::{random, tables};

/// `parse` gives an error with the number of tokens before it. Returns whether there was one.
fn check(
    grammar: &Grammar,
    tokens: &[TokenId],
    context: &str,
    parse: impl Fn(&[TokenId]) -> Option<(usize, Error)>,
) -> bool {
    let Some((position, error)) = parse(tokens) else { return false };
    let prefix = &tokens[..position];
    let goes_on = |&token: &TokenId| {
        token > TokenId::UNDEFINED && parse(&[prefix, &[token]].concat()).is_none_or(|(at, _)| at > position)
    };
    let fitting = grammar
        .used_tokens()
        .iter()
        .filter(goes_on)
        .chain(parse(prefix).is_none().then_some(TokenId::END))
        .collect::<Vec<_>>();
    let names: BTreeSet<_> = fitting.iter().map(|&token| grammar.tokens[token].display_name()).collect();
    assert_eq!(
        error.expected().into_iter().map(str::to_owned).collect::<BTreeSet<_>>(),
        names,
        "{context} on {tokens:?}"
    );
    true
}

#[test]
fn on_random_grammars_under_every_kind_of_table() {
    let mut random = Rng::with_seed(13);
    for kind in [ParserKind::Lalr, ParserKind::Ielr, ParserKind::Lr1, ParserKind::Slr, ParserKind::Ll1] {
        let mut errors = 0;
        for round in 0..400 {
            let text = if round % 8 == 0 {
                crate::rewriting::operator_grammar(&mut random)
            } else {
                random::grammar(&mut random, round % 2 == 0)
            };
            let Some(analysis) = random::analyse(&text, kind) else { continue };
            let Some(loaded) = load(&analysis, &|_| true) else { continue };
            let parse = |tokens: &[TokenId]| {
                tables::run(&analysis.grammar, &loaded, tokens).err().map(|error| (error.span().start, error))
            };
            errors += (0..12)
                .filter(|_| check(&analysis.grammar, &random::input(&mut random, &analysis.grammar, 12), &text, parse))
                .count();
        }
        assert!(errors > 500, "{kind}: {errors}");
    }
}

/// Text and streams find what was expected in different ways, so both are tried.
macro_rules! compiled {
    ($($test:ident: $kind:ident::$grammar:ident::$parser:ident from $start:literal;)*) => {$(
        #[test]
        fn $test() {
            use grmgen_tests::$kind::$grammar;
            let mut grammar = random::analyse(include_str!(concat!("../../grammars/", stringify!($grammar), ".grm")), ParserKind::Lalr).unwrap().grammar;
            grammar.entries.swap(0, $start);
            let word = |token: &TokenId| Some(&grammar.tokens[*token]).filter(|token| token.is_literal).and_then(|token| token.label.as_deref()).unwrap_or("a");
            let text = |tokens: &[TokenId]| tokens.iter().map(|token| format!("{:8}", word(token))).collect::<String>();
            let located = |error: Error| (error.span().start.div_ceil(8), error);
            let (parser, mut random, mut errors) = ($grammar::$parser::new(), Rng::with_seed(14), 0);
            for _ in 0..600 {
                let tokens = random::input(&mut random, &grammar, 14);
                check(&grammar, &tokens, "text", |tokens| parser.parse(&text(tokens)).err().map(located));
                errors += usize::from(check(&grammar, &tokens, "a stream", |tokens| {
                    parser.parse_tokens($grammar::tokenize(&text(tokens)).map(Result::unwrap)).err().map(located)
                }));
            }
            assert!(errors > 150, "{errors}");
        }
    )*};
}

compiled! {
    lalr_statements: lalr::rewritten::StatementParser from 0;
    lalr_operators: lalr::rewritten::OperatorsParser from 2;
    lalr_as_code: lalr::merged::SParser from 0;
    ll1_statements: ll1::rewritten::StatementParser from 0;
    ll1_operators: ll1::rewritten::OperatorsParser from 2;
    descent_statements: descent::rewritten::StatementParser from 0;
    descent_operators: descent::rewritten::OperatorsParser from 2;
}
