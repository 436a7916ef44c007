//! No grammar, however damaged, makes a stage panic or fail without a located message.
//!
//! `GRMGEN_FUZZ=FIRST..END` runs other seeds than the usual few thousand.

mod damage;
mod flex;
mod format;

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::{iter, panic, thread};

use fastrand::Rng;
use grmgen::ParserKind;
use grmgen::emit::Templates;
use grmgen::expand::Overrides;
use grmgen::pipeline::{self, Analysis};
use grmgen::source::{self, Diagnostics, Source, Style};
use grmgen::syntax::{self, Loader};
use grmgen_cli::report::{Subject, dot, html, sets, text, xml};
use grmgen_cli::run::{lexer::Lexer, tables, trees};
use grmgen_cli::sentences::Sentences;
use grmgen_cli::{import, rewrite};
use grmgen_runtime::v1 as rt;

const KINDS: [ParserKind; 7] = [
    ParserKind::Lalr,
    ParserKind::Ielr,
    ParserKind::Lr1,
    ParserKind::Slr,
    ParserKind::Ll1,
    ParserKind::Descent,
    ParserKind::Llk,
];

fn describe(random: &mut Rng, source: &Source, analysis: &Analysis) {
    let (subject, mut out) = (Subject::new(source, analysis).unwrap(), String::new());
    match random.u8(..12) {
        0 => text::write(&mut out, &subject, text::Details::default()).unwrap(),
        1 => sets::write_text(&mut out, &subject).unwrap(),
        2 => html::write(&mut out, &subject).unwrap(),
        3 => xml::write(&mut out, &subject).unwrap(),
        4 => dot::write(&mut out, &subject).unwrap(),
        5 | 6 => out = import::port(source, analysis, None).text,
        _ => match analysis.top_down() {
            Some(table) => out = rewrite::print(source, &analysis.grammar, table),
            None => out = sets::json(&subject).to_string(),
        },
    }
    assert!(!out.is_empty());
}

/// Recovery on damaged input must end, with a tree that holds all the text.
fn run(random: &mut Rng, analysis: &Analysis) {
    let (Some(loaded), Some(lexer)) = (tables::load(analysis, &|_| false), Lexer::of_patterns(&analysis.grammar))
    else {
        return;
    };
    let shapes = trees::shapes(&analysis.grammar, analysis.top_down());
    for sentence in Sentences::new(analysis, true, 0, random.u64(..)).take(2) {
        let mut words: Vec<_> = sentence.split_inclusive(' ').take(12).chain(["\u{1}"]).collect();
        let unshuffled = random.usize(..words.len());
        random.shuffle(&mut words[unshuffled..]);
        let text = words.concat();
        let parsed = grmgen_cli::with_input!(&lexer, (&text).into(), loaded, 0, |input| {
            rt::parse_tree(loaded.spec, shapes, loaded.starts[0], text.as_str(), input)
        });
        let leaves = parsed.tree.root().descendants().filter(|node| node.is_leaf());
        assert_eq!(leaves.map(|leaf| leaf.text()).collect::<String>(), text);
    }
}

/// The text of `part`, the only file that can be included.
struct Part(String);

impl Loader for Part {
    fn identify(&mut self, path: &Path) -> Result<PathBuf, String> {
        Ok(path.to_owned())
    }

    fn read(&mut self, path: &Path) -> Result<String, String> {
        if path == Path::new("part") { Ok(self.0.clone()) } else { Err("no such file".to_owned()) }
    }
}

/// Now and then, some lines at the start or the end of the grammar move to an included file.
fn load(random: &mut Rng, name: &str, text: &str) -> Source {
    let lines: Vec<_> = text.split_inclusive('\n').collect();
    let (head, tail) = lines.split_at(random.usize(..=lines.len()));
    let (root, part) = match random.u8(..8) {
        0 => (tail.concat(), head.concat()),
        1 => (head.concat(), format!("%%\n{}", tail.concat())),
        _ => return Source::new(name, text),
    };
    syntax::load(Path::new(name), &format!("%include \"part\"\n{root}"), &mut Part(part))
}

/// Whether a parser came of it.
fn try_grammar(random: &mut Rng, source: &Source, templates: &Templates) -> bool {
    let overrides =
        Overrides { parser: random.bool().then(|| KINDS[random.usize(..KINDS.len())]), ..Overrides::default() };
    let mut diagnostics = Diagnostics::default();
    let analysis = pipeline::analyse(source, &overrides, &mut diagnostics);
    let code =
        analysis.as_ref().and_then(|analysis| pipeline::render(source, analysis, templates, &mut diagnostics).unwrap());
    let report = source::render(&diagnostics, source, Style::Plain);
    assert_eq!(code.is_none(), diagnostics.has_errors(), "{report}");
    assert!(
        code.is_some() || source.files().iter().any(|file| report.contains(&format!("{}:", file.path))),
        "{report}"
    );
    assert!(!report.contains(|character: char| character.is_control() && character != '\n'), "{report:?}");
    if let Some(analysis) = &analysis {
        describe(random, source, analysis);
        if code.is_some() && random.u8(..4) == 0 {
            run(random, analysis);
        }
    }
    code.is_some()
}

#[test]
fn damaged_grammars_give_a_parser_or_a_located_error() {
    let seeds = damage::seeds(2000);
    let (samples, templates) = (damage::samples(&["grm", "y"]), Templates::default());
    let (generated, failed) = (AtomicU64::new(0), Mutex::new(Vec::new()));
    let try_seed = |seed: u64| {
        let mut random = Rng::with_seed(seed);
        let sample = damage::damaged(&mut random, &samples, damage::GRAMMAR_FRAGMENTS);
        let source = load(&mut random, &format!("g.{}", sample.extension), &source::decode(&sample.bytes).text);
        match panic::catch_unwind(panic::AssertUnwindSafe(|| try_grammar(&mut random, &source, &templates))) {
            Ok(has_parser) => _ = generated.fetch_add(has_parser.into(), Relaxed),
            Err(_) => {
                eprintln!("seed {seed} failed on {}:\n{}", source.path(), source.text());
                failed.lock().unwrap().push(seed);
            }
        }
    };
    // This is the longest test of its program, and would leave the other cores idle.
    let next = AtomicU64::new(seeds.start);
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                iter::repeat_with(|| next.fetch_add(1, Relaxed))
                    .take_while(|&seed| seed < seeds.end)
                    .for_each(try_seed);
            });
        }
    });
    let (generated, failed) = (generated.into_inner(), failed.into_inner().unwrap());
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
    assert!(generated > (seeds.end - seeds.start) / 20, "only {generated} grammars got through the whole pipeline");
}
