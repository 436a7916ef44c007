//! Lexes by the tables that a generated lexer has, built in memory; or reads token names.

use std::collections::BTreeMap;

use grmgen::grammar::{Grammar, Lexicon, Matcher, TokenId, TokenSource};
use grmgen_runtime::v1::{Dfa, Input, Match, Memo, ModalLexer, ModalText, ModeChange, Span, TokenKind};
use grmgen_runtime::{BoxError, workbench};

use super::tables;

pub enum Lexer<'a> {
    Patterns(&'a Lexicon, &'static Dfa),
    /// Words with white space between them: a token's identifier, its quoted form, or its bare text.
    Names(BTreeMap<&'a str, TokenId>),
}

/// A token of the input. The last is the end.
#[derive(Clone, Copy, Debug)]
pub struct SpannedToken {
    pub token: TokenId,
    pub span: Span,
}

impl<'a> Lexer<'a> {
    /// `None` if the grammar has no generated lexer.
    pub fn of_patterns(grammar: &'a Grammar) -> Option<Self> {
        let lexicon = Some(&grammar.lexicon).filter(|lexicon| lexicon.source == TokenSource::Patterns)?;
        Some(Self::Patterns(lexicon, tables::lexer_dfa(lexicon)?))
    }

    pub fn of_names(grammar: &'a Grammar) -> Self {
        let tokens = grammar.tokens.entries().filter(|(id, token)| *id > TokenId::UNDEFINED && !token.is_selector);
        let labels = tokens.clone().filter_map(|(id, token)| Some((token.label.as_deref()?, id)));
        let names = tokens
            .flat_map(|(id, token)| token.identifier.iter().chain([&token.name]).map(move |name| (name.as_str(), id)));
        Self::Names(labels.chain(names).collect())
    }

    /// Whether a literal token holds that character.
    pub fn has_token_with(&self, character: char) -> bool {
        let Self::Patterns(lexicon, _) = self else { return false };
        let mut rules = lexicon.rules.iter().filter(|rule| rule.token.is_some());
        rules.any(
            |rule| matches!(&rule.matcher, Matcher::Literal(text) | Matcher::AnyCase(text) if text.contains(character)),
        )
    }

    pub fn input<'input>(&self, text: &'input str) -> ModalText<'input, &Self, (), BoxError> {
        ModalText::new(self, text)
    }

    pub fn lexemes(&self, text: &str) -> Vec<SpannedToken> {
        let (mut input, mut lexemes) = (self.input(text), Vec::<SpannedToken>::new());
        while lexemes.last().is_none_or(|last| last.token != TokenId::END) {
            lexemes.push(SpannedToken { token: TokenId(input.advance().0), span: input.span() });
        }
        lexemes
    }
}

impl ModalLexer for &Lexer<'_> {
    fn dfa(&self) -> Option<&'static Dfa> {
        if let Lexer::Patterns(_, dfa) = self { Some(dfa) } else { None }
    }

    fn next_match(&self, mode: u32, rest: &str, memo: &mut Memo) -> Option<Match> {
        match self {
            Lexer::Patterns(_, dfa) => workbench::longest_match(dfa, mode, rest, memo),
            Lexer::Names(names) => {
                let start = rest.len() - rest.trim_start().len();
                let word = rest.split_whitespace().next()?;
                // A quoted name may hold spaces.
                let quoted = word
                    .starts_with(['"', '\''])
                    .then(|| rest[start + 1..].find(&word[..1]))
                    .flatten()
                    .map(|length| &rest[start..start + length + 2]);
                let word =
                    quoted.filter(|quoted| !names.contains_key(word) && names.contains_key(quoted)).unwrap_or(word);
                let kind = names.get(word).map_or(TokenKind::INVALID, |token| TokenKind(token.0));
                Some(Match { kind, span: start..start + word.len(), change: ModeChange::default(), unfinished: false })
            }
        }
    }
}
