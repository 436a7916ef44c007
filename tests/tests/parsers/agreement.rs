//! The kinds of parser agree with each other, and with a parser written by hand.

use std::ops::Range;

use grmgen_runtime::Error;
use grmgen_tests::{descent, lalr, ll1};

/// `lists.grm` by hand. An error is its span.
struct ByHand<'a> {
    tokens: Vec<(&'a str, Range<usize>)>,
    next: usize,
}

impl<'a> ByHand<'a> {
    fn parse(words: &[&'a str]) -> Result<String, Range<usize>> {
        let (mut tokens, mut end) = (Vec::new(), 0);
        for &word in words {
            let start = end + usize::from(end > 0);
            end = start + word.len();
            tokens.push((word, start..end));
        }
        tokens.push(("", end..end));
        let mut parser = Self { tokens, next: 0 };
        let item = parser.item()?;
        parser.take(str::is_empty).map(|_| item)
    }

    fn take(&mut self, fits: impl Fn(&str) -> bool) -> Result<(&'a str, Range<usize>), Range<usize>> {
        let (word, span) = self.tokens[self.next].clone();
        if !fits(word) {
            return Err(span);
        }
        self.next += 1;
        Ok((word, span))
    }

    /// A byte and those added to it. `start` is where the rule that adds them starts.
    fn sum(&mut self, start: Option<usize>) -> Result<u8, Range<usize>> {
        let (digits, span) = self.take(|word| word.starts_with(char::is_numeric))?;
        let first: u8 = digits.parse().map_err(|_| span.clone())?;
        let rest = match self.take(|word| word == "+") {
            Ok((_, plus)) => self.sum(Some(plus.start))?,
            Err(_) => 0,
        };
        first.checked_add(rest).ok_or(start.unwrap_or(span.start)..self.tokens[self.next - 1].1.end)
    }

    fn item(&mut self) -> Result<String, Range<usize>> {
        if let Ok((name, span)) = self.take(|word| word.starts_with(char::is_alphabetic)) {
            return Ok(format!("{name}@{span:?}"));
        }
        let Ok((_, open)) = self.take(|word| word == "[") else { return Ok(self.sum(None)?.to_string()) };
        let mut items = Vec::new();
        loop {
            match self.take(|word| word == "]") {
                Ok((_, close)) => return Ok(format!("[{}]@{:?}", items.join(" "), open.start..close.end)),
                Err(_) => items.push(self.item()?),
            }
        }
    }
}

fn observed<T>(result: Result<T, Error>) -> Result<T, (Range<usize>, String)> {
    result.map_err(|error| (error.span(), error.to_string()))
}

#[test]
fn an_ll1_grammar_gives_the_same_values_and_error_spans() {
    const WORDS: [&str; 12] = ["[", "[", "[", "]", "]", "]", "+", "1", "200", "300", "ab", "?"];
    let mut random = fastrand::Rng::with_seed(2);
    let mut valid = 0;
    for _ in 0..40_000 {
        let words: Vec<_> = (0..random.usize(..7)).map(|_| WORDS[random.usize(..WORDS.len())]).collect();
        let text = words.join(" ");
        let bottom_up = observed(lalr::lists::parse(&text));
        assert_eq!(bottom_up, observed(ll1::lists::parse(&text)), "{text:?}");
        assert_eq!(bottom_up, observed(descent::lists::parse(&text)), "{text:?}");
        assert_eq!(bottom_up.clone().map_err(|(span, _)| span), ByHand::parse(&words), "{text:?}");
        valid += usize::from(bottom_up.is_ok());
    }
    assert!(valid > 1_000, "only {valid} inputs were valid");
}

#[test]
fn the_calculator_gives_the_same_values_and_errors() {
    const WORDS: [&str; 12] = ["0", "2", "3", "5", "7", "+", "-", "*", "/", "^", "(", ")"];
    let mut random = fastrand::Rng::with_seed(3);
    let mut valid = 0;
    for _ in 0..20_000 {
        // Mostly an operand and an operator in turn, or hardly any would be valid.
        let mut word =
            |at: usize| if random.u8(..8) == 0 { random.usize(..12) } else { at % 2 * 5 + random.usize(..5) };
        let text = (0..9).map(|at| WORDS[word(at)]).collect::<Vec<_>>().join(" ");
        let bottom_up = observed(lalr::calc::parse(&text).map(f64::to_bits));
        assert_eq!(bottom_up, observed(ll1::calc::parse(&text).map(f64::to_bits)), "{text:?}");
        assert_eq!(bottom_up, observed(descent::calc::parse(&text).map(f64::to_bits)), "{text:?}");
        valid += usize::from(bottom_up.is_ok());
    }
    assert!(valid > 5_000, "only {valid} inputs were valid");
}

#[test]
fn the_example_language_gives_the_same_trees_and_errors() {
    let source = include_str!("../../../examples/lang/programs/tour.lang");
    let words: Vec<_> =
        lalr::lang::tokenize(source).map(|token| token.map(|(start, _, end)| start..end).unwrap()).collect();
    let mut random = fastrand::Rng::with_seed(6);
    let mut valid = 0;
    for _ in 0..1_000 {
        let (replaced, other) =
            (words[random.usize(..words.len())].clone(), words[random.usize(..words.len())].clone());
        let text = format!("{}{}{}", &source[..replaced.start], &source[other], &source[replaced.end..]);
        let bottom_up = observed(lalr::lang::parse(&text));
        assert_eq!(bottom_up, observed(ll1::lang::parse(&text)), "{text}");
        assert_eq!(bottom_up, observed(descent::lang::parse(&text)), "{text}");
        valid += usize::from(bottom_up.is_ok());
    }
    assert!(valid > 100, "only {valid} inputs were valid");
}

#[test]
fn levels_written_as_rules_give_the_same_values_and_errors() {
    assert!(include_str!(concat!(env!("OUT_DIR"), "/descent/levels.rs")).contains("`level`: product, sum, test\n"));
    assert_eq!(descent::levels::parse("a+b*c<d? | e").unwrap(), "((([(a+(b*c))]<d)?0..8)|[e])");
    assert_eq!(descent::levels::parse("a?*b").unwrap_err().expected(), ["`<`", "`?`", "`|`", "end of input"]);

    const OPERANDS: [&str; 6] = ["a", "b", "a?", "(a", "b)", "{a*b}"];
    const OPERATORS: [&str; 9] = ["|", "<", "+", "+", "*", "*", "*", "", "+{"];
    let mut random = fastrand::Rng::with_seed(8);
    let mut valid = 0;
    for _ in 0..10_000 {
        let length = random.usize(1..10);
        let word = |at: usize| random.choice(if at.is_multiple_of(2) { &OPERANDS[..] } else { &OPERATORS }).unwrap();
        let text: String = (0..length).map(word).copied().collect();
        let tokens = || descent::levels::tokenize(&text).map(Result::unwrap);
        let bottom_up = observed(lalr::levels::parse(&text));
        assert_eq!(bottom_up, observed(descent::levels::parse(&text)), "{text}");
        let from_tokens = descent::levels::ChoiceParser::new().parse_tokens(tokens());
        let place = |error: Error| (error.span(), error.expected().to_vec());
        assert_eq!(lalr::levels::parse(&text).map_err(place), from_tokens.map_err(place), "{text}");
        let sum = observed(lalr::levels::SumParser::new().parse(&text));
        assert_eq!(sum, observed(descent::levels::SumParser::new().parse(&text)), "{text}");
        valid += usize::from(bottom_up.is_ok());
    }
    assert!(valid > 1_000, "only {valid} inputs were valid");
}
