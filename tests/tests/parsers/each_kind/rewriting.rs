//! Left recursion, common prefixes and precedence give the same trees under every kind of parser.

use super::parsers::{ebnf, rewritten};

#[test]
fn an_else_goes_to_the_nearest_if() {
    assert_eq!(rewritten::parse("if a if b c = d; else e.f;").unwrap(), "if(a if(b c=d else (e.f)))");
}

#[test]
fn indirect_left_recursion_associates_to_the_left() {
    assert_eq!(rewritten::PlaceParser::new().parse("a.b[c[d]].e").unwrap(), "(((a.b)[(c[d])]).e)");
}

#[test]
fn binary_prefix_postfix_and_bracketed_operators() {
    let cases = [
        ("a - b - c", "((a-b)-c)"),
        ("a ^ b ^ c", "(a^(b^c))"),
        ("~a ^ b - c", "((~(a^b))-c)"),
        ("a ^ ~b ^ c - d", "((a^(~(b^c)))-d)"),
        ("~a!(b, c - d)[e]", "(~(((a!)<-b,(c-d))[e]))"),
        ("a < b ? c ? d : e : f ? g : h", "((a<b)?(c?d:e):(f?g:h))"),
    ];
    for (text, tree) in cases {
        assert_eq!(rewritten::OperatorsParser::new().parse(text).unwrap(), tree);
    }
}

#[test]
fn nonassoc_is_an_error_and_not_expected() {
    let (parser, text) = (rewritten::OperatorsParser::new(), "a < b - c < d");
    let expected = ["`!`", "`(`", "`-`", "`?`", "`[`", "`^`", "end of input"];
    for error in
        [parser.parse(text), parser.parse_tokens(rewritten::tokenize(text).map(Result::unwrap))].map(Result::unwrap_err)
    {
        assert_eq!((error.span(), error.expected()), (10..11, expected.to_vec()));
    }
}

#[test]
fn chains_and_lists_take_no_depth() {
    let count = 100_000;
    assert_eq!(
        ebnf::TrailingParser::new().max_depth(10).parse(&format!("[{}]", "1,".repeat(count))).unwrap().len(),
        count
    );
    assert_eq!(
        ebnf::BlockParser::new().max_depth(10).parse(&format!("{{{}}}", "1;".repeat(count))).unwrap(),
        (count, None)
    );
    assert!(rewritten::PlaceParser::new().max_depth(10).parse(&format!("a{}", ".b[c]".repeat(1_000))).is_ok());
    assert!(rewritten::OperatorsParser::new().max_depth(10).parse(&format!("a{}", "-b!".repeat(1_000))).is_ok());
}
