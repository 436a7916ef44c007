//! Compiles random grammars in every shape of code, and compares values, spans and errors with the textbook driver's.

use std::collections::BTreeMap;

use fastrand::Rng;
use grmgen::grammar::TokenId;
use grmgen::{Config, ParserKind};

use crate::model::{Model, Reference};
use crate::random;
use crate::user_crate::UserCrate;

const GRAMMARS: usize = 16;
const INPUTS: usize = 200;
const LONGEST_INPUT: usize = 50;
const KINDS: [ParserKind; 3] = [ParserKind::Lalr, ParserKind::Ll1, ParserKind::Descent];

/// Each line of a grammar's cases has a text and its answer. The program prints a dot for each case that it ran.
const PROGRAM: &str = r##"
use grmgen_runtime::Error;

fn node(rule: usize, parts: &[&dyn std::fmt::Debug]) -> String {
    format!("r{rule}{parts:?}").replace('"', "")
}
fn check(parser: &str, cases: &str, parse: fn(&str) -> Vec<(&str, Result<String, Error>)>) {
    for (text, answer) in cases.lines().map(|line| line.split_once('\t').unwrap()) {
        for (method, result) in parse(text) {
            let found = result.unwrap_or_else(|error| {
                let mut expected = error.expected().to_vec();
                expected.sort();
                format!("error at {:?}: {}", error.span(), expected.join(" "))
            });
            assert_eq!(found, answer, "{parser}::{method} on `{text}`");
        }
        print!(".");
    }
}
macro_rules! compare {
    ($module:ident, $cases:literal) => {
        check(stringify!($module), include_str!($cases), |text| {
            let parser = $module::SParser::new();
            let mut results = vec![("parse", parser.parse(text))];
            if !text.contains('#') {
                results.push(("parse_tokens", parser.parse_tokens($module::tokenize(text).map(Result::unwrap))));
            }
            // A repair of a misspelt keyword could come before the first error, but these grammars have no keywords.
            let recovered = parser.parse_recovering(text);
            let first_error = recovered.errors.into_iter().next();
            results.push(("parse_recovering", first_error.map_or_else(|| Ok(recovered.value.unwrap()), Err)));
            results
        })
    };
}
"##;

/// What `parse` runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Driver {
    LrTables,
    DirectLr,
    LlTable,
    DirectLl,
    Descent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Layout {
    Dense,
    Packed,
}

/// Judges by what the code names of the runtime.
fn shape(code: &str) -> (Driver, Layout) {
    let driver = match ["run_lr", "run_ll", "run_descent", "run_direct"].map(|name| code.contains(name)) {
        [true, false, false, false] => Driver::LrTables,
        [true, false, false, true] => Driver::DirectLr,
        [false, true, false, false] => Driver::LlTable,
        [false, true, false, true] => Driver::DirectLl,
        [false, false, true, true] => Driver::Descent,
        names => panic!("no known shape has {names:?}:\n{code}"),
    };
    // The lexer has a matrix too.
    let matrix = regex::Regex::new(r"(?:actions|predictions):\s*\S*Matrix::(Dense|Packed)").unwrap();
    let is_packed = &matrix.captures(code).expect("every parser has tables")[1] == "Packed";
    (driver, if is_packed { Layout::Packed } else { Layout::Dense })
}

/// Adds a start symbol that no input uses, to force a shape. Its mid-rule action reads a value, which direct code
/// cannot do, and a long chain of rules makes the tables too large to be dense.
fn padded(text: &str, layout: Layout) -> String {
    let links = if layout == Layout::Packed { 90 } else { 0 };
    let chain: String = (0..links).map(|link| format!("p{link} : \"%{link}%\" p{} | 'z' ;\n", link + 1)).collect();
    format!("%start s padding\n{text}padding : N {{ let _ = $1; }} p0 ;\n{chain}p{links} : 'z' ;\n")
}

/// Sentences, whole and damaged, each with its number of tokens. The longest of several is taken, as most are short.
fn cases(random: &mut Rng, reference: &Reference) -> Vec<(usize, String, String)> {
    let case = |number: usize| {
        let tries = (0..1 + number % 4 * 5).map(|_| random::input(random, reference.grammar(), LONGEST_INPUT));
        let mut tokens = tries.max_by_key(Vec::len).unwrap();
        if random.u8(..20) == 0 {
            tokens.insert(random.usize(..=tokens.len()), TokenId::UNDEFINED);
        }
        tokens.truncate(LONGEST_INPUT);
        let (text, answer) = reference.case(&tokens);
        (tokens.len(), text, answer)
    };
    (0..INPUTS).map(case).collect()
}

#[test]
fn every_shape_of_code_gives_the_values_and_errors_of_the_textbook_driver() {
    let (user, mut random) = (UserCrate::new("random", "2024"), Rng::with_seed(19));
    let (mut modules, mut checks, mut number) = (String::new(), String::new(), 0);
    // By shape: how many inputs of 20 tokens or more were valid, and how many were not.
    let mut coverage = BTreeMap::<_, [usize; 2]>::new();
    while number < GRAMMARS {
        let model = match number % 4 {
            0 => Model::of_rules(&mut random, false),
            1 => Model::of_rules(&mut random, true),
            _ => Model::of_operators(&mut random),
        };
        let Some(reference) = model.reference() else { continue };
        let forced = match number {
            1 | 2 => Some(Layout::Dense),
            3 => Some(Layout::Packed),
            _ => None,
        };
        let text = forced.map_or_else(|| model.text(), |layout| padded(&model.text(), layout));
        let generated = KINDS.iter().rev().map(|&kind| Config::new().parser(kind).generate("g.grm", &text).ok());
        let Some(parsers) = generated.collect::<Option<Vec<_>>>() else { continue };
        let cases = cases(&mut random, &reference);
        let long = cases.iter().filter(|(length, ..)| *length >= 20);
        let counts =
            [false, true].map(|fails| long.clone().filter(|case| case.2.starts_with("error") == fails).count());
        if counts.contains(&0) {
            continue;
        }
        for (kind, parser) in KINDS.iter().rev().zip(parsers) {
            let (driver, layout) = shape(parser.code());
            let is_direct = matches!(driver, Driver::DirectLr | Driver::DirectLl);
            assert!(forced.is_none_or(|forced| forced == layout && !is_direct), "{kind}: {text}");
            let totals = coverage.entry((driver, layout)).or_default();
            *totals = [totals[0] + counts[0], totals[1] + counts[1]];
            user.write(&format!("src/{kind}{number}.rs"), parser.code());
            modules += &format!("mod {kind}{number};\n");
            checks += &format!("compare!({kind}{number}, \"{number}.txt\");\n");
        }
        let lines: String = cases.iter().map(|(_, text, answer)| format!("{text}\t{answer}\n")).collect();
        // The grammar is there for whoever looks into a failure.
        user.write(&format!("src/{number}.txt"), &lines).write(&format!("grammars/{number}.txt"), &text);
        number += 1;
    }
    let with_tables = [Driver::LrTables, Driver::LlTable, Driver::Descent];
    let direct = [Driver::DirectLr, Driver::DirectLl].map(|driver| (driver, Layout::Dense));
    for shape in
        with_tables.iter().flat_map(|&driver| [(driver, Layout::Dense), (driver, Layout::Packed)]).chain(direct)
    {
        assert!(coverage.get(&shape).is_some_and(|counts| counts.iter().all(|&count| count >= 10)), "{coverage:?}");
    }
    let program = format!("{modules}{PROGRAM}fn main() {{\n{checks}}}");
    let output = user.write("src/main.rs", &program).compile_and_run().output();
    assert_eq!(output.len(), GRAMMARS * KINDS.len() * INPUTS);
}
