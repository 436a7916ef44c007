//! The scanner's tables against a plain model, and the sentences that are made for them.

use std::fmt::Write;

use fastrand::Rng;
use grmgen::ParserKind;
use grmgen::expand::Overrides;
use grmgen::grammar::{Grammar, TokenId};
use grmgen::pipeline::{self, Analysis};
use grmgen::source::{Diagnostics, Source};
use grmgen_cli::run::context::Guide;
use grmgen_cli::run::lexer::{Lexer, SpannedToken};
use grmgen_cli::run::reader::{Reader, StrayIndent};
use grmgen_cli::run::text::{Text, legible};
use grmgen_cli::run::{recorder, tables};
use grmgen_cli::sentences::Sentences;
use grmgen_cli::with_input;
use grmgen_runtime::v1::Input;

use crate::analyse;
use crate::model::lexer::{Case, Coverage, Expected};
use crate::model::{conditions, context};

/// `None` if it has conflicts under that kind of parser.
fn without_conflicts(grammar: &str, kind: ParserKind) -> Option<Analysis> {
    let (overrides, mut diagnostics) =
        (Overrides { parser: Some(kind), ..Overrides::default() }, Diagnostics::default());
    let analysis = pipeline::build_tables(&Source::new("g.grm", grammar), &overrides, &mut diagnostics);
    let analysis = analysis.unwrap_or_else(|| panic!("{grammar}\n{diagnostics:?}"));
    let is_clean =
        analysis.bottom_up().map_or(analysis.top_down().is_some_and(|table| table.conflicts.is_empty()), |table| {
            table.conflicts.is_empty()
        });
    is_clean.then_some(analysis)
}

#[track_caller]
fn assert_tokens(
    case: &Case,
    grammar: &Grammar,
    text: Text,
    expected: &Expected,
    mut next: impl FnMut() -> SpannedToken,
) {
    let mut found = String::new();
    while found.len() < expected.tokens.len() {
        let SpannedToken { token, span } = next();
        match token {
            TokenId::END => write!(found, "end"),
            TokenId::UNDEFINED => write!(found, "error {:?}, ", span.range()),
            _ => write!(found, "{} {:?}, ", grammar.tokens[token].identifier.as_ref().unwrap(), span.range()),
        }
        .unwrap();
    }
    assert_eq!(
        found[..expected.tokens.len()],
        expected.tokens,
        "on \"{}\" by\n{}",
        text.bytes.escape_ascii(),
        case.grammar
    );
}

/// Through the input that a generated parser has.
fn check_by_tables(case: &Case, analysis: &Analysis, lexer: &Lexer, expected: &[Expected]) {
    let (grammar, loaded) = (&analysis.grammar, tables::load(analysis, &|_| false).unwrap());
    for (bytes, expected) in case.texts.iter().zip(expected) {
        let text = Text { bytes, legible: &legible(bytes) };
        with_input!(lexer, text, loaded, 0, |input| {
            let mut input = input;
            let next = || SpannedToken { token: TokenId(input.advance().0), span: input.span() };
            assert_tokens(case, grammar, text, expected, next);
        });
        if case.productions.is_some() {
            let error = with_input!(lexer, text, loaded, 0, |input| recorder::parse(grammar, &loaded, 0, input).err());
            assert_eq!(error.map(|it| it.span().start), expected.error, "on {:?} by\n{}", text.legible, case.grammar);
        }
    }
}

#[test]
fn anchors_look_aheads_and_delimiters_match_as_the_model_does() {
    let (mut random, mut coverage) = (Rng::with_seed(41), Coverage::default());
    for _ in 0..80 {
        let case = conditions::random_case(&mut random, 12);
        let analysis = analyse(&case.grammar, ParserKind::Lalr);
        let lexer = Lexer::of_patterns(&analysis.grammar).unwrap();
        assert_eq!(lexer.takes_bytes(), !case.is_text);
        let expected: Vec<_> = case.texts.iter().map(|text| case.expected(text, &mut coverage)).collect();
        check_by_tables(&case, &analysis, &lexer, &expected);
    }
    coverage.assert_at_least(20_000, &["token"]);
    coverage
        .assert_at_least(80, &["anchor", "required", "forbidden", "until", "mode", "not UTF-8", "group", "unclosed"]);
    coverage.assert_at_least(20, &["end", "nested", "long look-ahead"]);
}

#[test]
fn a_contextual_token_matches_only_where_an_earley_parser_takes_it() {
    let (mut random, mut coverage) = (Rng::with_seed(42), Coverage::default());
    for _ in 0..70 {
        let case = context::random_case(&mut random, 8);
        let expected: Vec<_> = case.texts.iter().map(|text| case.expected(text, &mut coverage)).collect();
        expected.iter().for_each(|it| coverage.count(if it.error.is_some() { "invalid" } else { "valid" }, true));
        let analysis = pipeline::build_tables(
            &Source::new("g.grm", &case.grammar),
            &Overrides::default(),
            &mut Diagnostics::default(),
        );
        let grammar = analysis.unwrap().grammar;
        let lexer = Lexer::of_patterns(&grammar).unwrap();
        for (bytes, expected) in case.texts.iter().zip(&expected) {
            let text = Text::from(str::from_utf8(bytes).unwrap());
            let (mut reader, mut context) =
                (Reader::new(&lexer, text, StrayIndent::Error), Guide::General(&grammar, 0).context());
            assert_tokens(&case, &grammar, text, expected, || reader.next_in(&mut context));
        }
        for kind in ParserKind::ALL {
            let analysis = without_conflicts(&case.grammar, kind);
            coverage.count(kind.keyword(), analysis.is_some());
            analysis.inspect(|analysis| check_by_tables(&case, analysis, &lexer, &expected));
        }
    }
    coverage.assert_at_least(20, &ParserKind::ALL.map(ParserKind::keyword));
    coverage.assert_at_least(1_000, &["context"]);
    coverage.assert_at_least(100, &["valid", "invalid", "skipped for context", "long refusal"]);
}

#[test]
fn the_model_takes_the_sentences_of_contextual_grammars() {
    let (mut random, mut coverage) = (Rng::with_seed(43), Coverage::default());
    for _ in 0..24 {
        let case = context::random_case(&mut random, 0);
        let Some(analysis) = without_conflicts(&case.grammar, ParserKind::Lalr) else { continue };
        for sentence in Sentences::new(&analysis, true, 0, 1).take(6) {
            assert_eq!(case.expected(sentence.as_bytes(), &mut coverage).error, None, "{sentence:?}\n{}", case.grammar);
        }
    }
    coverage.assert_at_least(200, &["token"]);
    coverage.assert_at_least(10, &["context"]);
}
