//! Writes tokens as text that a lexer of plain patterns reads back, or as their names.

use fastrand::Rng;
use grmgen::grammar::{Encoding, Grammar, ModeId, TokenId};
use grmgen_runtime::v1::{Match, Memo, ModalLexer, TokenKind};

use super::samples::Sampler;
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
            let rule = random.choice(&rules)?;
            let word = String::from_utf8(Sampler::new(Encoding::Text, attempt, random).of_rule(rule)).ok()?;
            matched(&word, TokenKind(token.0)).map(|found| (word, found))
        })?;
        text += &word;
        modes.truncate(modes.len().saturating_sub(found.change.pop.into()));
        modes.extend(found.change.push.map(ModeId));
    }
    Some(text)
}
