//! Random text that a pattern matches.

use std::collections::BTreeMap;

use fastrand::Rng;
use grmgen::grammar::{CloserPart, Encoding, LexRule, Matcher};
use grmgen::lexer::expression;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

pub struct Sampler<'a> {
    encoding: Encoding,
    extra_repeats: u32,
    random: &'a mut Rng,
    /// The text of each group, by its number.
    groups: BTreeMap<u32, Vec<u8>>,
}

impl<'a> Sampler<'a> {
    /// Samples are short, as a token's action may well refuse a long number. They grow with failed attempts.
    pub fn new(encoding: Encoding, attempt: usize, random: &'a mut Rng) -> Self {
        Self { encoding, extra_repeats: 1 + attempt as u32 / 4, random, groups: BTreeMap::new() }
    }

    /// With `%until`, through its closer.
    pub fn of_rule(&mut self, rule: &LexRule) -> Vec<u8> {
        let mut text = self.of_matcher(&rule.matcher);
        let Some(until) = &rule.until else { return text };
        text.extend((0..self.random.usize(..4)).map(|_| self.random.lowercase() as u8));
        for part in &until.closer {
            match part {
                CloserPart::Text(fixed) => text.extend(fixed),
                CloserPart::Group(group) => text.extend(self.groups.get(group).into_iter().flatten()),
            }
        }
        text
    }

    pub fn of_matcher(&mut self, matcher: &Matcher) -> Vec<u8> {
        self.groups.clear();
        match matcher {
            Matcher::Literal(text) | Matcher::AnyCase(text) => text.clone().into(),
            Matcher::Pattern(_) => self.of_pattern(&expression(matcher, self.encoding)),
        }
    }

    fn of_pattern(&mut self, hir: &Hir) -> Vec<u8> {
        match hir.kind() {
            HirKind::Literal(literal) => self.encoded(&String::from_utf8_lossy(&literal.0)),
            HirKind::Class(Class::Unicode(class)) => self.of_class(class),
            HirKind::Class(Class::Bytes(class)) => class.to_unicode_class().map_or(Vec::new(), |it| self.of_class(&it)),
            HirKind::Repetition(repetition) => {
                let most = repetition.max.unwrap_or(u32::MAX).min(repetition.min.max(1) + self.extra_repeats);
                (0..self.random.u32(repetition.min..=most)).flat_map(|_| self.of_pattern(&repetition.sub)).collect()
            }
            HirKind::Alternation(branches) => self.random.choice(branches).map_or(Vec::new(), |it| self.of_pattern(it)),
            HirKind::Capture(group) => {
                let text = self.of_pattern(&group.sub);
                self.groups.insert(group.index, text.clone());
                text
            }
            other => other.subs().iter().flat_map(|part| self.of_pattern(part)).collect(),
        }
    }

    /// The plainest characters that the class has.
    fn of_class(&mut self, class: &ClassUnicode) -> Vec<u8> {
        let preferences: [&[(char, char)]; 4] =
            [&[('a', 'z'), ('0', '9')], &[('!', '~')], &[(' ', ' ')], &[('\0', char::MAX)]];
        let allowed = preferences.into_iter().map(|ranges| {
            let mut allowed =
                ClassUnicode::new(ranges.iter().map(|&(first, last)| ClassUnicodeRange::new(first, last)));
            allowed.intersect(class);
            allowed
        });
        let range = allowed.into_iter().find_map(|allowed| self.random.choice(allowed.ranges()).copied());
        let character = range.map(|range| self.random.char(range.start()..=range.end()));
        self.encoded(&String::from_iter(character))
    }

    /// Under `%input bytes`, each character of an expression stands for a byte.
    fn encoded(&self, text: &str) -> Vec<u8> {
        match self.encoding {
            Encoding::Text => text.into(),
            Encoding::Bytes => text.chars().map(|character| character as u8).collect(),
        }
    }
}
