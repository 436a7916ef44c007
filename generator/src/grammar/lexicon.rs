//! Where a parser's tokens come from.

use super::{TokenId, Type};
use crate::base::{IndexVec, define_index};
use crate::source::Span;

define_index!(
    /// A lexer mode. The first is `initial`.
    ModeId
);

impl ModeId {
    pub const INITIAL: Self = Self(0);
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TokenSource {
    /// A generated lexer, and a generated `Token` enum.
    Patterns,
    /// Only a generated `Token` enum, as some tokens have no text.
    GeneratedEnum,
    /// `%lexer`.
    OwnLexer(Type),
    /// `%token-type`.
    OwnEnum(Type),
}

#[derive(Clone, Debug)]
pub struct Lexicon {
    pub source: TokenSource,
    pub modes: IndexVec<ModeId, String>,
    /// Among matches of one length, the earliest here wins.
    pub rules: Vec<LexRule>,
}

#[derive(Clone, Debug)]
pub struct LexRule {
    /// `None` for `%skip`.
    pub token: Option<TokenId>,
    pub matcher: Matcher,
    pub span: Span,
    pub modes: Vec<ModeId>,
    pub pop: bool,
    pub push: Option<ModeId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Matcher {
    Literal(String),
    /// A literal under `%case-insensitive`.
    AnyCase(String),
    Pattern(String),
}

impl Matcher {
    /// In the syntax of the regex crate.
    pub fn regex(&self) -> String {
        match self {
            Self::Literal(text) => regex_syntax::escape(text),
            // Unicode's rules would let `ſ` stand for `s`.
            Self::AnyCase(text) if text.is_ascii() => format!("(?i-u){}", regex_syntax::escape(text)),
            Self::AnyCase(text) => format!("(?i){}", regex_syntax::escape(text)),
            Self::Pattern(pattern) => pattern.clone(),
        }
    }
}

impl Lexicon {
    pub fn rules_in(&self, mode: ModeId) -> impl Iterator<Item = &LexRule> {
        self.rules.iter().filter(move |rule| rule.modes.contains(&mode))
    }
}
