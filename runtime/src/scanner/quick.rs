//! The way of most tokens through a scanner that has no layout, context or code.

use super::lexing::Scanner;
use super::place::{Lexed, Place};
use super::rules::ScannerRules;
use crate::input::lexeme::{UNSETTLED, pass_blanks};
use crate::input::source::Source;
use crate::span::Span;
use crate::tables::TokenKind;

impl<'input, R: ScannerRules<'input, E>, E> Scanner<'input, R, E> {
    /// As [`next`](Self::next), if a shortcut or the scout finds the token. Else `place` has only passed skipped text.
    #[inline(always)]
    pub fn next_ordinary(&mut self, place: &mut Place<R::State>) -> Option<Lexed> {
        let (lexicon, bytes, mut at) = (self.rules.lexicon(), self.source.bytes(), place.at);
        let mode = if lexicon.modes > 1 { place.modes.current } else { 0 };
        let (kind, action, length) = loop {
            let ordinary = match pass_blanks(bytes, &mut at, self.rules.shortcuts(mode)) {
                Some(UNSETTLED) if at > 0 && !self.chooser.has_read(at) => self.rules.ordinary(mode, &bytes[at..]),
                None | Some(UNSETTLED) => break (TokenKind::NONE, 0, 0),
                Some(kind) => break (TokenKind(kind.into()), 0, 1),
            };
            if ordinary.length == 0 || ordinary.kind() != TokenKind::NONE || self.skips.is_some() {
                break (ordinary.kind(), ordinary.action(), ordinary.length);
            }
            at += ordinary.length;
        };
        if length == 0 || kind == TokenKind::NONE {
            place.at = at;
            return None;
        }
        (place.at, place.last_end) = (at + length, at + length);
        Some(Lexed { kind, action, span: Span::new(at..at + length) })
    }
}
