//! Generated lexers and the interpreter's: what they match, what that costs, and input that ends early.

mod advice;
mod incomplete;
mod linear;
mod matching;
mod mending;
mod model;
mod scanner_steps;
mod scanning;

use grmgen::ParserKind;
use grmgen::expand::Overrides;
use grmgen::pipeline::{self, Analysis};
use grmgen::source::{Diagnostics, Source};

const OPEN_ENDED: &str = include_str!("../../grammars/open_ended.grm");
const WIDE_PATTERNS: &str = include_str!("../../grammars/wide_patterns.grm");

fn analyse(grammar: &str, parser: ParserKind) -> Analysis {
    let (overrides, mut diagnostics) =
        (Overrides { parser: Some(parser), ..Overrides::default() }, Diagnostics::default());
    let analysis = pipeline::analyse(&Source::new("g.grm", grammar), &overrides, &mut diagnostics);
    analysis.filter(|_| !diagnostics.has_errors()).unwrap_or_else(|| panic!("{grammar}\n{diagnostics:?}"))
}

/// A pattern over `a`, `b`, `é` and `.`, which may match the empty string.
fn random_pattern(random: &mut fastrand::Rng, depth: usize) -> String {
    if depth == 0 {
        return random.choice(["a", "b", "é", r"\.", "[ab]", "[^a]", "[^.]", r"\pL"]).unwrap().to_owned();
    }
    let (left, right) = (random_pattern(random, depth - 1), random_pattern(random, depth - 1));
    match random.u8(..4) {
        0 => format!("({left}|{right})"),
        1 => left + &right,
        _ => format!("({left}){}{right}", random.choice(["*", "*", "+", "?", "{2}", "{1,3}", "{2,}"]).unwrap()),
    }
}
