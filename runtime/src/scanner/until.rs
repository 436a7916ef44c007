//! Finds the end of a token with `%until`.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::choose::Chooser;
use super::groups;
use crate::input::longest_match::pass_words;
use crate::input::source::Source;
use crate::tables::{CloserPart, Dfa, LexRule, Lexicon};

/// A text to look for, a byte at a time and without backing up (Knuth, Morris and Pratt, 1977).
struct Closer {
    text: Vec<u8>,
    /// By length of a partial match, less 1: the longest shorter one that it ends in.
    borders: Vec<usize>,
    /// Under `%nested`: how far the search has read, and the length of the partial match that ends there.
    searched: usize,
    matched: usize,
}

impl Closer {
    fn new<S: Source + ?Sized>(rule: &LexRule, source: &S, opening: Range<usize>) -> Self {
        let mut text = Vec::new();
        for part in rule.closer {
            text.extend_from_slice(match *part {
                CloserPart::Text(fixed) => fixed,
                CloserPart::Group(group) => &source.bytes()[groups::find(rule.groups, group, source, opening.clone())],
            });
        }
        let mut closer = Self { borders: vec![0; text.len()], text, searched: 0, matched: 0 };
        for at in 1..closer.text.len() {
            closer.borders[at] = closer.extend(closer.borders[at - 1], closer.text[at]);
        }
        closer
    }

    /// The length of the partial match after one more byte.
    fn extend(&self, mut matched: usize, byte: u8) -> usize {
        while matched > 0 && self.text[matched] != byte {
            matched = self.borders[matched - 1];
        }
        matched + usize::from(self.text[matched] == byte)
    }

    /// Where its first occurrence from `at` on ends.
    fn find(&self, bytes: &[u8], mut at: usize) -> Option<usize> {
        let mut matched = 0;
        while matched < self.text.len() {
            if matched == 0 && self.text[0].is_ascii() {
                at = pass_words(bytes, at, [self.text[0]; 3]);
            }
            matched = self.extend(matched, *bytes.get(at)?);
            at += 1;
        }
        Some(at)
    }

    /// Whether it starts at `at`, which never goes down. The search stays ahead and is kept while inner openings are
    /// dealt with, so it reads each byte once. `None` if it occurs nowhere from there on.
    fn starts_at(&mut self, bytes: &[u8], at: usize, steps: &mut usize) -> Option<bool> {
        while self.matched > 0 && self.searched - self.matched < at {
            self.matched = self.borders[self.matched - 1];
        }
        self.searched = self.searched.max(at);
        while self.matched < self.text.len() && self.searched - self.matched == at {
            self.matched = self.extend(self.matched, *bytes.get(self.searched)?);
            self.searched += 1;
            *steps += 1;
        }
        Some(self.searched - self.matched == at)
    }
}

/// The end of the first occurrence of a closer that is so short that backing up costs less than a table would.
fn find_short(closer: &[u8], bytes: &[u8], mut at: usize) -> Option<usize> {
    const LONGEST: usize = 8;
    let first = *closer.first().filter(|first| first.is_ascii() && closer.len() <= LONGEST)?;
    loop {
        at = pass_words(bytes, at, [first; 3]);
        if bytes.get(at..at + closer.len())?.iter().eq(closer) {
            return Some(at + closer.len());
        }
        at += 1;
    }
}

/// Where the token ends, or else the text that should have closed it.
#[inline(never)]
pub(super) fn find_end<S: Source + ?Sized>(
    lexicon: &Lexicon,
    rule: &LexRule,
    chooser: &mut Chooser<S>,
    source: &S,
    opening: Range<usize>,
) -> Result<usize, Vec<u8>> {
    if let ([CloserPart::Text(closer)], None) = (rule.closer, rule.nested)
        && let Some(end) = find_short(closer, source.bytes(), opening.end)
    {
        chooser.steps += end - opening.end;
        return Ok(end);
    }
    let (start, mut outermost) = (opening.end, Closer::new(rule, source, opening));
    let end = match rule.nested {
        None => outermost.find(source.bytes(), start),
        Some(opener) => Nesting { lexicon, rule, opener, source }.find_end(chooser, &mut outermost, start),
    };
    chooser.steps += end.unwrap_or(source.bytes().len()) - start;
    end.ok_or(outermost.text)
}

struct Nesting<'a, S: ?Sized> {
    lexicon: &'a Lexicon,
    rule: &'a LexRule,
    /// The automaton's start for an opening.
    opener: u32,
    source: &'a S,
}

impl<S: Source + ?Sized> Nesting<'_, S> {
    /// Of a closer and an opening, the one that starts first counts, and the closer if they start together.
    fn find_end(&self, chooser: &mut Chooser<S>, outermost: &mut Closer, mut at: usize) -> Option<usize> {
        let (dfa, bytes) = (self.lexicon.dfa, self.source.bytes());
        let has_groups = self.rule.closer.iter().any(|part| matches!(part, CloserPart::Group(_)));
        // The closers of the openings inside, if they can differ.
        let (mut inner, mut depth) = (Vec::new(), 0);
        loop {
            let closer = inner.last_mut().unwrap_or(&mut *outermost);
            let opening = loop {
                if closer.starts_at(bytes, at, &mut chooser.steps)? {
                    break None;
                }
                let (class, length) = dfa.class_in(self.source, at)?;
                if dfa.next(dfa.start(self.opener), class) != Dfa::DEAD
                    && let (Some(end), _) = chooser.match_from(self.lexicon, self.opener, at)
                {
                    break Some(at..end);
                }
                at += length;
            };
            match opening {
                Some(opening) => {
                    (at, depth) = (opening.end, depth + 1);
                    inner.extend(has_groups.then(|| Closer::new(self.rule, self.source, opening)));
                }
                None if depth == 0 => return Some(closer.searched),
                None => {
                    (at, depth) = (closer.searched, depth - 1);
                    inner.pop();
                }
            }
        }
    }
}
