//! A change of one token.

use std::ops::Range;

use fastrand::Rng;

use super::program::Program;

/// One of each kind of token.
const TOKENS: &str = "and break do else elseif end false for function goto if in local nil not or repeat return then \
    true until while + - * / % ^ # & ~ | << >> // == ~= <= >= < > = ( ) { } [ ] :: ; : , . .. ... name 1 'text'";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SlipKind {
    Deleted,
    Inserted,
    Replaced,
    Doubled,
}

impl SlipKind {
    pub const ALL: [Self; 4] = [Self::Deleted, Self::Inserted, Self::Replaced, Self::Doubled];

    pub fn name(self) -> &'static str {
        match self {
            Self::Deleted => "deleted",
            Self::Inserted => "inserted",
            Self::Replaced => "replaced",
            Self::Doubled => "doubled",
        }
    }
}

pub struct Slip {
    pub kind: SlipKind,
    pub token: usize,
    pub span: Range<usize>,
    pub text: Vec<u8>,
}

/// Draws a `u32`, because what a seed gives for `usize` depends on the platform.
pub fn below(rng: &mut Rng, limit: usize) -> usize {
    rng.u32(..limit as u32) as usize
}

impl Slip {
    pub fn deletion(program: &Program, token: usize) -> Self {
        Self { kind: SlipKind::Deleted, token, span: program.tokens[token].clone(), text: b" ".into() }
    }

    /// Spaces keep the new token apart from its neighbours.
    pub fn random(program: &Program, rng: &mut Rng) -> Self {
        let (kind, token) = (SlipKind::ALL[below(rng, SlipKind::ALL.len())], below(rng, program.tokens.len()));
        let others: Vec<_> = TOKENS.split(' ').map(str::as_bytes).collect();
        let (old, new) = (program.text(token), others[below(rng, others.len())]);
        let words: &[&[u8]] = match kind {
            SlipKind::Deleted => return Self::deletion(program, token),
            SlipKind::Inserted => &[b"", new, old],
            SlipKind::Replaced => &[b"", new, b""],
            SlipKind::Doubled => &[old, old],
        };
        let (span, mut text) = (program.tokens[token].clone(), words.join(&b' '));
        // The indentation stays as it is.
        if text[0] == b' ' && program.file.bytes[..span.start].last().is_none_or(u8::is_ascii_whitespace) {
            text.remove(0);
        }
        Self { kind, token, span, text }
    }

    /// Of several slips, the last has to be applied first.
    pub fn apply(&self, source: &[u8]) -> Vec<u8> {
        [&source[..self.span.start], &self.text, &source[self.span.end..]].concat()
    }
}
