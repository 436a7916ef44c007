//! Lexes as the generated logos lexer would, on the same kind of automaton; or reads token names.

use std::collections::BTreeMap;

use grmgen::base::IndexVec;
use grmgen::expand::lexer_automaton;
use grmgen::grammar::{Grammar, LexRule, Matcher, ModeId, TokenId, TokenSource};
use grmgen_runtime::BoxError;
use grmgen_runtime::v1::{Input, Match, ModalText, ModeChange, Modes, Span, TokenKind};
use regex_automata::Anchored;
use regex_automata::dfa::{Automaton, dense};

pub enum Lexer<'a> {
    Patterns(IndexVec<ModeId, Mode<'a>>),
    /// Words with white space between them: a token's identifier, its quoted form, or its bare text.
    Names(BTreeMap<&'a str, TokenId>),
}

pub struct Mode<'a> {
    rules: Vec<&'a LexRule>,
    automaton: dense::DFA<Vec<u32>>,
}

/// A token of the input. The last is the end.
#[derive(Clone, Copy, Debug)]
pub struct Lexeme {
    pub token: TokenId,
    pub span: Span,
}

impl<'a> Lexer<'a> {
    /// `None` if the grammar has no generated lexer.
    pub fn of_patterns(grammar: &'a Grammar) -> Option<Self> {
        let lexicon = Some(&grammar.lexicon).filter(|lexicon| lexicon.source == TokenSource::Patterns)?;
        let mode = |id| {
            let rules: Vec<_> = lexicon.rules_in(id).collect();
            Some(Mode { automaton: lexer_automaton(&rules)?, rules })
        };
        lexicon.modes.ids().map(mode).collect::<Option<_>>().map(Self::Patterns)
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
        let Self::Patterns(modes) = self else { return false };
        let mut rules = modes.iter().flat_map(|mode| &mode.rules).filter(|rule| rule.token.is_some());
        rules.any(
            |rule| matches!(&rule.matcher, Matcher::Literal(text) | Matcher::AnyCase(text) if text.contains(character)),
        )
    }

    pub fn input<'input>(&self, text: &'input str) -> ModalText<'input, &Self, (), BoxError> {
        ModalText::new(self, text)
    }

    pub fn lexemes(&self, text: &str) -> Vec<Lexeme> {
        let (mut input, mut lexemes) = (self.input(text), Vec::<Lexeme>::new());
        while lexemes.last().is_none_or(|last| last.token != TokenId::END) {
            lexemes.push(Lexeme { token: TokenId(input.advance().0), span: input.span() });
        }
        lexemes
    }
}

impl Modes for &Lexer<'_> {
    fn first_match(&self, mode: u32, rest: &str) -> Option<Match> {
        match self {
            _ if rest.is_empty() => None,
            Lexer::Patterns(modes) => modes[ModeId(mode)].first_match(rest),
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

impl Mode<'_> {
    fn first_match(&self, text: &str) -> Option<Match> {
        let automaton = &self.automaton;
        let mut state = automaton.universal_start_state(Anchored::Yes)?;
        let (mut longest, mut passed) = (None, 0);
        for &byte in text.as_bytes() {
            // A match shows one byte late, so the end of the input is tried after each.
            state = automaton.next_state(state, byte);
            if automaton.is_dead_state(state) {
                break;
            }
            passed += 1;
            let at_end = automaton.next_eoi_state(state);
            if automaton.is_match_state(at_end) {
                longest = (0..automaton.match_len(at_end))
                    .map(|index| automaton.match_pattern(at_end, index))
                    .min()
                    .map(|rule| (self.rules[rule], passed));
            }
        }
        Some(match longest {
            Some((rule, end)) => {
                let change = ModeChange { pop: rule.pop, push: rule.push.map(|mode| mode.0) };
                Match {
                    kind: rule.token.map_or(TokenKind::NONE, |token| TokenKind(token.0)),
                    span: 0..end,
                    change,
                    unfinished: false,
                }
            }
            None => {
                let end = (passed.max(1)..).find(|&end| text.is_char_boundary(end))?;
                Match {
                    kind: TokenKind::INVALID,
                    span: 0..end,
                    change: ModeChange::default(),
                    unfinished: passed == text.len(),
                }
            }
        })
    }
}
