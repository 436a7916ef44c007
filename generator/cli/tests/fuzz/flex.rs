//! A damaged flex lexer gives a located error, or a port that passes `check`.

use std::panic;

use fastrand::Rng;
use grmgen::expand::Overrides;
use grmgen::pipeline::{self, Analysis};
use grmgen::source::{self, Diagnostics, Source, Style};
use grmgen_cli::import::{self, flex::LexerSource};

use crate::damage;

const FRAGMENTS: &str = r#"%% %{ %} %top{ { } ( ) [ ] [^ ]] < > <*> <TEXT> <NOTE>{ <<EOF>> ^ $ / | * + ? . \ " ' /* */ // ;
{2} {0} {3,1} {0,} {DIGIT} {LETTER}* {-} {+} [:alpha:] [[:^space:]] (?i: (?x: (?# "" \0 \x \777 \xff \n é 😀
%s %x %option %array caseless lex-compat posix-compat nodefault initial Self TEXT CODE INITIAL
BEGIN yy_push_state(NOTE); yy_pop_state(); yyless(0); yyless(3); yyless(yyleng-2); unput(*yytext); REJECT; ECHO; input()
return T_IF; T_NAME; YYerror; YYEOF; 0; '+'; '?'; yytext[0]; YY_START == && if else switch case do goto #if #endif #define ##"#;

/// Whether a port came of it.
fn try_lexer(bytes: &[u8], grammar: &Source, analysis: &Analysis) -> bool {
    let (input, mut diagnostics) = (LexerSource::new("scan.l", bytes), Diagnostics::default());
    let lexer = import::port_lexer(grammar, analysis, &input, &mut diagnostics);
    let report = source::render(&diagnostics, &input.source, Style::Plain);
    assert_eq!(lexer.is_none(), diagnostics.has_errors(), "{report}");
    assert!(!report.contains(|character: char| character.is_control() && character != '\n'), "{report:?}");
    let Some(lexer) = lexer else {
        assert!(report.contains("scan.l:"), "{report}");
        return false;
    };
    let listed = lexer.tasks.iter().filter(|task| task.starts_with("scan.l:")).count();
    assert!(listed >= lexer.rules - lexer.rules_in_full, "{:?}", lexer.tasks);

    let port = Source::new("port.grm", &import::port_with(grammar, analysis, None, Some(&lexer)).text);
    let mut diagnostics = Diagnostics::default();
    let checked = pipeline::analyse(&port, &Overrides::default(), &mut diagnostics);
    assert!(checked.is_some() && !diagnostics.has_errors(), "{}", source::render(&diagnostics, &port, Style::Plain));
    true
}

#[test]
fn damaged_lexers_give_a_port_that_passes_check_or_a_located_error() {
    let grammar = Source::new("tokens.y", include_str!("lexers/tokens.y"));
    let analysis = pipeline::build_tables(&grammar, &Overrides::default(), &mut Diagnostics::default()).unwrap();
    let (samples, seeds) = (damage::samples(&["l"]), damage::seeds(400));
    assert!(samples.iter().all(|sample| try_lexer(&sample.bytes, &grammar, &analysis)));
    let (mut ported, mut failed) = (0, Vec::new());
    for seed in seeds.clone() {
        let bytes = damage::damaged(&mut Rng::with_seed(seed), &samples, FRAGMENTS).bytes;
        match panic::catch_unwind(panic::AssertUnwindSafe(|| try_lexer(&bytes, &grammar, &analysis))) {
            Ok(has_port) => ported += u64::from(has_port),
            Err(_) => {
                eprintln!("seed {seed} failed on:\n{}", String::from_utf8_lossy(&bytes));
                failed.push(seed);
            }
        }
    }
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
    let count = seeds.end - seeds.start;
    assert!((count / 10..count * 9 / 10).contains(&ported), "{ported} of {count} lexers were ported");
}
