//! Seeded damage to the repository's grammars and lexers.

use std::fs;
use std::ops::Range;
use std::path::Path;

use fastrand::Rng;

const FOLDERS: [&str; 4] = ["generator/tests", "generator/cli/tests", "tests/grammars", "examples"];

pub const GRAMMAR_FRAGMENTS: &str = r##"%% %{ %} { } ( ) [ ] < > ; : | , -> => ? * + ' " / /* */ // \ $ $$ $1 $9 $0 $-1 @ @$ @1 $<T>1 $[a] error
%token %left %right %nonassoc %precedence %prec %type %nterm %start %empty %inline %skip %in %push %pop %tree %debug
%expect %expect-rr %define %code %union %param %lexer %token-type %insert %recovery %parser %error-type %dprec %merge
%case-insensitive %language %?{ ll1 descent ielr panic rules "rust" 0 1 -1 256 4294967296 99999999999999999999 0x7f
'\0' '\x' '\u{110000}' '\777' "" '' /a*/ /(?i)é/ /[^a]/ /\b/ /a{2,}/ /(?-u:\xff)/ r#" "# 'a <T> <'a> <*> <> é 😀 list<
%pattern %input bytes %invalid %until %nested %contextual %layout %scan %lexer-state INDENT /{a}/ /^a$/ /a(?=b*)/
/(a*)b/ /a(?!{a})/ /\Aa\z/ /(?x) # (?= {a} "\xff"
list1<a,','> _("x") a s YYEOF YYerror yyerrok yyclearin YYERROR macro_rules! #line"##;

pub struct Sample {
    pub extension: String,
    pub bytes: Vec<u8>,
}

pub fn seeds(usual_count: u64) -> Range<u64> {
    let seeds = std::env::var("GRMGEN_FUZZ").unwrap_or_else(|_| format!("0..{usual_count}"));
    let (first, end) = seeds.split_once("..").expect("GRMGEN_FUZZ is FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}

pub fn samples(extensions: &[&str]) -> Vec<Sample> {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let mut samples = Vec::new();
    for folder in FOLDERS.map(|folder| repository.join(folder)) {
        for &extension in extensions {
            for path in grmgen::files::find(&folder, extension).unwrap() {
                samples.push(Sample { extension: extension.to_owned(), bytes: fs::read(folder.join(path)).unwrap() });
            }
        }
    }
    samples
}

fn pick<'a, T>(random: &mut Rng, items: &'a [T]) -> &'a T {
    &items[random.usize(..items.len())]
}

/// Whole words and lines are changed more often than bytes, so that many results get past the reader.
pub fn damaged(random: &mut Rng, samples: &[Sample], fragments: &str) -> Sample {
    let Sample { extension, bytes } = pick(random, samples);
    let fragments: Vec<_> = fragments.split_whitespace().map(|fragment| format!("{fragment} ")).collect();
    let mut bytes = bytes.clone();
    for _ in 0..*pick(random, &[1, 1, 1, 2, 2, 3, 8]) {
        let separator = *pick(random, &[None, Some(b' '), Some(b' '), Some(b' '), Some(b'\n')]);
        let split = |bytes| <[u8]>::split_inclusive(bytes, move |&byte| separator.is_none_or(|end| byte == end));
        let (mut parts, others): (Vec<_>, Vec<_>) =
            (split(&bytes).collect(), split(&pick(random, samples).bytes).collect());
        if parts.is_empty() || others.is_empty() {
            break;
        }
        let (at, own, byte) = (random.usize(..parts.len()), *pick(random, &parts), [random.u8(..)]);
        match random.u8(..16) {
            0..3 => drop(parts.remove(at)),
            3..6 => parts.insert(at, own),
            6..9 => parts[at] = own,
            9..12 => parts.insert(at, pick(random, &fragments).as_bytes()),
            12 => parts.insert(at, others[random.usize(..others.len())]),
            13 => parts[at] = &byte,
            14 => drop(parts.splice(at..at, std::iter::repeat_n(own, random.usize(..100)))),
            _ => parts.truncate(at),
        }
        bytes = parts.concat();
    }
    let extension = if random.u8(..10) == 0 { pick(random, &["grm", "y"]) } else { extension.as_str() };
    Sample { extension: extension.to_owned(), bytes }
}
