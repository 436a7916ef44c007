//! Formatting keeps the automaton, the actions and the comments, and a second run changes nothing.

use std::panic;

use fastrand::Rng;
use grmgen::expand::Overrides;
use grmgen::source::{Diagnostics, Source, decode};
use grmgen::syntax::{self, Alternative, DeclarationKind};
use grmgen::{ParserKind, pipeline};
use grmgen_cli::format::format_bytes;
use grmgen_cli::report::{Subject, xml};

use crate::damage::{self, Sample};

const GAPS: &str = "| |\t|\n|\n\n\n|\r\n|\x0c|\n      |\n\t\t|/**/| /* a */ | /* a */\n|\n/* a */ |\n  /* a\n   */\n| /* a\n*/ \
    | // a \n|\n// a\n|\n\n    // a\n\n|\n#line 1 \"a\"\n| // a\n      // b\n| /* a very long comment, of the kind that fills a line */ ";

fn without_space(text: &str) -> String {
    text.split_whitespace().collect()
}

/// The comments and all code, by the generator's reader.
fn prose_and_code(source: &Source) -> Vec<&str> {
    let file = syntax::read(source, &mut Diagnostics::default());
    let mut spans = file.comments.clone();
    for declaration in &file.declarations {
        match &declaration.kind {
            DeclarationKind::Code(code) => spans.push(*code),
            DeclarationKind::Tokens(tokens) => {
                spans.extend(tokens.iter().flat_map(|token| token.action).map(|block| block.span));
                spans.extend(tokens.iter().flat_map(|token| token.pattern).map(|pattern| pattern.span));
            }
            _ => {}
        }
    }
    let alternatives = file.definitions.iter().flat_map(|definition| &definition.alternatives);
    spans.extend(alternatives.flat_map(Alternative::actions).map(|action| action.block.span).chain(file.epilogue));
    spans.into_iter().map(|span| source.slice(span)).collect()
}

fn automaton(source: &Source) -> Option<String> {
    let overrides = Overrides { parser: Some(ParserKind::Lalr), ..Overrides::default() };
    let analysis = pipeline::build_tables(source, &overrides, &mut Diagnostics::default())?;
    let mut report = String::new();
    xml::write(&mut report, &Subject::new(source, &analysis).unwrap()).unwrap();
    Some(report)
}

/// Whether the sample could be formatted.
fn check(sample: &Sample, compares_automata: bool) -> bool {
    let name = format!("g.{}", sample.extension);
    let old = Source::new(&name, &decode(&sample.bytes).text);
    let bytes = match format_bytes(&name, &sample.bytes) {
        Ok(bytes) => bytes,
        Err(refusal) => {
            let mut faults = Diagnostics::default();
            syntax::read(&old, &mut faults);
            let errors = refusal.diagnostics.sorted();
            assert!(!errors.is_empty() && errors.iter().all(|error| faults.sorted().contains(error)), "{errors:?}");
            return false;
        }
    };
    let new = Source::new(&name, &decode(&bytes).text);
    assert_eq!(without_space(old.text()), without_space(new.text()));
    assert_eq!(prose_and_code(&old), prose_and_code(&new));
    let again = format_bytes(&name, &bytes).unwrap();
    let again_text = decode(&again).text;
    let change = new.text().lines().zip(again_text.lines()).enumerate().find(|(_, (first, second))| first != second);
    assert!(again == bytes, "a second run changes {change:?} of\n{}", new.text());
    assert!(!compares_automata || automaton(&old) == automaton(&new), "the automaton differs in\n{}", new.text());
    true
}

/// Puts other white space and comments in place of some of the spaces and line ends.
fn respace(random: &mut Rng, bytes: &[u8]) -> Vec<u8> {
    let (gaps, rarity): (Vec<_>, _) = (GAPS.split('|').collect(), random.usize(2..40));
    let mut respaced = Vec::new();
    for &byte in bytes {
        if b" \n".contains(&byte) && random.usize(..rarity) == 0 {
            respaced.extend(gaps[random.usize(..gaps.len())].bytes());
        } else {
            respaced.push(byte);
        }
    }
    respaced
}

#[test]
fn the_repositorys_grammars_keep_their_meaning() {
    let samples = damage::samples(&["grm", "y"]);
    let formatted = samples.iter().filter(|sample| check(sample, true)).count();
    assert!(formatted > samples.len() * 3 / 4, "only {formatted} of {} were formatted", samples.len());
}

#[test]
fn damaged_grammars_keep_their_meaning_or_are_refused() {
    let (seeds, samples) = (damage::seeds(1000), damage::samples(&["grm", "y"]));
    let (mut formatted, mut failed) = (0, Vec::new());
    for seed in seeds.clone() {
        let mut random = Rng::with_seed(seed);
        let mut sample = damage::damaged(&mut random, &samples, damage::GRAMMAR_FRAGMENTS);
        if random.bool() {
            sample.bytes = respace(&mut random, &sample.bytes);
        }
        // Building automata takes most of the time.
        match panic::catch_unwind(|| check(&sample, sample.bytes.len() < 2000)) {
            Ok(is_formatted) => formatted += u64::from(is_formatted),
            Err(_) => {
                eprintln!("seed {seed} failed on a .{}:\n{}", sample.extension, decode(&sample.bytes).text);
                failed.push(seed);
            }
        }
    }
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
    assert!(formatted > (seeds.end - seeds.start) / 5, "only {formatted} grammars were formatted");
}
