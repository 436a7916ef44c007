//! Recovery's shortcuts for valid input change no value, no error and no call of an action.
//!
//! Each parser is compared with its `_stepwise` twin, which takes none of them.

use std::fmt::Debug;

use fastrand::Rng;
use grmgen_runtime::Recovered;

use crate::interpreter::damaged;

/// Pieces of text that can follow each other.
struct Pieces {
    around: [&'static str; 2],
    valid: &'static [&'static str],
    /// They make an action fail.
    failing: &'static [&'static str],
    /// It can only be last.
    ending: &'static str,
}

const EFFECTS: Pieces = Pieces {
    around: ["", ""],
    valid: &["x = 1 + (2 / 1);\n", "print(3) ", "print(((4))) ! y ", "begin z = 5; begin end end\n", "; "],
    failing: &["x = 1 / 0; ", "print(300) "],
    ending: "",
};
const OPEN: Pieces = Pieces {
    around: ["", ""],
    valid: &["1; 2; 3; ", "open 1 2; open 2 close close ", "open 3 "],
    failing: &["open 0 ", "open 0 close ", "300; "],
    ending: "open 1 open 2",
};
const AHEAD: Pieces = Pieces {
    around: ["", ""],
    valid: &["x 1 = 4 / 2;\n", "f 2 (3) ", "begin g 1 (2) begin end end "],
    failing: &["x 1 = 1 / 0; ", "f 300 (1) ", "f 1 (300) "],
    ending: "",
};
const INDENTED: Pieces = Pieces {
    around: ["", ""],
    valid: &["x = /a b/ / (1,\n 2)\n", "for to to to:\n  pass\n", "try:\n if a:\n  pass\nfinally:\n y = [[s]]\n"],
    failing: &[],
    ending: "if a:\n  if b:\n    pass",
};
const PANICKED: Pieces = Pieces {
    around: ["begin ", "end"],
    valid: &["x = 1 + (2 + 3);\n", "print y; "],
    failing: &["x = 4294967295 + 1; ", "x = 4294967296; "],
    ending: "",
};
const PURE: Pieces =
    Pieces { around: ["", ""], valid: &["print 1 + (2 + 3);\n", "print 4; "], failing: &["print 300; "], ending: "" };

/// Up to about 1,500 tokens, which is several batches. A fault stands anywhere, and may have another close behind it.
fn input(random: &mut Rng, pieces: &Pieces) -> String {
    let mut parts: Vec<_> =
        (0..random.usize(1..160)).map(|_| random.choice(pieces.valid).unwrap().to_string()).collect();
    let mut at = random.usize(..parts.len());
    for _ in 0..random.usize(..3) {
        parts[at] = match random.choice(pieces.failing).filter(|_| random.u8(..3) == 0) {
            Some(failing) => failing.to_string(),
            None => damaged(random, &parts[at]),
        };
        at = (at + random.usize(..8)).min(parts.len() - 1);
    }
    let ending = if random.bool() { pieces.ending } else { "" };
    [pieces.around[0], &parts.concat(), ending, pieces.around[1]].concat()
}

/// The value, all that each error tells, and the calls of actions.
type Outcome = (String, Vec<String>, Vec<String>);

fn outcome<T: Debug>(text: &str, parse: impl FnOnce(&mut Vec<String>) -> Recovered<T>) -> Outcome {
    let mut log = Vec::new();
    let Recovered { value, errors, .. } = parse(&mut log);
    let errors = errors.iter().map(|it| format!("{} {:?} {}", it.render("input", text), it.fix(), it.is_incomplete()));
    (format!("{value:?}"), errors.collect(), log)
}

/// What both twins make of a text, under a limit on depth.
type Both = dyn Fn(&str, usize) -> [Outcome; 2];

fn on_random(pieces: &Pieces, rounds: usize) -> impl Fn(&Both) {
    move |both| {
        let (mut random, mut valid) = (Rng::with_seed(31), 0);
        for _ in 0..rounds {
            let (text, depth) =
                (input(&mut random, pieces), if random.u8(..8) == 0 { random.usize(4..16) } else { 500 });
            let [quick, stepwise] = both(&text, depth);
            assert_eq!(quick, stepwise, "with a depth of {depth}, on {text:?}");
            valid += usize::from(quick.1.is_empty());
        }
        assert!(0 < valid && valid < rounds, "{valid} inputs were valid");
    }
}

/// A repair reaches back 32 tokens, wherever the first batch ends among them.
fn at_each_end_of_a_batch(both: &Both) {
    for before in 345..390 {
        let text = format!("{} print(1{}) ??? print(2)", ";".repeat(before), " + 1".repeat(14));
        let [quick, stepwise] = both(&text, 500);
        assert_eq!(quick, stepwise, "after {before} tokens");
        assert!(quick.1[0].contains("32 tokens earlier"), "{}", quick.1[0]);
    }
}

/// A test for each of these kinds of parser. In the call, `module` is that of either twin.
macro_rules! twins {
    ($name:ident: $check:expr, [$($kind:ident)*] $quick:ident $stepwise:ident $parser:ident,
     |$it:ident, $text:ident, $log:pat_param $(, $module:ident)?| $call:expr) => {
        twins!(@all $name $check, [$($kind)*] $quick $stepwise ($parser $it $text, $log, $call, $($module)?));
    };
    (@all $name:ident $check:expr, [$($kind:ident)*] $quick:ident $stepwise:ident $call:tt) => {
        #[test]
        fn $name() {
            $($check(&|text, depth| {
                [twins!(@one $kind $quick text depth $call), twins!(@one $kind $stepwise text depth $call)]
            });)*
        }
    };
    (@one $kind:ident $grammar:ident $source:ident $depth:ident
     ($parser:ident $it:ident $text:ident, $log:pat_param, $call:expr, $($module:ident)?)) => {{
        $(use grmgen_tests::$kind::$grammar as $module;)?
        let ($it, $text) = (grmgen_tests::$kind::$grammar::$parser::new().max_depth($depth), $source);
        outcome($text, |$log| $call)
    }};
}

twins!(text: on_random(&EFFECTS, 60), [lalr ll1 descent] effects effects_stepwise ProgramParser,
    |parser, text, log| parser.parse_recovering(text, log));
twins!(tokens: on_random(&EFFECTS, 20), [lalr ll1 descent] effects effects_stepwise ProgramParser,
|parser, text, log, module| {
    let tokens: Vec<_> = module::tokenize(text, log).map(|token| token.map_err(Into::into)).collect();
    parser.parse_tokens_recovering(tokens, log)
});
twins!(rules_that_take_the_end: on_random(&OPEN, 40), [lalr lr1] closed_by_the_end closed_by_the_end_stepwise
    ProgramParser, |parser, text, log| parser.parse_recovering(text, log, true));
twins!(forks_and_splits: on_random(&AHEAD, 40), [llk descent glr] effects_ahead effects_ahead_stepwise ProgramParser,
    |parser, text, log| parser.parse_recovering(text, log));
twins!(layout_and_context: on_random(&INDENTED, 20), [lalr ll1 descent] indented indented_stepwise ProgramParser,
    |parser, text, _| parser.parse_recovering(text));
twins!(panic_mode: on_random(&PANICKED, 20), [lalr ll1 descent] panicked panicked_stepwise ProgramParser,
    |parser, text, _| parser.parse_recovering(text));
twins!(pure_actions: on_random(&PURE, 20), [lalr ll1 descent] pure pure_stepwise SumsParser,
    |parser, text, _| parser.parse_recovering(text, 2, "cm", |left, right| left + right));
twins!(the_furthest_repair: at_each_end_of_a_batch, [lalr ll1 descent] effects effects_stepwise ProgramParser,
    |parser, text, log| parser.parse_recovering(text, log));
