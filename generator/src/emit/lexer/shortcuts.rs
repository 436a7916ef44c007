//! Finds the bytes that need no automaton: punctuation that nothing longer starts with, and white
//! space. In most inputs they are half of the work, and one table lookup does it.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use crate::base::CollectVec;
use crate::grammar::LexRule;

/// The runtime's `Lexeme::SHORTCUTS` has these, and token numbers.
pub const UNSETTLED: u8 = 0;
const SKIP: u8 = 1;

fn only(character: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(character, character)])
}

fn first_characters(hir: &Hir) -> ClassUnicode {
    let parts = match hir.kind() {
        HirKind::Literal(literal) => {
            return String::from_utf8_lossy(&literal.0).chars().next().map_or(ClassUnicode::empty(), only);
        }
        HirKind::Class(Class::Unicode(class)) => return class.clone(),
        HirKind::Class(Class::Bytes(class)) => return class.to_unicode_class().unwrap_or(ClassUnicode::empty()),
        HirKind::Concat(parts) => {
            let solid = parts.iter().position(|part| part.properties().minimum_len().is_some_and(|length| length > 0));
            &parts[..solid.map_or(parts.len(), |at| at + 1)]
        }
        other => other.subs(),
    };
    let mut all = ClassUnicode::empty();
    parts.iter().for_each(|part| all.union(&first_characters(part)));
    all
}

/// Whether it is `[…]` or `[…]+`, which can be skipped a character at a time.
fn is_plain_run(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Repetition(repetition) => repetition.min == 1 && is_plain_run(&repetition.sub),
        HirKind::Capture(capture) => is_plain_run(&capture.sub),
        HirKind::Literal(literal) => literal.0.len() == 1,
        other => matches!(other, HirKind::Class(_)),
    }
}

/// The table for the rules of one mode, which have these patterns.
pub fn table(rules: &[&LexRule], patterns: &[Hir], needs_no_text: impl Fn(&LexRule) -> bool) -> [u8; 256] {
    let firsts = patterns.iter().map(first_characters).collect_vec();
    let mut table = [UNSETTLED; 256];
    for (index, rule) in
        rules.iter().enumerate().filter(|(_, rule)| rule.is_ordinary() && !rule.pop && rule.push.is_none())
    {
        let code = match rule.token {
            None if needs_no_text(rule) && is_plain_run(&patterns[index]) => SKIP,
            Some(token) if needs_no_text(rule) && patterns[index].properties().maximum_len() == Some(1) => {
                u8::try_from(token.0).unwrap_or(UNSETTLED)
            }
            _ => continue,
        };
        let has_rival = firsts.iter().enumerate().filter(|&(other, _)| other != index).any(|(_, other)| {
            let mut shared = firsts[index].clone();
            shared.intersect(other);
            !shared.ranges().is_empty()
        });
        for range in firsts[index].ranges().iter().filter(|_| !has_rival) {
            (range.start()..=range.end())
                .take_while(char::is_ascii)
                .for_each(|character| table[character as usize] = code);
        }
    }
    table
}
