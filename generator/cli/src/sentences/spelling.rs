//! Writes tokens as text that the lexer reads back.

use fastrand::Rng;
use grmgen::grammar::{Grammar, LexRule, Matcher, ModeId, TokenId};
use grmgen_runtime::v1::{Match, Memo, ModalLexer, TokenKind};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use crate::run::lexer::Lexer;

/// A pattern's text may turn out to be a keyword.
const ATTEMPTS: usize = 20;

pub fn spell(grammar: &Grammar, lexer: &Lexer, tokens: &[TokenId], random: &mut Rng) -> Option<String> {
    if let Lexer::Names(_) = lexer {
        return Some(tokens.iter().map(|&token| grammar.tokens[token].written()).collect::<Vec<_>>().join(" "));
    }
    let (mut text, mut modes) = (String::new(), Vec::new());
    for &token in tokens {
        let mode = modes.last().copied().unwrap_or(ModeId::INITIAL);
        let matched = |piece: &str, kind: TokenKind| {
            lexer
                .next_match(mode.0, piece, &mut Memo::default())
                .filter(|found| found.kind == kind && found.span.end == piece.len())
        };
        let is_plain_skip = |piece: &&str| matches!(matched(piece, TokenKind::NONE), Some(Match { change, .. }) if !change.pop && change.push.is_none());
        text.extend([" ", "\t", "\n", ",", ";"].into_iter().find(is_plain_skip).filter(|_| !text.is_empty()));

        let rules: Vec<_> = grammar.lexicon.rules_in(mode).filter(|rule| rule.token == Some(token)).collect();
        let (word, found) = (0..ATTEMPTS).find_map(|attempt| {
            let word = sample(random.choice(&rules)?, 1 + attempt as u32 / 4, random);
            matched(&word, TokenKind(token.0)).map(|found| (word, found))
        })?;
        text += &word;
        modes.truncate(modes.len().saturating_sub(found.change.pop.into()));
        modes.extend(found.change.push.map(ModeId));
    }
    Some(text)
}

fn sample(rule: &LexRule, extra_repeats: u32, random: &mut Rng) -> String {
    match &rule.matcher {
        Matcher::Literal(text) | Matcher::AnyCase(text) => text.clone(),
        Matcher::Pattern(pattern) => {
            regex_syntax::parse(pattern).map_or(String::new(), |hir| sample_pattern(&hir, extra_repeats, random))
        }
    }
}

/// Short, as a token's action may well refuse a long number.
fn sample_pattern(hir: &Hir, extra_repeats: u32, random: &mut Rng) -> String {
    match hir.kind() {
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).into_owned(),
        HirKind::Class(Class::Unicode(class)) => sample_class(class, random),
        HirKind::Class(Class::Bytes(class)) => {
            class.to_unicode_class().map_or(String::new(), |class| sample_class(&class, random))
        }
        HirKind::Repetition(repetition) => {
            let most = repetition.max.unwrap_or(u32::MAX).min(repetition.min.max(1) + extra_repeats);
            (0..random.u32(repetition.min..=most))
                .map(|_| sample_pattern(&repetition.sub, extra_repeats, random))
                .collect()
        }
        HirKind::Alternation(branches) => {
            random.choice(branches).map_or(String::new(), |branch| sample_pattern(branch, extra_repeats, random))
        }
        other => other.subs().iter().map(|part| sample_pattern(part, extra_repeats, random)).collect(),
    }
}

/// The plainest characters that the class has.
fn sample_class(class: &ClassUnicode, random: &mut Rng) -> String {
    let preferences: [&[(char, char)]; 4] =
        [&[('a', 'z'), ('0', '9')], &[('!', '~')], &[(' ', ' ')], &[('\0', char::MAX)]];
    let allowed = preferences.into_iter().map(|ranges| {
        let mut allowed = ClassUnicode::new(ranges.iter().map(|&(first, last)| ClassUnicodeRange::new(first, last)));
        allowed.intersect(class);
        allowed
    });
    let range = allowed.into_iter().find_map(|allowed| random.choice(allowed.ranges()).copied());
    range.map_or(String::new(), |range| random.char(range.start()..=range.end()).to_string())
}
