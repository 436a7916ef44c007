//! The interpreter reports the errors and repairs of the compiled parser, on every grammar that it can run.

use std::cell::RefCell;
use std::fmt::Debug;

use fastrand::Rng;
use grmgen::ParserKind;
use grmgen::expand::Overrides;
use grmgen::grammar::Recovery;
use grmgen::pipeline;
use grmgen::source::{Diagnostics, Source};
use grmgen_cli::run::lexer::Lexer;
use grmgen_cli::run::recovery::RecoveringParser;
use grmgen_cli::sentences::Sentences;
use grmgen_runtime::{Error, ErrorKind, TextEdit};
use grmgen_tests::builder::Builder;
use grmgen_tests::support::{Arena, Opaque};

use crate::fixes;
use crate::interpreter::damaged;

/// The first four have no generated lexer. In the others, Rust steers the lexer or recovery, and the interpreter runs none.
const LEFT_OUT: [&str; 8] =
    ["own_lexer", "token_patterns", "token_type", "typedefs", "generic_scans", "scan_errors", "scans", "yacc_controls"];

/// For each grammar and kind of parser.
const BROKEN_INPUTS: usize = 40;

/// What a syntax error tells, its rendered form with the repair if its type can be displayed, and its fix.
/// `None` for the error of an action.
type Outline = Option<(String, Option<String>, Option<Vec<TextEdit>>)>;

fn outline<E: Debug>(error: &Error<E>, rendered: Option<String>) -> Outline {
    let is_syntax =
        matches!(error.kind(), ErrorKind::UnexpectedToken | ErrorKind::UnexpectedEnd | ErrorKind::InvalidToken);
    let fix = error.fix().map(<[_]>::to_vec);
    is_syntax.then(|| (format!("{error:?} {:?} {}", error.expected(), error.is_incomplete()), rendered, fix))
}

fn compare(grammar: &str, kind: ParserKind, entry: usize, compiled: impl Fn(&str) -> Vec<Outline>) {
    let overrides = Overrides { parser: Some(kind), ..Overrides::default() };
    let analysis =
        pipeline::build_tables(&Source::new("g.grm", grammar), &overrides, &mut Diagnostics::default()).unwrap();
    let (lexer, parser) = (Lexer::of_patterns(&analysis.grammar).unwrap(), RecoveringParser::new(&analysis).unwrap());
    let sentences: Vec<_> = Sentences::new(&analysis, true, entry, 1).take(20).collect();
    let (mut random, mut broken) = (Rng::with_seed(24), 0);
    for sentence in sentences.iter().cycle().take(1_000) {
        let mut text = damaged(&mut random, sentence);
        if random.bool() {
            text = damaged(&mut random, &(text + "#"));
        }
        let theirs = compiled(&text);
        // An action that fails starts a recovery by rules, and the interpreter runs none.
        if analysis.grammar.recovery() == Recovery::Rules && theirs.contains(&None) {
            continue;
        }
        let theirs: Vec<_> = theirs.into_iter().flatten().collect();
        let is_rendered = theirs.iter().all(|(_, rendered, _)| rendered.is_some());
        let errors = parser.parse(&lexer, entry, &text).errors;
        let ours = errors.iter().filter_map(|error| outline(error, is_rendered.then(|| error.render("input", &text))));
        assert_eq!(ours.collect::<Vec<_>>(), theirs, "{kind} on {text:?}");
        if let Some(fixed) = fixes::applied(&text, &theirs.iter().map(|(_, _, fix)| fix.clone()).collect::<Vec<_>>()) {
            assert_eq!(compiled(&fixed).into_iter().flatten().next(), None, "{kind}: {text:?} became {fixed:?}");
        }
        broken += usize::from(!theirs.is_empty());
        if broken == BROKEN_INPUTS {
            return;
        }
    }
    panic!("{kind}: only {broken} inputs had a syntax error");
}

/// Builds nothing.
struct Idle;

impl Builder<'_> for Idle {
    type Value = ();
    type Fault = std::fmt::Error;

    fn number(&mut self, _: &str) -> Result<(), Self::Fault> {
        Ok(())
    }

    fn name(&mut self, _: &str) {}

    fn add(&mut self, (): (), (): ()) {}
}

macro_rules! rendered {
    (context, $error:ident, $text:ident) => {
        None
    };
    ($grammar:ident, $error:ident, $text:ident) => {
        Some($error.render("input", $text))
    };
}

macro_rules! source {
    (lang) => {
        include_str!("../../../examples/lang/src/lang.grm")
    };
    (calc) => {
        include_str!("../../../examples/calc/src/calc.grm")
    };
    ($grammar:ident) => {
        include_str!(concat!("../../grammars/", stringify!($grammar), ".grm"))
    };
}

/// Each line has a grammar, its kinds of parser, the number of a start symbol, and the call of its parser.
macro_rules! grammars {
    ($($grammar:ident $kinds:tt $entry:literal $parser:ident $call:tt;)*) => {
        const COMPARED: &[&str] = &[$(stringify!($grammar)),*];
        $(
            #[test]
            fn $grammar() {
                grammars!(@each $grammar $kinds $entry $parser $call);
            }
        )*
    };
    (@each $grammar:ident usual $($rest:tt)*) => {
        grammars!(@each $grammar [lalr ll1 descent] $($rest)*)
    };
    (@each $grammar:ident [$($kind:ident)*] $entry:literal $parser:ident $call:tt) => {$(
        grammars!(@one $grammar $kind $entry $parser $call);
    )*};
    (@one $grammar:ident $kind:ident $entry:literal $parser:ident ($(<$($generic:tt),*>;)? $(with $($argument:expr),*)?)) => {
        let kind = ParserKind::ALL.into_iter().find(|kind| kind.keyword() == stringify!($kind)).unwrap();
        compare(source!($grammar), kind, $entry, |text| {
            let parser = grmgen_tests::$kind::$grammar::$parser::new();
            let errors = parser.parse_recovering$(::<$($generic),*>)?(text.as_ref() $($(, $argument)*)?).errors;
            errors.iter().map(|error| outline(error, rendered!($grammar, error, text))).collect()
        })
    };
}

grammars! {
    bypassed usual 0 SParser ();
    bytes usual 0 ItemsParser ();
    calc usual 0 ExprParser ();
    clauses usual 0 FileParser ();
    closed_by_the_end [lalr] 0 ProgramParser (with &mut Vec::new(), false);
    context usual 0 ScopedParser (with &mut Vec::new(), 0, &Arena::default());
    depth usual 0 NestedParser ();
    ebnf usual 1 GroupsParser ();
    effects usual 0 ProgramParser (with &mut Vec::new());
    effects_ahead [llk descent glr] 0 ProgramParser (with &mut Vec::new());
    endless [lalr ielr lr1] 0 SParser ();
    error_rules [lalr] 0 StatementsParser ();
    fields usual 0 ProgramParser ();
    generics usual 0 SumParser (<_, 9>; with &mut Idle, drop, &mut String::new());
    glr_actions [glr] 0 StatementsParser (with &mut Vec::new(), &Default::default());
    glr_errors [glr] 0 StatementsParser ();
    glr_merges [glr] 0 LineParser ();
    globs usual 0 ParserWordsParser ();
    impl_params usual 0 TotalParser (with &mut Vec::new(), str::len, 0u8);
    keywords usual 0 ItemsParser ();
    lang usual 0 ProgramParser ();
    indented usual 0 ProgramParser ();
    levels usual 0 ChoiceParser ();
    lexing [lalr] 0 TokensParser ();
    lists [lalr ll1 descent slr] 0 ItemParser ();
    looking_ahead [llk descent] 0 StatementsParser (with false);
    merged usual 0 SParser ();
    modes usual 0 ItemsParser ();
    names usual 0 TypeParser (with 0, 0);
    not_lalr [ielr lr1] 0 SParser ();
    odd_rust usual 7 A1Parser (with 0, 0, Opaque(0), &0, &mut Vec::new());
    open_ended usual 0 ItemsParser ();
    outlives usual 0 NameParser (with &[""; 1_000]);
    panicked usual 0 ProgramParser ();
    pure usual 0 SumsParser (with 1, "", u32::max);
    repaired usual 0 ProgramParser ();
    rewritten usual 0 StatementParser ();
    rust_code usual 2 TypesParser ();
    standard_glob usual 0 ParserSetParser ();
    traced usual 0 SumParser ();
    wide_patterns [lalr] 0 ItemsParser ();
    yacc_errors [lalr lr1] 0 ProgramParser (with &RefCell::default());
    yacc_operators [lalr] 0 StatementParser (with &RefCell::default());
}

#[test]
fn every_test_grammar_is_compared() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/grammars")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        assert!(COMPARED.contains(&name) || LEFT_OUT.contains(&name), "`{name}` needs a line in this file");
    }
}

#[test]
fn the_errors_are_the_generated_parsers_where_a_tree_is_mended_otherwise() {
    let analysis = crate::random::analyse(source!(bypassed), ParserKind::Lalr).unwrap();
    let (lexer, text) = (Lexer::of_patterns(&analysis.grammar).unwrap(), "febcd");
    let interpreted = RecoveringParser::new(&analysis).unwrap().parse(&lexer, 0, text);
    assert!(!interpreted.is_mended_alike);
    let compiled = grmgen_tests::lalr::bypassed::SParser::new().parse_recovering(text);
    let rendered = |errors: &[Error]| errors.iter().map(|error| error.render("input", text)).collect::<Vec<_>>();
    assert_eq!(rendered(&interpreted.errors), rendered(&compiled.errors));
}
