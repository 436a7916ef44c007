//! What needs a stack on the heap.

use grmgen_runtime::{ErrorKind, PushParser};
use grmgen_tests::support::Arena;

use super::parsers::{calc, context, depth, lists, traced};

const MILLION: usize = 1_000_000;

#[test]
fn a_million_nested_brackets() {
    let text = "(".repeat(MILLION) + &")".repeat(MILLION);
    assert_eq!(depth::NestedParser::new().parse(&text).unwrap(), MILLION);
    assert_eq!(depth::NestedParser::new().parse(&text[..text.len() - 1]).unwrap_err().expected(), ["`)`"]);
    assert!(lists::parse(&"[".repeat(MILLION)).unwrap_err().is_incomplete());
}

#[test]
fn a_right_recursive_list_of_a_million() {
    assert_eq!(depth::ChainParser::new().parse(&"x".repeat(MILLION)).unwrap(), MILLION);
}

#[test]
fn a_push_parser_tells_unfinished_from_wrong() {
    use calc::Token::{LParen, NUM, Plus, RParen, Star};
    let mut parser: PushParser<'_, calc::Token, f64> = calc::ExprParser::new().push();
    for token in [LParen, NUM(1.0), Plus] {
        parser.feed((0, token, 1)).unwrap();
        assert!(!parser.can_finish());
    }
    let wrong = parser.feed((7, Star, 8)).unwrap_err();
    assert_eq!((wrong.is_incomplete(), wrong.span(), wrong.expected()), (false, 7..8, parser.expected()));
    assert_eq!(parser.expected(), ["`(`", "`-`", "number"]);
    [NUM(2.0), RParen].into_iter().try_for_each(|token| parser.feed((8, token, 9))).unwrap();
    assert!(parser.can_finish());
    [Star, NUM(3.0)].into_iter().try_for_each(|token| parser.feed((9, token, 10))).unwrap();
    assert_eq!(parser.finish().unwrap(), 9.0);
    assert!(calc::ExprParser::new().push().finish().unwrap_err().is_incomplete());
}

#[test]
fn a_push_parser_is_over_after_a_failed_action() {
    let mut parser = calc::ExprParser::new().push();
    let results: Vec<_> =
        calc::tokenize("1 / 0 + 2").map(|token| parser.feed(token.unwrap()).map_err(|error| error.kind())).collect();
    assert_eq!(results, [Ok(()), Ok(()), Ok(()), Err(ErrorKind::User), Err(ErrorKind::Aborted)]);
    assert!(parser.finish().is_err());
}

#[test]
fn a_push_parser_takes_params_and_a_trace() {
    let (mut log, arena) = (Vec::new(), Arena::default());
    let mut parser = context::ScopedParser::new().push(&mut log, 1, &arena);
    context::tokenize("a 1 {", 1).try_for_each(|token| parser.feed(token?)).unwrap();
    drop(parser);
    assert_eq!(log, ["enter a at 0..1"]);

    let mut steps = 0;
    let traced = traced::SumParser::new().trace(|_| steps += 1);
    let mut parser = traced.push();
    traced::tokenize("1").try_for_each(|token| parser.feed(token?)).and_then(|()| parser.finish()).unwrap();
    assert_eq!(steps, 3);
}

#[test]
fn many_errors_on_a_deep_stack_take_few_steps() {
    // Each error asks whether the end could come, which unwinds the whole list.
    let text = "xxxxxxxxx?".repeat(20_000);
    let recovered = depth::ChainParser::new().parse_recovering(&text);
    assert_eq!(recovered.errors.len(), 20_000);
}

#[test]
fn a_tree_a_million_deep_is_built_walked_printed_and_dropped() {
    let text = "(".repeat(MILLION) + &")".repeat(MILLION);
    let tree = super::parsers::depth_tree::NestedParser::new().parse_tree(&text).tree;
    assert_eq!(tree.root().descendants().map(|node| node.depth()).max(), Some(MILLION));
    assert_eq!(tree.to_string().len(), MILLION * r#"(Nested "("  ")")"#.len() + "(Nested)".len());
}

#[test]
fn push_parsers_take_generics_patterns_and_arenas() {
    use grmgen_tests::builder::Lexeme::{Name, Number, Sign};

    use super::each_kind::generics::Printer;
    use super::parsers::{generics, odd_rust, token_patterns};

    let (mut printer, mut out) = (Printer, String::new());
    let mut parser = generics::SumParser::new().push::<_, 0, _, _>(&mut printer, drop, &mut out);
    generics::tokenize("1 + a", &mut Printer).for_each(|token| parser.feed(token.unwrap()).unwrap());
    assert_eq!(parser.finish().unwrap(), "[1 A]");

    let mut parser = token_patterns::ProgramParser::new().push();
    for token in [Name("print"), Number { value: 4, digits: 1 }, Sign(';')] {
        parser.feed((0, token, 1)).unwrap();
    }
    assert_eq!(parser.finish().unwrap(), ["digit 4"]);

    let mut log = Vec::new();
    let mut parser = odd_rust::KeptParser::new().push(0, 0, grmgen_tests::support::Opaque(0), &0, &mut log);
    parser.feed((0, odd_rust::ParserToken::W("AB"), 2)).unwrap();
    assert_eq!(parser.finish().unwrap(), 3);
}
