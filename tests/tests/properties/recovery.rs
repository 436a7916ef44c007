//! Recovery on random grammars.

use fastrand::Rng;
use grmgen::ParserKind;
use grmgen_cli::run::tables::load;
use grmgen_runtime::v1 as rt;

use crate::{random, tables};
use grmgen_cli::run::recorder::Recorder;

#[test]
fn the_first_error_is_that_of_a_plain_parse_and_each_is_reported_once() {
    let mut random = Rng::with_seed(15);
    let (mut broken, mut mended) = (0, 0);
    for round in 0..1_200 {
        let (recovery, kind) = (["repair", "panic"][round % 2], [ParserKind::Lalr, ParserKind::Ll1][round / 2 % 2]);
        let text = format!("%recovery {recovery}{}", random::grammar(&mut random, false));
        let Some(analysis) = random::analyse(&text, kind) else { continue };
        let Some(loaded) = load(&analysis, &|rule| rule.0 % 2 == 0) else { continue };
        for _ in 0..6 {
            let tokens =
                [random::input(&mut random, &analysis.grammar, 8), random::input(&mut random, &analysis.grammar, 4)]
                    .concat();
            let recovered = rt::recover(
                Recorder::new(&analysis.grammar, &loaded),
                loaded.starts[0],
                tables::input(&tokens),
                |recorder| tables::rules(recorder.events),
            );
            let positions: Vec<_> = recovered.errors.iter().map(|error| error.span().start).collect();
            assert!(positions.is_sorted_by(|left, right| left < right), "{text}on {tokens:?}: {positions:?}");
            match tables::run(&analysis.grammar, &loaded, &tokens) {
                Ok(rules) => assert_eq!((recovered.value, positions.len()), (Some(rules), 0), "{text}on {tokens:?}"),
                Err(error) => {
                    assert_eq!(
                        (positions[0], recovered.errors[0].expected()),
                        (error.span().start, error.expected()),
                        "{text}on {tokens:?}"
                    );
                    broken += usize::from(recovery == "repair");
                    mended += usize::from(recovery == "repair" && recovered.value.is_some());
                }
            }
        }
    }
    assert!(broken > 1_000 && mended * 10 > broken * 9, "{mended} of {broken}");
}
