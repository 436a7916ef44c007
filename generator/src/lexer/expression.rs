//! Patterns as the automata take them. These read characters, so under `%input bytes` each byte stands as the character
//! with its number.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Capture, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};
use regex_syntax::utf8::Utf8Sequences;

use crate::base::{CollectVec, ConcatMap};
use crate::grammar::{Encoding, Matcher};

/// A pattern must have been checked.
pub fn expression(matcher: &Matcher, encoding: Encoding) -> Hir {
    match matcher {
        Matcher::Literal(text) if encoding == Encoding::Text => Hir::literal(text.as_bytes()),
        Matcher::Literal(text) => widen(&Hir::literal(text.as_bytes())),
        other => parse(&other.regex(), encoding).expect("patterns were checked"),
    }
}

pub fn parse(pattern: &str, encoding: Encoding) -> Result<Hir, Box<regex_syntax::Error>> {
    let is_text = encoding == Encoding::Text;
    let hir = ParserBuilder::new().unicode(is_text).utf8(is_text).build().parse(pattern)?;
    Ok(if is_text { hir } else { widen(&hir) })
}

fn bytes_class(ranges: impl IntoIterator<Item = (u8, u8)>) -> Hir {
    let ranges = ranges.into_iter().map(|(first, last)| ClassUnicodeRange::new(first.into(), last.into()));
    Hir::class(Class::Unicode(ClassUnicode::new(ranges)))
}

/// From a pattern over bytes to the same over the characters that stand for them.
fn widen(hir: &Hir) -> Hir {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => hir.clone(),
        HirKind::Literal(literal) => {
            Hir::literal(literal.0.iter().copied().map(char::from).collect::<String>().into_bytes())
        }
        HirKind::Class(Class::Bytes(class)) => bytes_class(class.iter().map(|range| (range.start(), range.end()))),
        // Under `(?u)`, a class matches its characters in UTF-8.
        HirKind::Class(Class::Unicode(class)) => {
            let sequences = class.iter().concat_map(|range| Utf8Sequences::new(range.start(), range.end()));
            let branches = sequences.map(|sequence| {
                Hir::concat(
                    sequence.as_slice().iter().map(|range| bytes_class([(range.start, range.end)])).collect_vec(),
                )
            });
            Hir::alternation(branches.collect_vec())
        }
        HirKind::Repetition(Repetition { min, max, greedy, sub }) => {
            Hir::repetition(Repetition { min: *min, max: *max, greedy: *greedy, sub: Box::new(widen(sub)) })
        }
        HirKind::Capture(Capture { index, name, sub }) => {
            Hir::capture(Capture { index: *index, name: name.clone(), sub: Box::new(widen(sub)) })
        }
        HirKind::Concat(parts) => Hir::concat(parts.iter().map(widen).collect_vec()),
        HirKind::Alternation(branches) => Hir::alternation(branches.iter().map(widen).collect_vec()),
    }
}
