//! `%generics`, `impl Trait` parameters, and tokens that are patterns.

use grmgen_runtime::logos::Logos;
use grmgen_tests::builder::{Builder, Lexeme};

use super::parsers::{generics, impl_params, token_patterns};

pub struct Printer;

impl<'input> Builder<'input> for Printer {
    type Value = String;
    type Fault = std::convert::Infallible;

    fn number(&mut self, digits: &'input str) -> Result<String, Self::Fault> {
        Ok(digits.to_owned())
    }

    fn name(&mut self, name: &'input str) -> String {
        name.to_uppercase()
    }

    fn add(&mut self, left: String, right: String) -> String {
        format!("[{left} {right}]")
    }
}

struct Adder;

impl<'input> Builder<'input> for Adder {
    type Value = u8;
    type Fault = &'input str;

    fn number(&mut self, digits: &'input str) -> Result<u8, &'input str> {
        digits.parse().map_err(|_| digits)
    }

    fn name(&mut self, _: &'input str) -> u8 {
        0
    }

    fn add(&mut self, left: u8, right: u8) -> u8 {
        left + right
    }
}

#[test]
fn one_grammar_serves_several_builders() {
    let (mut signs, mut names) = (Vec::new(), String::new());
    let printed = generics::parse::<_, 0>("1 + (a + 2) + b", &mut Printer, |at| signs.push(at), &mut names);
    assert_eq!((printed.unwrap(), signs, names), ("[[1 [A 2]] B]".to_owned(), vec![7, 2, 12], "ab".to_owned()));

    let out: &mut dyn std::fmt::Write = &mut String::new();
    let few = generics::FewParser::new();
    assert_eq!(few.parse::<_, 2>("1 + 2, 4, 5", &mut Adder, drop, out).unwrap(), [3, 4]);
    let error: generics::Error<'_, Adder> = few.parse::<_, 2>("1 + 300", &mut Adder, drop, out).unwrap_err();
    assert_eq!(error.span(), 4..7);
}

#[test]
fn generic_parsers_take_tokens_recover_and_build_trees() {
    let (parser, out) = (generics::SumParser::new(), &mut String::new());
    let tokens: Vec<_> = generics::tokenize("1 + 2", &mut Adder).map(Result::unwrap).collect();
    assert_eq!(tokens[0].1, generics::Token::N(1));
    assert_eq!(parser.parse_tokens::<_, 0>(tokens, &mut Adder, drop, out).unwrap(), 3);

    let recovered = parser.parse_recovering::<_, 0>("(1 + 2", &mut Printer, drop, out);
    assert_eq!((recovered.value.unwrap(), recovered.errors.len()), ("[1 2]".to_owned(), 1));
    let tree = parser.parse_tree::<Adder>("1 + 2").tree;
    assert_eq!(tree.root().descendants().filter(|node| node.kind() == generics::NodeKind::Sum).count(), 3);
}

#[test]
fn impl_parameters_need_not_be_clone() {
    let (mut seen, scale) = (Vec::new(), Box::new(grmgen_tests::support::Opaque(10)));
    assert_eq!(impl_params::parse("a 12 b 3", &mut seen, move |text| text.len() * scale.0, 5u8).unwrap(), 35);
    assert_eq!(seen, ["a", "b"]);
    assert_eq!(impl_params::tokenize("123", str::len).next().unwrap().unwrap().1, impl_params::Token::N(3));
}

#[test]
fn patterns_tell_tokens_apart_and_take_their_values() {
    let (text, expected) = ("if x print 7 else -012; +10;", ["if(x, digit 7, -12 of 3)", "+10 of 2"]);
    assert_eq!(token_patterns::parse(text).unwrap(), expected);
    let parser = token_patterns::ProgramParser::new();
    let tokens = Lexeme::lexer(text).spanned().map(|(token, span)| (span.start, token.unwrap(), span.end));
    assert_eq!(parser.parse_tokens(tokens).unwrap(), expected);
    for (wrong, span) in [("print 10;", 6..8), ("if print", 3..8), ("while", 0..5), ("*10;", 0..1)] {
        assert_eq!(token_patterns::parse(wrong).unwrap_err().span(), span, "{wrong}");
    }

    assert_eq!(parser.parse_recovering("if x print 1 print 2;").value.unwrap(), ["if(x, digit 1, digit 2)"]);
    let tree = parser.parse_tree("print 1;").tree;
    let kinds: Vec<_> = tree.root().descendants().map(|node| format!("{:?}", node.kind())).collect();
    assert_eq!(kinds, ["Program", "Statement", "Print", "Skipped", "DIGIT", "Semicolon"]);
}
